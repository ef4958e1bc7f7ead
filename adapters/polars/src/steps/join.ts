import type { Lowering } from "@isoframe/standard/contract/contract";
import type { Field } from "@isoframe/standard/data/column-data";
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import { isStruct } from "@isoframe/standard/dtypes/nested";
import type { JoinStep } from "@isoframe/standard/plan/plan";
import type { CorrectionId, PolarsContext } from "../corrections.ts";
import { frameOf, joinFrames } from "../library/binding.ts";
import { col, type Expr } from "../library/expr.ts";
import { integer } from "../library/literals.ts";
import { columnOf, temporaryName } from "../library/names.ts";
import { holdsFor, type Query } from "../library/query.ts";
import { derive, type PolarsTable } from "../library/table.ts";
import { checkedBound } from "./join-size.ts";

const [LEFT_EXTRA, RIGHT_EXTRA] = [temporaryName("left"), temporaryName("right")];

/** With more keys than this, Polars can match rows whose keys hold a null. */
const MOST_NULL_SAFE_KEYS = 3;

function anyNull(keys: readonly Expr[]): Expr {
  const half = keys.length >> 1;
  return half === 0
    ? keys[0]!.isNull()
    : anyNull(keys.slice(0, half)).or(anyNull(keys.slice(half)));
}

/** Zero for a row with no null key. Each side has its own `mark` for the others, so none of them match. */
function nullMark(keys: readonly Expr[], mark: number): Expr {
  return anyNull(keys).cast("Int64").mul(integer(mark));
}

function mayBeStruct({ dtype, native }: Field): boolean {
  return isStruct(dtype) || (dtype === "unknown" && !!native?.type.includes("struct"));
}

function inOneChunk(query: Query): Query {
  return query.from(frameOf(query.rows.getColumns().map((series) => series.rechunk(false))));
}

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
    const fillsStructs = step.how === "left" && step.inputs[1].fields.some(mayBeStruct);
    const whole =
      fillsStructs && context.corrects("joined-null-structs") ? inOneChunk(theirs) : theirs;
    return ours.pipe((a, b) => joinFrames(a, b, on), [whole], mostRows);
  };
  const [leftOn, rightOn] = [step.leftOn.map(columnOf), step.rightOn.map(columnOf)];
  const withExtraKey = (ours: Expr, theirs: Expr): Query =>
    joinOn(
      left.withColumns([ours.alias(LEFT_EXTRA)]),
      right.withColumns([theirs.alias(RIGHT_EXTRA)]),
      [...leftOn, col(LEFT_EXTRA)],
      [...rightOn, col(RIGHT_EXTRA)],
    ).select(step.fields.map(columnOf));
  if (leftOn.length > MOST_NULL_SAFE_KEYS && context.corrects("many-null-keys"))
    return withExtraKey(nullMark(leftOn, 1), nullMark(rightOn, 2));
  const hasOneFloatKey = leftOn.length === 1 && isFloat(step.leftOn[0]!.dtype);
  const hasNanKey = hasOneFloatKey && holdsFor(right.rows, rightOn[0]!.isNan().any());
  if (!hasNanKey || !context.corrects("nan-join-keys")) return joinOn(left, right, leftOn, rightOn);
  // Polars merges one sorted key with `==`. It hashes two, and its hashing minds NaN.
  return withExtraKey(leftOn[0]!.isNan(), rightOn[0]!.isNan());
}

export const join: Lowering<"join", PolarsTable, CorrectionId> = (step, context) =>
  derive(step, (left, right) => joinQueries(step, left, right, context));
