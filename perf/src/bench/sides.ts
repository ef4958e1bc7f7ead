/** The two ways to run a case. Both go from the library's own tables to a finished one. */
import type { Shape } from "@isoframe/reports/benchmarks";
import type { Backend, DataFrame } from "@isoframe/standard";
import { isNested } from "@isoframe/standard/dtypes/nested";
import type { Case, Inputs } from "../cases/case.ts";
import type { Library } from "./libraries/library.ts";
import {
  type BenchTable,
  type Columns,
  columnsOf,
  frameOf,
  mapValues,
  type Row,
  rowsOf,
} from "../cases/table.ts";

/** A case with its input loaded. Only `run` is timed. */
export interface Prepared {
  run(): unknown;
  read(result: unknown): Columns | Promise<Columns>;
  release?(): void;
}

export type Side = (each: Case, input: Inputs, shape: Shape) => Prepared | Promise<Prepared>;

/** How a backend meets its library's own tables. */
export interface NativeAccess {
  /** Makes the tables, so that the adapter knows no more about them than about a user's. */
  readonly library?: Library | undefined;
  /** For a stored table that `fromNative` does not take, such as one in a database. */
  open?(stored: unknown): Promise<DataFrame>;
  force?(result: unknown): unknown;
}

const readRows = (rows: unknown): Columns => columnsOf(rows as Row[]);
const readColumns = (columns: unknown): Columns => columns as Columns;

async function mapInTurn<From, To>(
  inputs: Inputs<From>,
  change: (input: From, name: string) => To | Promise<To>,
): Promise<Inputs<To>> {
  const changed: Record<string, To> = {};
  for (const [name, input] of Object.entries(inputs)) changed[name] = await change(input, name);
  return changed;
}

const releaseOf = (library: Library | undefined, stored: Inputs<unknown>) => (): void =>
  Object.values(stored).forEach((each) => library?.unload?.(each));

// On both sides, what runs on stored tables is made in a function that cannot see the generated
// input. A closure would keep that alive, for every collection during the samples to go through.

export function byHand(library: Library): Side {
  const { read, force = (result) => result, conversions } = library;

  function onStored(each: Case, stored: Inputs<unknown>, shape: Shape): Prepared {
    const { operation, conversion, nulls = false } = each;
    const release = releaseOf(library, stored);
    if (conversion === "to-rows")
      return { run: () => conversions!.toRows(stored.facts), read: readRows, release };
    if (conversion === "to-columns")
      return { run: () => conversions!.toColumns(stored.facts), read: readColumns, release };
    const code = library.code[operation]!;
    return { run: () => force(code(stored, { ...shape, nulls })), read, release };
  }

  return (each, input, shape) => {
    const { facts } = input as { facts: BenchTable };
    if (each.conversion === "from-columns")
      return { run: () => conversions!.fromColumns(facts), read };
    if (each.conversion !== "from-rows")
      return onStored(each, mapValues(input, library.load), shape);
    const rows = rowsOf(facts.columns);
    return { run: () => conversions!.fromRows(rows, facts.schema), read };
  };
}

const hasDates = ({ schema }: BenchTable): boolean => Object.values(schema).includes("date");
const hasNested = ({ schema }: BenchTable): boolean => Object.values(schema).some(isNested);

/** Without `access`, nothing is known of the library, and collected frames stand for its tables. */
export function throughBackend(backend: Backend<never>, access?: NativeAccess): Side {
  const library = access?.library;
  const force = access?.force ?? library?.force ?? ((result: unknown): unknown => result);
  const adopt = (native: unknown): DataFrame =>
    access ? backend.fromNative(native as never) : (native as DataFrame);
  const open = (stored: unknown): DataFrame | Promise<DataFrame> => (access?.open ?? adopt)(stored);
  const finish = async (frame: DataFrame): Promise<unknown> =>
    access ? force(await frame.toNative()) : frame.collect();
  const read = async (result: unknown): Promise<Columns> =>
    (await adopt(result).collect()).toColumns();
  const load = (table: BenchTable, name: string): unknown =>
    library && (library.hasDates || !hasDates(table))
      ? library.load(table, name)
      : finish(frameOf(backend, table));

  const collected = new WeakMap<BenchTable, Promise<DataFrame>>();
  const collectOnce = (table: BenchTable): Promise<DataFrame> =>
    collected.get(table) ?? collected.set(table, frameOf(backend, table).collect()).get(table)!;

  function onStored({ conversion, query }: Case, stored: Inputs<unknown>, shape: Shape): Prepared {
    const release = releaseOf(library, stored);
    const frame = async (): Promise<DataFrame> => query(await mapInTurn(stored, open), shape);
    if (conversion === "to-rows")
      return {
        run: async () => (await (await frame()).collect()).toRows(),
        read: readRows,
        release,
      };
    if (conversion === "to-columns")
      return {
        run: async () => (await (await frame()).collect()).toColumns(),
        read: readColumns,
        release,
      };
    return { run: async () => finish(await frame()), read, release };
  }

  return async (each, input, shape) => {
    const { facts } = input as { facts: BenchTable };
    if (each.conversion === "from-columns")
      return { run: () => finish(frameOf(backend, facts)), read };
    if (each.conversion === "from-rows") {
      const rows = rowsOf(facts.columns);
      return { run: () => finish(backend.fromRows(rows, { schema: facts.schema })), read };
    }
    // Most libraries' tables cannot say what a list holds, so nested input is a collected frame.
    if (Object.values(input).some(hasNested)) {
      const frames = await mapInTurn(input, collectOnce);
      return { run: () => finish(each.query(frames, shape)), read };
    }
    return onStored(each, await mapInTurn(input, load), shape);
  };
}
