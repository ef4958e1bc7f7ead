import type { Lowering } from "@isoframe/standard/backend/contract";
import { isFloat } from "@isoframe/standard/dtypes";
import type { JoinStep } from "@isoframe/standard/plan/plan";
import type { CorrectionId } from "../corrections.ts";
import { joinFrames } from "../library/binding.ts";
import { col, type Expr } from "../library/expr.ts";
import { columnOf, temporaryName } from "../library/names.ts";
import { holdsFor, type Query } from "../library/query.ts";
import { derive, type PolarsContext, type Table } from "../table.ts";
import { checkedBound } from "./join-size.ts";

const [LEFT_NAN, RIGHT_NAN] = [temporaryName("left"), temporaryName("right")];

export function joinQueries(
  step: JoinStep,
  left: Query,
  right: Query,
  context: PolarsContext,
): Query {
  const mostRows = checkedBound(step, left, right);
  const joinOn = (ours: Query, theirs: Query, leftOn: Expr[], rightOn: Expr[]): Query => {
    const on = {
      how: step.how === "outer" ? "full" : step.how,
      leftOn: leftOn.map((key) => key.inline()),
      rightOn: rightOn.map((key) => key.inline()),
    } as const;
    return ours.pipe((a, b) => joinFrames(a, b, on), [theirs], mostRows);
  };
  const [leftOn, rightOn] = [step.leftOn.map(columnOf), step.rightOn.map(columnOf)];
  const hasOneFloatKey = leftOn.length === 1 && isFloat(step.leftOn[0]!.dtype);
  const hasNanKey = hasOneFloatKey && holdsFor(right.rows, rightOn[0]!.isNan().any());
  if (!hasNanKey || !context.corrects("nan-join-keys")) return joinOn(left, right, leftOn, rightOn);
  // Polars merges one sorted key with `==`. It hashes two, and its hashing minds NaN.
  return joinOn(
    left.withColumns([leftOn[0]!.isNan().alias(LEFT_NAN)]),
    right.withColumns([rightOn[0]!.isNan().alias(RIGHT_NAN)]),
    [...leftOn, col(LEFT_NAN)],
    [...rightOn, col(RIGHT_NAN)],
  ).select(step.fields.map(columnOf));
}

export const join: Lowering<"join", Table, CorrectionId> = (step, context) =>
  derive(step, (left, right) => joinQueries(step, left, right, context));
