import type { Lowering } from "@isoframe/standard/backend/contract";
import { isFloat } from "@isoframe/standard/dtypes";
import type { ColumnReference } from "@isoframe/standard/plan/expression";
import type { CorrectionId } from "../corrections.ts";
import { joinFrames, type Json } from "../library/binding.ts";
import { type Expr, when } from "../library/expr.ts";
import { columnOf } from "../library/names.ts";
import { holdsFor } from "../library/query.ts";
import { derive, type Table } from "../table.ts";

/** Polars merges sorted numbers with `==`, but it hashes structs, and its hashing minds NaN. */
function asStruct(key: Expr): Expr {
  const struct = key.call("AsStruct").call({ StructExpr: { RenameFields: ["key"] } });
  return when(key.isNotNull(), struct);
}

export const join: Lowering<"join", Table, CorrectionId> = (step, context) => {
  const how = step.how === "outer" ? "full" : step.how;
  const onlyKey = step.rightOn.length === 1 ? step.rightOn[0]! : undefined;
  const mindsNan =
    onlyKey !== undefined && isFloat(onlyKey.dtype) && context.corrects("nan-join-keys");
  return derive(step, (left, right) => {
    const isWrapped = mindsNan && holdsFor(right.rows, columnOf(onlyKey).isNan().any());
    const keys = (side: readonly ColumnReference[]): Json[] =>
      side.map((key) => (isWrapped ? asStruct(columnOf(key)) : columnOf(key)).inline());
    const on = { how, leftOn: keys(step.leftOn), rightOn: keys(step.rightOn) } as const;
    return left.pipe((a, b) => joinFrames(a, b, on), [right]);
  });
};
