import type { Lowering } from "@isoframe/standard/contract/contract";
import type { SortKey, SortStep } from "@isoframe/standard/plan/plan";
import type { CorrectionId } from "../corrections.ts";
import { dialect, type Frame, toRust } from "../library/binding.ts";
import { col, type Expr, ofColumns, rowIndex, when } from "../library/expr.ts";
import { integer, seriesLiteral } from "../library/literals.ts";
import { columnOf, polarsName, temporaryName } from "../library/names.ts";
import { holdsFor, type Query, selectFrom } from "../library/query.ts";
import { derive, type PolarsTable } from "../library/table.ts";
import { head } from "./rows.ts";

const ROW = temporaryName("row");

/** Even a stable sort reverses the rows when its one key is descending and null throughout. */
function wouldReverse(keys: readonly SortKey[]): Expr | undefined {
  if (keys.length > 1 || !keys[0]!.descending) return undefined;
  return columnOf(keys[0]!.column).count().eq(integer(0, "UInt32"));
}

/** The positions of the rows in their stable order. */
export function sortedPositions(keys: readonly SortKey[]): Expr {
  const sort_options = {
    descending: keys.map((key) => key.descending),
    nulls_last: keys.map((key) => !key.nullsFirst),
    multithreaded: true,
    maintain_order: true,
    limit: null,
  };
  const by = keys.map((key) => columnOf(key.column).inline());
  const unsorted = rowIndex("UInt32");
  const sorted = unsorted.wrap((expr) => ({ SortBy: { expr, by, sort_options } }));
  return ofColumns([], () => {
    const reversed = wouldReverse(keys);
    return reversed === undefined ? sorted : when(reversed, unsorted, sorted);
  });
}

/** For keys that agree in direction and in the place of nulls, which is all the binding takes. */
function sortAlike(
  query: Query,
  keys: readonly SortKey[],
  isStable: boolean,
  ties: Expr[] = [],
): Query {
  const by = [...keys.map((key) => columnOf(key.column)), ...ties].map((key) =>
    toRust(key.inline()),
  );
  const { descending, nullsFirst } = keys[0]!;
  const options = dialect().sortOptions(descending, !nullsFirst, isStable);
  return query.pipe((frame) => frame.sortByExprs(by, ...options));
}

function stableSort(query: Query, keys: readonly SortKey[]): Query {
  const reversed = wouldReverse(keys);
  if (reversed !== undefined && holdsFor(query.rows, reversed)) return query;
  return sortAlike(query, keys, true);
}

/** Whether two neighbours may have the same keys, as each key repeats somewhere. */
function mayHaveTie(rows: Frame, keys: readonly SortKey[]): boolean {
  const sameness = keys.map(({ column }) => {
    const value = columnOf(column);
    const before = value.call("Shift", integer(1));
    return value.eq(before).or(value.isNull().and(before.isNull())).any();
  });
  return sameness.every((same) => holdsFor(rows, same));
}

/** Whether a row's key sorts no later than that of the last of `rows`. */
function reachesUpTo(rows: Frame, { column, descending, nullsFirst }: SortKey): Expr {
  const value = columnOf(column);
  const end = seriesLiteral(selectFrom(rows, [value.aggregate("Last")])[0]!).aggregate("First");
  const reaches = descending ? value.gtEq(end) : value.ltEq(end);
  return reaches.fillNull((nullsFirst ? value : end).isNull());
}

/**
 * Polars finds a stable top by sorting every row. An unstable top is many times faster, and is the
 * same unless a tie lies within it or crosses its end, which one more row shows.
 */
function stableTop(query: Query, keys: readonly SortKey[], limit: number): Query {
  const all = query.from(query.rows);
  const top = head(sortAlike(all, keys, false), limit + 1);
  if (!mayHaveTie(top.rows, keys)) return head(top, limit);
  const predicate = toRust(reachesUpTo(top.rows, keys[0]!).inline());
  const pool = all.pipe((frame) => frame.withRowIndex(ROW, 0).filter(predicate));
  const earliestFirst = keys[0]!.descending ? col(ROW).cast("Int64").call("Negate") : col(ROW);
  return head(sortAlike(pool, keys, false, [earliestFirst]), limit).drop([ROW]);
}

function sortMixed(query: Query, { keys, limit, fields }: SortStep): Query {
  const positioned = query.withColumns([sortedPositions(keys).alias(ROW)]);
  const first =
    limit === null
      ? col(ROW)
      : col(ROW).wrap((input) => ({
          Slice: { input, offset: integer(0).inline(), length: integer(limit, "UInt64").inline() },
        }));
  return positioned.select(
    fields.map((field) => columnOf(field).gather(first).alias(polarsName(field.name))),
  );
}

export const sort: Lowering<"sort", PolarsTable, CorrectionId> = (step, context) => {
  const { keys, limit } = step;
  const areAlike = keys.every(
    (key) => key.descending === keys[0]!.descending && key.nullsFirst === keys[0]!.nullsFirst,
  );
  if (!areAlike) {
    context.composes();
    return derive(step, (query) => sortMixed(query, step));
  }
  const isStable = step.inputs[0].order !== "none" && context.corrects("stable-sort");
  return derive(step, (query) => {
    if (limit === null) return isStable ? stableSort(query, keys) : sortAlike(query, keys, false);
    return isStable ? stableTop(query, keys, limit) : head(sortAlike(query, keys, false), limit);
  });
};
