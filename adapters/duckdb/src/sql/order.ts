/** Keeping the order of rows, and paying for it only where it is used. */
import type { SortKey } from "@isoframe/standard/plan/plan";
import type { Dialect, SqlContext } from "./dialect.ts";
import { Identifiers } from "./identifiers.ts";
import {
  AS_THEY_ARRIVE,
  blockOver,
  columnOf,
  isolated,
  liveIds,
  nestingBlockOver,
  type OrderKey,
  type Relation,
  ROW_ID,
} from "./relation.ts";

export function ascending(id: string): OrderKey {
  return { id, descending: false, nullsFirst: false, byCopy: false };
}

export function orderKeyOf(
  input: Relation,
  key: SortKey,
  context: SqlContext,
  keepsKeys = false,
): OrderKey {
  const { id, facts } = columnOf(input, key.column);
  const byCopy = !keepsKeys && facts.negativeZero && context.corrects("sort-keeps-negative-zero");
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
export function orderByClause({ order }: Relation, table: string): string {
  const terms = order.keys.map((key) => `${table}.${orderTerm(key)}`);
  return terms.length === 0 ? "" : ` ORDER BY ${terms.join(", ")}`;
}

/** Adds a column that is computed from the others, and gives its identifier. */
export function withHiddenColumn(
  input: Relation,
  sql: string,
  identifiers: Identifiers,
): [Relation, string] {
  const id = identifiers.fresh("row");
  const kept = liveIds(input).join(", ");
  const block = nestingBlockOver(input, (from) => `SELECT ${kept}, ${sql} AS ${id} FROM ${from}`);
  return [{ ...input, block }, id];
}

function withLastKey(input: Relation, sql: string, dialect: Dialect): Relation {
  const [relation, id] = withHiddenColumn(input, sql, new Identifiers(dialect, liveIds(input)));
  return { ...relation, order: { keys: [...input.order.keys, ascending(id)], ties: "none" } };
}

/** The same rows, with a last key that counts them from 1 as they arrive. */
export function counted(input: Relation, dialect: Dialect): Relation {
  return withLastKey(input, "row_number() OVER ()", dialect);
}

/**
 * As `counted`, in half the bytes, for a sort of all rows. One whose key has text in it can take
 * twice as long with the wider number, and no sort of 2^31 rows fits the memory of WebAssembly.
 */
export function countedNarrowly(input: Relation, dialect: Dialect): Relation {
  return withLastKey(input, "CAST(row_number() OVER () AS INTEGER)", dialect);
}

/**
 * The same rows, with keys that leave no ties, so that their order survives any later step. Row ids
 * serve best: they take less room in a sort, and let a top-k sort narrow the scan below it.
 */
export function numbered(input: Relation, dialect: Dialect): Relation {
  if (input.order.ties === "none") return input;
  if (!input.block.source?.hasRowIds) return counted(input, dialect);
  return withLastKey({ ...input, block: { ...input.block, listsRowIds: true } }, ROW_ID, dialect);
}

/** The same rows, arriving in their order if they have one. `limit` is a LIMIT or OFFSET clause. */
export function arranged(input: Relation, limit = ""): Relation {
  const isSorted = input.order.keys.length > 0;
  if (!isSorted && limit === "") return input;
  const order = isSorted ? AS_THEY_ARRIVE : input.order;
  const kept = liveIds({ columns: input.columns, order }).join(", ");
  return {
    columns: input.columns,
    order,
    block: blockOver(
      [input],
      (from) => `SELECT ${kept} FROM ${from}${orderByClause(input, from)}${limit}`,
    ),
    exposure: limit === "" ? input.exposure : { ...input.exposure, sliced: true },
  };
}

/** For a join or a top-k sort, which narrows the scans below it by what it has seen so far. */
export function withSlicesKept(input: Relation, context: SqlContext): Relation {
  return input.exposure.sliced && context.corrects("slice-before-join") ? isolated(input) : input;
}
