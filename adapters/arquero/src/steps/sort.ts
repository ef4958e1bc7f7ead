import type { Lowering } from "@isoframe/standard/contract/contract";
import type { SortKey } from "@isoframe/standard/plan/plan";
import type { ColumnTable } from "arquero";
import { prefersOneKey, topSampleSize } from "../choices.ts";
import { ASTRAL, codePointKey } from "../library/code-points.ts";
import { magnitude } from "../library/column.ts";
import type { ArqueroContext, CorrectionId } from "../corrections.ts";
import { library } from "../library/binding.ts";
import { pickRows, type Relation } from "../library/relation.ts";
import { ArqueroScope, type Value } from "../library/scope.ts";
import { mayMatch } from "../library/value.ts";

/** A column's name, bare or wrapped by `desc`. */
export type OrderKey = string | { toString(): string };

/** Arquero's own order is null, then NaN, then the other values. These keys amend that. */
function valuesToSortBy(scope: ArqueroScope, key: SortKey, context: ArqueroContext): Value[] {
  const { column, descending, nullsFirst } = key;
  const given = scope.column(column.name);
  const { code } = given;
  const byCodePoint =
    column.dtype === "string" && mayMatch(given, ASTRAL) && context.corrects("code-point-order");
  const value = byCodePoint ? codePointKey(given) : given;
  const raisesNull = given.nullable && nullsFirst === descending && context.corrects("null-order");
  const raisesNaN = given.nan && context.corrects("nan-order");
  if (!raisesNull && !raisesNaN) return [value];

  const tiers = (ofNull: string, ofNaN: string, other: string): Value =>
    scope.local(
      `${code} == null ? ${raisesNull ? "" : "-"}${ofNull} : ` +
        `${code} != ${code} ? ${raisesNaN ? "" : "-"}${ofNaN} : ${other}`,
      false,
    );
  return column.dtype !== "string" && prefersOneKey(magnitude(given))
    ? [tiers("Infinity", `${Number.MAX_VALUE}`, `+${code}`)]
    : [tiers("2", "1", "0"), value];
}

/** Arguments for `orderby`, on the scope's table. */
export function orderKeys(
  scope: ArqueroScope,
  keys: readonly SortKey[],
  context: ArqueroContext,
): OrderKey[] {
  return keys.flatMap((key) =>
    valuesToSortBy(scope, key, context).map((value) => {
      const name = scope.nameOf(scope.derive(value));
      return key.descending ? library.desc(name) : name;
    }),
  );
}

/**
 * Filters out most of the rows that cannot be among the first `limit`: those whose first key comes
 * after that of the last row to be kept from a sample.
 */
function contenders(table: ColumnTable, key: OrderKey, limit: number): ColumnTable {
  const size = topSampleSize(limit, table.numRows());
  if (size === undefined) return table;
  const name = `${key}`;
  const bound: unknown = table
    .slice(0, size)
    .orderby(key)
    .get(name, limit - 1);
  if (bound == null) return table;
  const after = typeof key === "string" ? ">" : "<";
  const bounded = table.params({ bound }) as ColumnTable;
  return bounded.filter(`(d, $) => d.${name} == null || !(d.${name} ${after} $.bound)`);
}

export const sort: Lowering<"sort", Relation, CorrectionId> =
  ({ keys, limit }, context) =>
  (input) => {
    const scope = new ArqueroScope(input);
    const order = orderKeys(scope, keys, context);
    if (limit !== null) context.composes();
    const candidates = limit === null ? scope.table() : contenders(scope.table(), order[0]!, limit);
    const rows = candidates
      .orderby(order)
      .indices()
      .subarray(0, limit ?? undefined);
    return pickRows(input, rows);
  };
