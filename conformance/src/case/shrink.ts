/**
 * Makes a failing case small. It is bounded by a count of attempts and never by time, so the
 * result depends on the case alone.
 */
import {
  type Argument,
  type Call,
  type Case,
  df,
  isCallback,
  isList,
  isNode,
  isOptions,
  type NestedValue,
  type Node,
  partsOf,
  pickRows,
  range,
  rowCount,
  type Table,
} from "./case.ts";
import { withSources } from "./rewrite.ts";

/** Whether a smaller case fails in the same way, or `undefined` if it was not worth running. */
export type StillFails = (candidate: Case) => Promise<boolean | undefined>;

/** Longer tables are only cut at their ends, which keeps their pattern short to print. */
const LONGEST_THINNED = 300;
const TAKES_COLUMNS = new Set(["select", "assign", "aggregate"]);
/** The objects of other calls are options, and dropping one would make it another operation. */
const TAKES_NAMES = new Set([...TAKES_COLUMNS, "rename"]);

/** Halves first, so that one culprit among many is found in a few attempts. */
function shorterLists<Item>(items: readonly Item[]): Item[][] {
  if (items.length < 2) return [];
  const half = Math.ceil(items.length / 2);
  const halves = [items.slice(0, half), items.slice(half)];
  return items.length === 2 ? halves : [...halves, ...items.map((_, at) => items.toSpliced(at, 1))];
}

function* simplerCalls(node: Call): Generator<Node> {
  const { name, receiver, args } = node;
  if (TAKES_COLUMNS.has(name)) {
    for (const fewer of shorterLists(args)) yield { ...node, args: fewer };
  }
  const [mapping] = args;
  if (isOptions(mapping) && TAKES_NAMES.has(name)) {
    for (const fewer of shorterLists(Object.entries(mapping)))
      yield { ...node, args: args.with(0, Object.fromEntries(fewer)) };
  }
  if (name === "assign") yield { ...node, name: "select" };
  // Later steps may need the column by its name, which a constant keeps.
  if (name === "assign" && isOptions(mapping) && Object.values(mapping).some(isNode))
    yield { ...node, args: [Object.fromEntries(Object.keys(mapping).map((key) => [key, 1]))] };
  if (receiver !== undefined) yield receiver;
  if (!TAKES_COLUMNS.has(name)) yield* args.flat().filter(isNode);
  if (name === "struct" && isOptions(mapping)) yield* Object.values(mapping).filter(isNode);
  if (receiver?.kind === "call") {
    for (const simpler of simplerCalls(receiver)) yield { ...node, receiver: simpler };
  }
  for (const [at, argument] of args.entries()) {
    for (const simpler of simplerArguments(argument))
      yield { ...node, args: args.with(at, simpler) };
  }
}

function* simplerArguments(argument: Argument): Generator<Argument> {
  if (isNode(argument)) {
    if (argument.kind === "call") yield* simplerCalls(argument);
  } else if (isCallback(argument)) {
    for (const body of simplerArguments(argument.body)) yield { ...argument, body: body as Node };
  } else if (isList(argument)) {
    yield* shorterLists(argument);
    for (const [at, item] of argument.entries()) {
      for (const simpler of simplerArguments(item)) yield argument.with(at, simpler);
    }
  } else if (isOptions(argument)) {
    for (const [key, item] of Object.entries(argument)) {
      if (!isNode(item) && !isList(item)) continue;
      for (const simpler of simplerArguments(item)) yield { ...argument, [key]: simpler };
    }
  }
}

/** The value with fewer elements in one of its lists. */
function* smallerValues(value: NestedValue): Generator<NestedValue> {
  if (typeof value !== "object" || value === null) return;
  const items = Array.isArray(value) ? (value as NestedValue[]) : undefined;
  if (items !== undefined) yield* items.length === 1 ? [[]] : shorterLists(items);
  for (const [key, part] of Object.entries(value)) {
    for (const smaller of smallerValues(part))
      yield items?.with(Number(key), smaller) ?? { ...value, [key]: smaller };
  }
}

class Shrinker {
  best: Case;
  #attempts: number;
  readonly #stillFails: StillFails;

