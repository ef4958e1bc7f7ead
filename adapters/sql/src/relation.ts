/** A table as a query that has not run: a graph of SELECT blocks, and how to read the last one. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { Facts } from "./facts.ts";
import { passed, select } from "./tree/build.ts";
import type { QueryNode, ReferenceNode, SelectNode } from "./tree/nodes.ts";

/** Rows that a query starts from. */
export interface Source {
  /** Given an identifier, it also lists a number that rises with each row. */
  query(position?: string): SelectNode;
  /** What `explain()` shows, if not the query. */
  readonly summary?: (position?: string) => SelectNode;
  /** The user's own SQL or table name in it, whose tables the names of blocks must not hide. */
  readonly userText?: string;
  /** Whether it can be scanned again at no cost and with the same result. */
  readonly isTable: boolean;
  /** Whether the statement reads one stored table, whose row ids are the positions. */
  readonly hasRowIds?: boolean;
}

/** Something in a query that can fail, and the column to blame if the message holds `clue`. */
export interface Hazard {
  readonly clue: string;
  readonly subject: string;
}

/** What is known only as a query is about to run. */
export interface Conditions {
  /** Whether the connection promises that a scan of one table keeps the order of its rows. */
  readonly keepsScanOrder: boolean;
  /** Whether to fail well before a limit on joined rows, so that the joins can be counted. */
  readonly stopsEarly: boolean;
}

/** The conditions, and what the rest of the query means for one block. */
export interface Situation extends Conditions {
  /** Whether the database promises the order of its input, which the block then need not sort by. */
  readonly isInScanOrder: boolean;
  /** Whether anything reads the position that the block makes. */
  readonly isPositionRead: boolean;
}

/** Builds a query, given its inputs. */
export type Statement = (...inputs: ReferenceNode[]) => QueryNode;

export const JOIN_SIZE = "size";

/** One query of a statement: a common table expression, unless it is fused into its reader. */
export interface Block {
  readonly inputs: readonly Block[];
  readonly write: (situation: Situation, ...inputs: ReferenceNode[]) => QueryNode;
  /** For a join that can multiply rows: counts its matches as `JOIN_SIZE`, without making them. */
  readonly writeSize?: Statement | undefined;
  readonly source?: Source;
  /** The identifier under which it lists the positions of its source's rows. */
  readonly position?: string | undefined;
  /** The keys whose values it reads, unless it is in scan order. */
  readonly orderedBy?: readonly OrderKey[];
  /**
   * Whether it has only what a database may promise to keep the order of a scan through: SELECT, WHERE,
   * LIMIT, OFFSET and windows with an empty OVER.
   */
  readonly keepsScanOrder?: boolean;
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
  /** The identifier in the block. Several columns may share one. */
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
  /** Present if the key is no value of the user's, but a whole number that says where a row stands. */
  readonly position?: Position | undefined;
}

export interface Position {
  /** The blocks that compute it, which they do only if it is read. */
  readonly makers: readonly Block[];
  /** Whether it is that of a source's rows. */
  readonly isOfScan?: boolean;
  /** For the number of a branch of a UNION: how many there are. */
  readonly branches?: number;
}

/**
 * The order of the rows, which is always that of some keys. A sort only adds keys here, so an
 * ORDER BY is written just where the order is used. Rows that the keys leave tied may be in `"any"`
 * order; with `"none"` there are no ties.
 */
export interface Ordering {
  readonly keys: readonly OrderKey[];
  readonly ties: "any" | "none";
}

export function positionKey(id: string, position: Position = { makers: [] }): OrderKey {
  return { id, descending: false, nullsFirst: false, byCopy: false, position };
}

/** Whether the order is just that of a source's rows. */
export function isScanOrder({ keys }: Ordering): boolean {
  return keys.length === 1 && keys[0]!.position?.isOfScan === true;
}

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

/** `position` is an identifier that none of the columns has. Without it, the rows have no order. */
export function relationOn(
  source: Source,
  columns: ReadonlyMap<string, Column>,
  position: string | undefined,
  exposure = UNEXPOSED,
): Relation {
  const block: Block = { inputs: [], write: () => source.query(), source, position, nesting: 0 };
  if (position === undefined) return { block, columns, order: UNORDERED, exposure };
  const keys = [positionKey(position, { makers: [block], isOfScan: true })];
  return { block, columns, order: { keys, ties: "none" }, exposure };
}

export function columnOf(relation: Relation, { name }: { readonly name: string }): Column {
  return relation.columns.get(name)!;
}

/** The identifiers that a block must pass on: those of the columns, and of the order. */
export function liveIds({ columns, order }: Pick<Relation, "columns" | "order">): string[] {
  return [...new Set([...columns.values(), ...order.keys].map(({ id }) => id))];
}

export function blockOn(
  inputs: readonly Block[],
  statement: Statement,
  hazards?: readonly Hazard[],
): Block {
  return {
    inputs,
    write: (_situation, ...names) => statement(...names),
    hazards,
    nesting: Math.max(...inputs.map(({ nesting }) => nesting)),
  };
}

export function blockOver(
  inputs: readonly Relation[],
  statement: Statement,
  hazards?: readonly Hazard[],
): Block {
  return blockOn(
    inputs.map(({ block }) => block),
    statement,
    hazards,
  );
}

/** A block that takes each row by itself. */
export function rowwiseBlockOver(
  input: Relation,
  statement: Statement,
  hazards?: readonly Hazard[],
): Block {
  return { ...blockOver([input], statement, hazards), keepsScanOrder: true };
}

/** A block with window or aggregate functions. */
export function nestingBlockOver(
  input: Relation,
  write: Statement,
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
export function fenced(input: Relation): Relation {
  return {
    ...input,
    block: rowwiseBlockOver(input, (from) =>
      select(passed(from.columns), from, { isFenced: true }),
    ),
    exposure: { ...input.exposure, dropsRows: false, growth: 1 },
  };
}

/** The same rows, computed in full before anything reads them. */
export function isolated(input: Relation): Relation {
  const block = {
    ...blockOver([input], (from) => select(passed(from.columns), from)),
    isolated: true,
  };
  return { ...input, block, exposure: UNEXPOSED };
}
