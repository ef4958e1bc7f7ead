import type { Lowering } from "@isoframe/standard/backend/contract";
import { isFloat } from "@isoframe/standard/dtypes";
import type { JoinStep } from "@isoframe/standard/plan/plan";
import type { CorrectionId } from "../corrections.ts";
import { joinFrames } from "../library/binding.ts";
import { col, type Expr } from "../library/expr.ts";
import { columnOf, temporaryName } from "../library/names.ts";
import { holdsFor, type Query } from "../library/query.ts";
import { derive, type Table } from "../table.ts";

const [LEFT_NAN, RIGHT_NAN] = [temporaryName("left"), temporaryName("right")];

function joinOn(left: Query, right: Query, step: JoinStep, leftOn: Expr[], rightOn: Expr[]): Query {
  const on = {
    how: step.how === "outer" ? "full" : step.how,
    leftOn: leftOn.map((key) => key.inline()),
    rightOn: rightOn.map((key) => key.inline()),
  } as const;
  return left.pipe((a, b) => joinFrames(a, b, on), [right]);
}

export const join: Lowering<"join", Table, CorrectionId> = (step, context) => {
  const [leftOn, rightOn] = [step.leftOn.map(columnOf), step.rightOn.map(columnOf)];
  const hasOneFloatKey = leftOn.length === 1 && isFloat(step.leftOn[0]!.dtype);
  return derive(step, (left, right) => {
    const hasNanKey = hasOneFloatKey && holdsFor(right.rows, rightOn[0]!.isNan().any());
    if (!hasNanKey || !context.corrects("nan-join-keys"))
      return joinOn(left, right, step, leftOn, rightOn);
    // Polars merges one sorted key with `==`. It hashes two, and its hashing minds NaN.
    return joinOn(
      left.withColumns([leftOn[0]!.isNan().alias(LEFT_NAN)]),
      right.withColumns([rightOn[0]!.isNan().alias(RIGHT_NAN)]),
      step,
      [...leftOn, col(LEFT_NAN)],
      [...rightOn, col(RIGHT_NAN)],
    ).select(step.fields.map(columnOf));
  });
};
