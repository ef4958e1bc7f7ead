/**
 * Narrows a table that does not survive loading and reading to what is wrong with it. The answer
 * depends on the fault and not on the table, so tests in other processes arrive at the same words.
 */
import type { Backend, Dtype } from "@isoframe/standard";
import { dtypeName } from "@isoframe/standard/dtypes/dtype";
import {
  type InputColumn,
  type NestedValue,
  pickRows,
  range,
  rowCount,
  type Table,
} from "../case/case.ts";
import type { Cause } from "../conformance-test.ts";
import { type Loss, lossOf, type ShownLoss } from "./round-trip.ts";
import { FLAT_DTYPES, plainValue, VALUE_KINDS } from "./value-kinds.ts";

/** Only a table that fails as a whole is taken apart further than this. */
const MOST_SINGLE_COLUMNS = 40;

export interface LoadingFault {
  readonly cause: Cause;
  readonly loss: Loss;
  /** Recognises the values that are lost, if it is a matter of single values. */
  readonly matches?: ((value: NestedValue) => boolean) | undefined;
}

function single(dtype: Dtype, values: readonly NestedValue[]): Table {
  return [{ name: "a", dtype, values }];
}

function plainly(table: Table, rows = 1): Table {
  return table.map((column) => ({
    ...column,
    values: range(rows).map(() => plainValue(column.dtype)),
  }));
}

function fault(what: string, loss: ShownLoss, matches?: LoadingFault["matches"]): LoadingFault {
  const summary = `${what} does not survive loading and reading`;
  const key = `${what} ${loss.thrownAt}`.trimEnd();
  return { cause: { kind: "loading", key, summary, example: loss.example() }, loss, matches };
}

/** The flat columns inside a column of lists or structs. */
function leavesOf(dtype: Dtype, values: readonly NestedValue[]): Table[] {
  if (typeof dtype === "string" || "unit" in dtype) return [single(dtype, values)];
  const present = values.filter((value) => value !== null);
  if (dtype.kind === "list") return leavesOf(dtype.inner, (present as NestedValue[][]).flat());
  const records = present as Record<string, NestedValue>[];
  return dtype.fields.flatMap(({ name, dtype: inner }) =>
    leavesOf(
      inner,
      records.map((record) => record[name]!),
    ),
  );
}

/** Tells apart the ways in which a plain value goes wrong, such as a bool that becomes a number. */
function mannerOf({ table, back, thrownAt }: Loss): string {
  return back === undefined
    ? thrownAt
    : [table, back].map(([column]) => typeof column?.values[0]).join();
}

class Narrowing {
  readonly #backend: Backend;
  readonly #thrownAt: string;

  constructor(backend: Backend, { thrownAt }: Loss) {
    this.#backend = backend;
    this.#thrownAt = thrownAt;
  }

  /** Only a loss of the same sort, so that the search does not slide to another fault. */
  async #loss(table: Table): Promise<ShownLoss | undefined> {
    const loss = await lossOf(this.#backend, table);
    return loss?.thrownAt === this.#thrownAt ? loss : undefined;
  }

