import type { Lowering } from "@isoframe/standard/backend/contract";
import type { SortKey, SortStep } from "@isoframe/standard/plan/plan";
import type { CorrectionId } from "../corrections.ts";
import { toRust } from "../library/binding.ts";
import { col, type Expr, ofColumns, rowIndex } from "../library/expr.ts";
import { integer } from "../library/literals.ts";
import { columnOf, polarsName, temporaryName } from "../library/names.ts";
import { type Query, selectFrom } from "../library/query.ts";
import { derive, type Table } from "../table.ts";
import { head } from "./rows.ts";

const ROW = temporaryName("row");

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
  return ofColumns([], () =>
    rowIndex("UInt32").wrap((expr) => ({ SortBy: { expr, by, sort_options } })),
  );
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
  return query.pipe((frame) => frame.sortByExprs(by, descending, !nullsFirst, isStable));
}

/**
 * Polars finds a stable top by sorting every row. An unstable top is many times faster, and has the
 * right rows unless a tie crosses its end, which one more row shows.
 */
function stableTop(query: Query, keys: readonly SortKey[], limit: number): Query {
  const numbered = query.from(query.rows).pipe((frame) => frame.withRowIndex(ROW, 0));
  const candidates = head(sortAlike(numbered, keys, false), limit + 1);
  const isTiedAtEnd = (): boolean =>
    selectFrom(
      candidates.rows,
      keys.map(({ column }) => {
        const value = columnOf(column);
        const before = value.call("Shift", integer(1));
        return value.eq(before).or(value.isNull().and(before.isNull())).aggregate("Last");
      }),
    ).every((same) => same.toArray()[0] === true);
  const pool = candidates.rows.height > limit && isTiedAtEnd() ? numbered : candidates;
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

export const sort: Lowering<"sort", Table, CorrectionId> = (step, context) => {
  const { keys, limit } = step;
  const areAlike = keys.every(
    (key) => key.descending === keys[0]!.descending && key.nullsFirst === keys[0]!.nullsFirst,
  );
  if (!areAlike) return derive(step, (query) => sortMixed(query, step));
  const isStable = step.inputs[0].order !== "none" && context.corrects("stable-sort");
  return derive(step, (query) => {
    if (limit === null) return sortAlike(query, keys, isStable);
    return isStable ? stableTop(query, keys, limit) : head(sortAlike(query, keys, false), limit);
  });
};
