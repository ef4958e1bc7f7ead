/** Keeping the order of rows, and paying for it only where it is used. */
import type { SortKey } from "@isoframe/standard/plan/plan";
import type { Dialect, SqlContext } from "./dialect.ts";
import { Identifiers } from "./identifiers.ts";
import {
  type Block,
  columnOf,
  isolated,
  isScanOrder,
  liveIds,
  nestingBlockOver,
  type OrderKey,
  positionKey,
  type Relation,
  UNORDERED,
} from "./relation.ts";

export function orderKeyOf(input: Relation, key: SortKey, context: SqlContext): OrderKey {
  const { id, facts } = columnOf(input, key.column);
  const byCopy = facts.negativeZero && context.corrects("sort-keeps-negative-zero");
  return { id, descending: key.descending, nullsFirst: key.nullsFirst, byCopy };
}

export function keyValue({ id, byCopy }: OrderKey): string {
  return byCopy ? `${id} + 0` : id;
}

/** The direction and the place of nulls are spelled out, because their defaults are settings. */
export function orderTerm(key: OrderKey): string {
  return `${keyValue(key)} ${key.descending ? "DESC" : "ASC"} NULLS ${key.nullsFirst ? "FIRST" : "LAST"}`;
}

/** Keys are qualified by their table, as an output column of the same name would be preferred. */
export function orderByClause({ order }: Pick<Relation, "order">, table: string): string {
  const terms = order.keys.map((key) => `${table}.${orderTerm(key)}`);
  return terms.length === 0 ? "" : ` ORDER BY ${terms.join(", ")}`;
}

/** Whether the order is one that no sort has made, but the place of the rows in their tables. */
export function isByPosition({ order }: Relation): boolean {
  return order.keys.length > 0 && order.keys.every(({ position }) => position !== undefined);
}

/**
 * A block that reads its input in order. `statement` is given the keys to sort by, of which there
 * are none where DuckDB promises the order, or where any will do.
 */
export function orderedBlockOver(
  { block, order }: Relation,
  statement: (from: string, keys: readonly OrderKey[]) => string,
  nests: boolean,
): Block {
  return {
    inputs: [block],
    write: ({ isInScanOrder }, from) => statement(from, isInScanOrder ? [] : order.keys),
    orderedBy: order.keys,
    keepsScanOrder: isScanOrder(order),
    nesting: block.nesting + (nests ? 1 : 0),
  };
}

/** Counts rows from 1. */
export function rowNumber(keys: readonly OrderKey[]): string {
  return `row_number() OVER (${keys.length === 0 ? "" : `ORDER BY ${keys.map(orderTerm).join(", ")}`})`;
}

function withPosition(
  input: Relation,
  dialect: Dialect,
  positionOf: (keys: readonly OrderKey[]) => string,
): Relation {
  const id = new Identifiers(dialect, liveIds(input)).fresh("row");
  const kept = liveIds({ columns: input.columns, order: UNORDERED }).join(", ");
  const block = orderedBlockOver(
    input,
    (from, keys) => `SELECT ${kept}, ${positionOf(keys)} AS ${id} FROM ${from}`,
    true,
  );
  return { ...input, block, order: { keys: [positionKey(id)], ties: "none" } };
}

/** The same rows, with one key that counts them from 1 in their order. */
export function counted(input: Relation, dialect: Dialect): Relation {
  return withPosition(input, dialect, rowNumber);
}

/**
 * The rows of a scan, with a key of half the bytes where that is free, for a sort of all rows. One
 * whose key has text in it can take twice as long with the wider number, and no sort of 2^31 rows
 * fits the memory of WebAssembly.
 */
export function countedNarrowly(input: Relation, dialect: Dialect): Relation {
  return withPosition(input, dialect, ([key]) => key?.id ?? `CAST(${rowNumber([])} AS INTEGER)`);
}

/** The same rows, with keys that leave no ties. Where any order is right, one is fixed. */
export function numbered(input: Relation, dialect: Dialect): Relation {
  if (input.order.ties === "none") return input;
  const id = new Identifiers(dialect, liveIds(input)).fresh("row");
  const kept = liveIds(input).join(", ");
  const write = (from: string): string => `SELECT ${kept}, ${rowNumber([])} AS ${id} FROM ${from}`;
  const keys = [...input.order.keys, positionKey(id)];
  return { ...input, block: nestingBlockOver(input, write), order: { keys, ties: "none" } };
}

/** Some of the rows, in their order. `limit` is a LIMIT or OFFSET clause. */
export function limitedTo(input: Relation, limit: string): Relation {
  const kept = liveIds(input).join(", ");
  const statement = (from: string, keys: readonly OrderKey[]): string =>
    `SELECT ${kept} FROM ${from}${orderByClause({ order: { ...input.order, keys } }, from)}${limit}`;
  const block = orderedBlockOver(input, statement, false);
  return { ...input, block, exposure: { ...input.exposure, sliced: true } };
}

/** For a join or a top-k sort, which narrows the scans below it by what it has seen so far. */
export function withSlicesKept(input: Relation, context: SqlContext): Relation {
  return input.exposure.sliced && context.corrects("slice-before-join") ? isolated(input) : input;
}