  async #first(tables: Iterable<Table>): Promise<ShownLoss | undefined> {
    for (const table of tables) {
      const loss = await this.#loss(table);
      if (loss !== undefined) return loss;
    }
    return undefined;
  }

  /** Halves what is lost for as long as one half is lost too. */
  async #halved(loss: ShownLoss, halvesOf: (table: Table) => Table[]): Promise<ShownLoss> {
    const half = await this.#first(halvesOf(loss.table));
    return half === undefined ? loss : this.#halved(half, halvesOf);
  }

  async ofTable(whole: ShownLoss): Promise<LoadingFault> {
    let loss = await this.#halved(whole, (table) => halves(table));
    const { table } = loss;
    if (table.length > 1) {
      const alone = table.slice(0, MOST_SINGLE_COLUMNS).map((column) => [column]);
      const one = await this.#first(alone);
      if (one === undefined) return this.#ofColumns(loss);
      loss = one;
    }
    const [column] = loss.table as [InputColumn];
    const renamed = await this.#loss(single(column.dtype, column.values));
    if (renamed !== undefined) return this.#ofColumn(renamed);
    return fault("an odd column name", (await this.#loss(plainly(loss.table))) ?? loss);
  }

  async #ofColumns(loss: ShownLoss): Promise<LoadingFault> {
    const { table } = loss;
    const names = table.map(({ name }) => name.toLowerCase());
    const alike = table.filter(
      (_, at) => names.indexOf(names[at]!) !== names.lastIndexOf(names[at]!),
    );
    const clash = alike.length === 0 ? undefined : await this.#loss(plainly(alike));
    if (clash !== undefined) return fault("a pair of names that differ only in case", clash);
    const simple = (await this.#loss(plainly(table))) ?? loss;
    const renamed = simple.table.map((column, at) => ({ ...column, name: `c${at}` }));
    const isOfNames = (await this.#loss(renamed)) === undefined;
    return fault(isOfNames ? "an odd column name" : "a table of several columns", simple);
  }

  /** One fault may cover many dtypes, as when a library takes no bigint. */
  async #ofDtype(loss: ShownLoss): Promise<LoadingFault> {
    const name = dtypeName(loss.table[0]!.dtype);
    const alike: ShownLoss[] = [];
    for (const dtype of FLAT_DTYPES) {
      const other = await this.#loss(single(dtype, [plainValue(dtype)]));
      if (other !== undefined && mannerOf(other) === mannerOf(loss)) alike.push(other);
    }
    if (alike.length === FLAT_DTYPES.length) return fault("even the plainest table", alike[0]!);
    const names = alike.map(({ table }) => dtypeName(table[0]!.dtype));
    if (name === "list" || name === "struct") return fault("a column of lists or structs", loss);
    if (!names.includes(name)) return fault(`a ${name} column of some units or zones`, loss);
    const listed = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(names);
    return fault(`a column of ${listed}`, alike[0]!);
  }

  async #ofColumn(whole: ShownLoss): Promise<LoadingFault> {
    const [{ dtype, values }] = whole.table as [InputColumn];
    const isNested = typeof dtype !== "string" && !("unit" in dtype);
    const leaf = isNested ? await this.#first(leavesOf(dtype, values)) : undefined;
    if (leaf !== undefined) return this.#ofColumn(leaf);
    const plain = await this.#loss(plainly(whole.table));
    if (plain !== undefined) return this.#ofDtype(plain);
    if (values.length === 0) return fault("a table with no rows", whole);

    const loss = await this.#halved(whole, (table) =>
      halves(range(rowCount(table))).map((rows) => pickRows(table, rows)),
    );
    const left = loss.table[0]!.values;
    if (left.includes(null)) {
      const beside = await this.#loss(single(dtype, [plainValue(dtype), null]));
      if (beside !== undefined) return fault("null", beside, (value) => value === null);
      if (left.length === 1) return fault("a column of only nulls", loss);
    }
    if (left.length > 1) {
      const long = await this.#loss(plainly(loss.table, left.length));
      return long ? fault("a long table", long) : fault(`some ${dtypeName(dtype)} column`, loss);
    }
    const within = isNested ? leavesOf(dtype, left).flatMap(([each]) => each!.values) : left;
    for (const { name, matches, example } of VALUE_KINDS) {
      if (!within.some(matches)) continue;
      if (isNested) return fault(`${name} inside a list or struct`, loss);
      const typical = await this.#loss(single(dtype, [example(left[0]!)]));
      if (typical !== undefined) return fault(name, typical, matches);
    }
    return fault(`some ${dtypeName(dtype)} value`, loss, (value) => Object.is(value, left[0]));
  }
}

function halves<Item>(items: readonly Item[]): Item[][] {
  const half = items.length >> 1;
  return half === 0 ? [] : [items.slice(0, half), items.slice(half)];
}

/** The fault that the table shows, if it is lost in a way that `explains` the failure. */
export async function loadingFaultIn(
  backend: Backend,
  table: Table,
  explains: (loss: Loss) => boolean,
): Promise<LoadingFault | undefined> {
  const loss = table.length === 0 ? undefined : await lossOf(backend, table);
  if (loss === undefined || !explains(loss)) return undefined;
  return new Narrowing(backend, loss).ofTable(loss);
}
