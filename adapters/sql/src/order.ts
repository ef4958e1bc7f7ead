/** Keeping the order of rows, and paying for it only where it is used. */
import type { Context } from "@isoframe/standard/contract/contract";
import type { SortKey } from "@isoframe/standard/plan/plan";
import { type Dialect, takes } from "./dialect.ts";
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
import { call, column, constant, infix, item, node, passed, select } from "./tree/build.ts";
import type { ReferenceNode, RowRange, SelectNode, SortNode, Sql } from "./tree/nodes.ts";

export function orderKeyOf(
  input: Relation,
  key: SortKey,
  dialect: Dialect,
  context: Context,
): OrderKey {
  const { id, facts } = columnOf(input, key.column);
  const byCopy = facts.negativeZero && takes("copyFloatKeys", dialect, context);
  return { id, descending: key.descending, nullsFirst: key.nullsFirst, byCopy };
}

export function sortTerm(
  value: Sql,
  { descending, nullsFirst, byCopy }: Omit<OrderKey, "id">,
): SortNode {
  return node({
    kind: "sort",
    value: byCopy ? infix(value, "+", constant(0)) : value,
    descending,
    nullsFirst,
  });
}

export function orderTerm(key: OrderKey): SortNode {
  return sortTerm(column(key.id), key);
}

/** Whether the order is one that no sort has made, but the place of the rows in their tables. */
export function isByPosition({ order }: Relation): boolean {
  return order.keys.length > 0 && order.keys.every(({ position }) => position !== undefined);
}

/**
 * A block that reads its input in order. `statement` is given the keys to sort by, of which there
 * are none where the database promises the order, or where any will do.
 */
export function orderedBlockOver(
  { block, order }: Relation,
  statement: (from: ReferenceNode, keys: readonly OrderKey[]) => SelectNode,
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
export function rowNumber(keys: readonly OrderKey[]): Sql {
  return node({
    kind: "window",
    call: call("row_number"),
    partitionBy: [],
    orderBy: keys.map(orderTerm),
  });
}

/** The same rows, with one key for their order. By default it counts them from 1. */
export function counted(input: Relation, positionOf = rowNumber): Relation {
  const id = new Identifiers(liveIds(input)).fresh("row");
  const kept = passed(liveIds({ columns: input.columns, order: UNORDERED }));
  const block = orderedBlockOver(
    input,
    (from, keys) => select([...kept, item(positionOf(keys), id)], from, { shape: "windowed" }),
    true,
  );
  return { ...input, block, order: { keys: [positionKey(id)], ties: "none" } };
}

/** The same rows, with keys that leave no ties. Where any order is right, one is fixed. */
export function numbered(input: Relation): Relation {
  if (input.order.ties === "none") return input;
  const id = new Identifiers(liveIds(input)).fresh("row");
  const items = [...passed(liveIds(input)), item(rowNumber([]), id)];
  const block = nestingBlockOver(input, (from) => select(items, from, { shape: "windowed" }));
  return { ...input, block, order: { keys: [...input.order.keys, positionKey(id)], ties: "none" } };
}

/** Some of the rows, in their order. */
export function limitedTo(input: Relation, range: RowRange): Relation {
  const kept = passed(liveIds(input));
  const block = orderedBlockOver(
    input,
    (from, keys) => select(kept, from, { orderBy: keys.map(orderTerm), range }),
    false,
  );
  return { ...input, block, exposure: { ...input.exposure, sliced: true } };
}

/** For a join or a top-k sort, which may narrow the scans below it by what it has seen so far. */
export function withSlicesKept(input: Relation, dialect: Dialect, context: Context): Relation {
  return input.exposure.sliced && takes("isolateSlices", dialect, context)
    ? isolated(input)
    : input;
}
