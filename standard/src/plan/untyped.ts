/** Which results are still untyped: those that can only repeat the nulls of an untyped column. */
import type { Field } from "../data/column-data.ts";
import type { Dtype } from "../dtypes/dtype.ts";
import type { Definition } from "./definitions/definition.ts";
import { REDUCTIONS } from "./definitions/reductions.ts";
import { ORDERED_FUNCTIONS } from "./definitions/windows.ts";
import type { Expression, WindowFunctionName } from "./expression.ts";
import { requireField } from "./fields.ts";

/** Whether each result of this function of many rows is one of its input's values. */
export function picksARow(fn: WindowFunctionName): boolean {
  const family: Readonly<Record<string, Definition>> =
    fn in REDUCTIONS ? REDUCTIONS : ORDERED_FUNCTIONS;
  return family[fn]!.result === "same";
}

/** Whether a call chooses among operands that are all untyped or null, and not all null. */
export function choosesUntyped<Operand extends { readonly kind: string; readonly value?: unknown }>(
  { fn, dtype, args }: { fn: string; dtype: Dtype; args: readonly Operand[] },
  isUntyped: (operand: Operand) => boolean,
): boolean {
  if (dtype !== "float64" || (fn !== "when" && fn !== "coalesce")) return false;
  const choices = args
    .slice(fn === "when" ? 1 : 0)
    .filter((operand) => operand.kind !== "literal" || operand.value !== null);
  return choices.length > 0 && choices.every(isUntyped);
}

const bareNulls = new WeakSet<Expression>();

/** A `null` that was written with no dtype, and has met none. */
export function bareNull(): Expression {
  const literal: Expression = { kind: "literal", dtype: "float64", value: null };
  bareNulls.add(literal);
  return literal;
}

export function isUntypedExpression(expression: Expression, fields: readonly Field[]): boolean {
  if (expression.kind === "column") return !!requireField(fields, expression.name).untyped;
  if (expression.kind === "literal") return bareNulls.has(expression);
  return choosesUntyped(expression, (operand) => isUntypedExpression(operand, fields));
}