  constructor(failing: Case, stillFails: StillFails, attempts: number) {
    this.best = failing;
    this.#stillFails = stillFails;
    this.#attempts = attempts;
  }

  async #accept(candidate: Case): Promise<boolean> {
    if (this.#attempts <= 0) return false;
    const fails = await this.#stillFails(candidate);
    if (fails !== undefined) this.#attempts--;
    if (fails) this.best = candidate;
    return fails === true;
  }

  #acceptTable(at: number, table: Table): Promise<boolean> {
    return this.#accept({ ...this.best, tables: this.best.tables.with(at, table) });
  }

  async program(): Promise<void> {
    for (const program of simplerArguments(this.best.program)) {
      if (await this.#accept({ ...this.best, program: program as Node })) return this.program();
    }
  }

  async columns(): Promise<void> {
    const parts = new Set(partsOf(this.best.program));
    const sources = [...parts].filter(isNode).filter((node) => node.kind === "source");
    const used = [...new Set(sources.map(({ table }) => table))].sort((a, b) => a - b);
    // A fault of loading shows even in a table that the program does not use.
    if (used.length < this.best.tables.length)
      await this.#accept({
        ...this.best,
        tables: used.map((table) => this.best.tables[table]!),
        program: withSources(this.best.program, (table) => ({ ...df, table: used.indexOf(table) })),
      });
    for (const [at, table] of this.best.tables.entries()) {
      const named = table.filter(({ name }) => parts.has(name));
      const unnamed = table.filter(({ name }) => !parts.has(name));
      if (unnamed.length === 0 || table.length === 1) continue;
      if (named.length > 0 && (await this.#acceptTable(at, named))) continue;
      for (const column of unnamed) {
        const rest = this.best.tables[at]!.filter((kept) => kept !== column);
        if (rest.length > 0) await this.#acceptTable(at, rest);
      }
    }
  }

  /** Bisects for the fewest rows that still fail, counted from one end. */
  async #keepEnd(at: number, end: "first" | "last"): Promise<void> {
    const table = this.best.tables[at]!;
    const rows = range(rowCount(table));
    let [passing, failing] = [0, rows.length];
    while (failing - passing > 1) {
      // One row is often enough, and trying it first spares the search.
      const count = passing === 0 ? 1 : Math.floor((passing + failing) / 2);
      const kept = end === "first" ? rows.slice(0, count) : rows.slice(-count);
      if (await this.#acceptTable(at, pickRows(table, kept))) failing = count;
      else passing = count;
    }
  }

  async #thin(at: number): Promise<void> {
    const length = (): number => rowCount(this.best.tables[at]!);
    if (length() > LONGEST_THINNED) return;
    for (let size = length() - 2; size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
      for (let start = 1; start + size < length();) {
        const rest = pickRows(this.best.tables[at]!, range(length()).toSpliced(start, size));
        if (!(await this.#acceptTable(at, rest))) start += size;
      }
    }
  }

  async elements(): Promise<void> {
    for (const [at, table] of this.best.tables.entries()) {
      for (const [place, column] of table.entries()) {
        for (const [row, value] of column.values.entries()) {
          for (const smaller of smallerValues(value)) {
            if (this.#attempts <= 0) return;
            const changed = { ...column, values: column.values.with(row, smaller) };
            if (await this.#acceptTable(at, table.with(place, changed))) return this.elements();
          }
        }
      }
    }
  }

  async rows(): Promise<void> {
    for (const at of this.best.tables.keys()) {
      await this.#keepEnd(at, "first");
      await this.#keepEnd(at, "last");
      await this.#thin(at);
    }
  }
}

/** `stillFails` is asked to run at most `attempts` candidates. */
export async function shrink(
  failing: Case,
  stillFails: StillFails,
  attempts: number,
): Promise<Case> {
  const shrinker = new Shrinker(failing, stillFails, attempts);
  await shrinker.rows();
  const before = shrinker.best;
  await shrinker.program();
  const isSimpler = shrinker.best.program !== before.program;
  await shrinker.columns();
  if (isSimpler) await shrinker.rows();
  await shrinker.elements();
  return shrinker.best;
}
