/** Questions about an expression or a step that need no data. */
import { checkArguments } from "../basics/signature.ts";
import { isInteger } from "../dtypes/dtype.ts";
import { castAlwaysSucceeds } from "../dtypes/promotion.ts";
import { ShapeError, show } from "../basics/errors.ts";
import type { AnyFunctionName, Call, ColumnReference, Expression } from "./expression.ts";
import type { SliceStep, Step } from "./plan.ts";

/** Every node of the expression, operands before their function. */
export function subexpressions(expression: Expression, found: Expression[] = []): Expression[] {
  if (expression.kind === "call") for (const arg of expression.args) subexpressions(arg, found);
  found.push(expression);
  return found;
}

export function columnsIn(expression: Expression): ColumnReference[] {
  return subexpressions(expression).filter((part) => part.kind === "column");
}

/** For a message about a value of the expression: the first column that it reads, if any. */
export function originOf(expression: Expression): string {
  const [column] = columnsIn(expression);
  return column === undefined ? "" : ` from column ${show(column.name)}`;
}

export function callsIn(expression: Expression): Call[] {
  return subexpressions(expression).filter((part) => part.kind === "call");
}

/** Whether the expression reads no column and no variable, except perhaps within its lambdas. */
export function mayBeConstant(expression: Expression): boolean {
  if (expression.kind !== "call") return expression.kind === "literal";
  if (expression.fn === "variable") return false;
  return expression.fn === "lambda" || expression.args.every(mayBeConstant);
}

export function renameColumns(
  expression: Expression,
  rename: (name: string) => string,
): Expression {
  if (expression.kind === "literal") return expression;
  if (expression.kind === "column") return { ...expression, name: rename(expression.name) };
  return { ...expression, args: expression.args.map((arg) => renameColumns(arg, rename)) };
}

const OVERFLOWING: readonly AnyFunctionName[] = [
  "add",
  "sub",
  "mul",
  "floorDiv",
  "mod",
  "pow",
  "neg",
  "abs",
  "listSum",
];

/** Whether some row could make the expression throw, so that it matters which rows it sees. */
export function mayThrow(expression: Expression): boolean {
  return callsIn(expression).some((call) => {
    if (call.fn === "cast") return !castAlwaysSucceeds(call.args[0]!.dtype, call.dtype);
    if (call.fn === "listZip" || call.fn === "listCombinations") return true;
    return call.fn === "truncate" || (isInteger(call.dtype) && OVERFLOWING.includes(call.fn));
  });
}

/** The length of a zip. Only in a deserialized plan can its inputs differ. */
export function zippedLength(left: number, right: number): number {
  if (left === right) return left;
  throw new ShapeError(`${left} rows cannot be matched by position with ${right}.`);
}

/** Resolves a slice against a row count: the rows are `first + i * step` for `i` below `count`. */
export function resolveSlice(
  slice: Pick<SliceStep, "start" | "stop" | "step">,
  length: number,
): { first: number; count: number } {
  checkArguments("resolveSlice(slice, length)", arguments);
  const { start, stop, step } = slice;
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (bound: number): number =>
    Math.min(highest, Math.max(lowest, bound < 0 ? bound + length : bound));
  const first = start === null ? (step > 0 ? lowest : highest) : clamp(start);
  const end = stop === null ? (step > 0 ? highest : lowest) : clamp(stop);
  return { first, count: Math.max(0, Math.ceil((end - first) / step)) };
}

/** Every call in the expressions of a step. */
export function callsOfStep(step: Step): Call[] {
  if (step.kind === "assign") return step.columns.flatMap(({ expression }) => callsIn(expression));
  return step.kind === "filter" ? callsIn(step.predicate) : [];
}
