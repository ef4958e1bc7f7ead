import type { Lowering } from "@isoframe/standard/backend/contract";
import type { SortKey } from "@isoframe/standard/plan/plan";
import { desc } from "arquero";
import { ASTRAL, codePointKey } from "./code-points.ts";
import { magnitude } from "./column.ts";
import type { CorrectionId } from "./corrections.ts";
import { moveRows, type Relation } from "./relation.ts";
import { Scope } from "./scope.ts";
import { type ArqueroContext, mayMatch, type Value } from "./value.ts";

/** Arquero's own order is null, then NaN, then the other values. These keys amend that. */
function valuesToSortBy(scope: Scope, key: SortKey, context: ArqueroContext): Value[] {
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
  // One key sorts faster than two, and serves wherever there is room beyond the values.
  return column.dtype !== "string" && magnitude(given) < Number.MAX_VALUE
    ? [tiers("Infinity", `${Number.MAX_VALUE}`, `+${code}`)]
    : [tiers("2", "1", "0"), value];
}

/** Arguments for `orderby`, on the scope's table. */
export function orderKeys(
  scope: Scope,
  keys: readonly SortKey[],
  context: ArqueroContext,
): (string | object)[] {
  return keys.flatMap((key) =>
    valuesToSortBy(scope, key, context).map((value) => {
      const name = scope.nameOf(scope.derive(value));
      return key.descending ? (desc(name) as object) : name;
    }),
  );
}

export const sort: Lowering<"sort", Relation, CorrectionId> =
  ({ keys, limit }, context) =>
  (input) => {
    const scope = new Scope(input);
    const order = orderKeys(scope, keys, context);
    const rows = scope.table().orderby(order).indices();
    return moveRows(input, (table) => table.reify(rows.subarray(0, limit ?? undefined) as never));
  };
