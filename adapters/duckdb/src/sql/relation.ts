/** A table as a query that has not run: a graph of SELECT blocks, and how to read the last one. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { Dialect } from "./dialect.ts";
import type { Facts } from "./facts.ts";

/** Rows that a query starts from. */
export interface Source {
  /** A SELECT statement. */
  query(): string;
  /** What `explain()` shows, if not the query. */
  readonly summary?: string;
  /** Whether it can be scanned again at no cost and with the same result. */
  readonly isTable: boolean;
  /** Whether the statement reads one stored table, whose row ids it can list too. */
  readonly hasRowIds?: boolean;
}

/** The hidden column of a stored table that rises with each row, though not always by one. */
export const ROW_ID = '"rowid"';

/** A column of the same name hides the row ids. */
export function hidesRowIds({ id }: { readonly id: string }): boolean {
  return id.toLowerCase() === ROW_ID;
}

/** Something in a query that can fail, and the column to blame if the message holds `clue`. */
export interface Hazard {
  readonly clue: string;
  readonly subject: string;
}

/** One common table expression. */
export interface Block {
  readonly inputs: readonly Block[];
  /** The statement, given the names of the inputs. */
  readonly write: (...inputs: string[]) => string;
  readonly source?: Source;
  /** Whether it gives the row ids of its source beside the columns. */
  readonly listsRowIds?: boolean;
  readonly hazards?: readonly Hazard[];
  /** Whether it is computed apart from the rest, even if it is read only once. */
  readonly isolated?: boolean;
  /** The longest chain of blocks with windows or aggregates that ends here. */
  readonly nesting: number;
}

/**
 * How an `"unknown"` column is stored: in its own SQL type, as the text of a decimal (of that type,
 * where it is known), or as positions in a column that stays on the JS side.
 */
export type Opaque =
  | { readonly kind: "native"; readonly type: string }
  | { readonly kind: "text"; readonly type: string | undefined }
  | { readonly kind: "indexed"; readonly column: ColumnData };

export interface Column {
  /** The quoted identifier in the block. Several columns may share one. */
  readonly id: string;
  readonly facts: Facts;
  readonly opaque?: Opaque | undefined;
}

export interface OrderKey {
  readonly id: string;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  /** Whether to sort by a copy, because the key's own values would come out changed. */
  readonly byCopy: boolean;
}

/**
 * The order of the rows. A sort only adds keys here, so an ORDER BY is written just where the order
 * is used. Rows that the keys leave tied are in the order in which they `"arrive"` (then there are
 * no keys), or in `"any"`; with `"none"` there are no ties.
 */
export interface Ordering {
  readonly keys: readonly OrderKey[];
  readonly ties: "arrive" | "any" | "none";
}

export const AS_THEY_ARRIVE: Ordering = { keys: [], ties: "arrive" };
export const UNORDERED: Ordering = { keys: [], ties: "any" };

/** What the database's optimizer could do to the blocks since the last fence. */
export interface Exposure {
  /** Some rows have been dropped, and a filter that it moves down would see them. */
  readonly dropsRows: boolean;
  /** There is a LIMIT or an OFFSET. */
  readonly sliced: boolean;
  /** The rows may stream in from several branches, as those of a UNION do. */
  readonly branches: boolean;
  /** By how much an expression can grow as the definitions of its columns are put in. */
  readonly growth: number;
}

export const UNEXPOSED: Exposure = { dropsRows: false, sliced: false, branches: false, growth: 1 };

export interface Relation {
  readonly block: Block;
  /** By the names that the plan uses. */
  readonly columns: ReadonlyMap<string, Column>;
  readonly order: Ordering;
  readonly exposure: Exposure;
}

export function relationOn(
  source: Source,
  columns: ReadonlyMap<string, Column>,
  exposure = UNEXPOSED,
): Relation {
  const block: Block = { inputs: [], write: () => source.query(), source, nesting: 0 };
  return { block, columns, order: AS_THEY_ARRIVE, exposure };
}

export function columnOf(relation: Relation, { name }: { readonly name: string }): Column {
  return relation.columns.get(name)!;
}

/** The identifiers that a block must pass on: those of the columns, and of the order. */
export function liveIds({ columns, order }: Pick<Relation, "columns" | "order">): string[] {
  return [...new Set([...columns.values(), ...order.keys].map(({ id }) => id))];
}

export function blockOver(
  inputs: readonly Relation[],
  write: Block["write"],
  hazards?: readonly Hazard[],
): Block {
  const blocks = inputs.map(({ block }) => block);
  return {
    inputs: blocks,
    write,
    hazards,
    nesting: Math.max(...blocks.map(({ nesting }) => nesting)),
  };
}

/** A block with window or aggregate functions. */
export function nestingBlockOver(
  input: Relation,
  write: Block["write"],
  hazards?: readonly Hazard[],
): Block {
  return { ...blockOver([input], write, hazards), nesting: input.block.nesting + 1 };
}

export function combinedExposure(inputs: readonly Relation[]): Exposure {
  return {
    dropsRows: inputs.some(({ exposure }) => exposure.dropsRows),
    sliced: inputs.some(({ exposure }) => exposure.sliced),
    branches: inputs.some(({ exposure }) => exposure.branches),
    growth: Math.max(...inputs.map(({ exposure }) => exposure.growth)),
  };
}

/** The same rows, behind a block that no later filter is moved into. */
export function fenced(input: Relation, dialect: Dialect): Relation {
  return {
    ...input,
    block: blockOver([input], (from) => dialect.fence(`SELECT * FROM ${from}`)),
    exposure: { ...input.exposure, dropsRows: false, growth: 1 },
  };
}

/** The same rows, computed in full before anything reads them. */
export function isolated(input: Relation): Relation {
  const block = { ...blockOver([input], (from) => `SELECT * FROM ${from}`), isolated: true };
  return { ...input, block, exposure: UNEXPOSED };
}
