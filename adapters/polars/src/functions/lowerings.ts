import type { FunctionLowerings } from "@isoframe/standard/contract/lower-expression";
import type { ExactValue } from "@isoframe/standard/data/column-data";
import type { AnyFunctionName, Expression } from "@isoframe/standard/plan/expression";
import type { CorrectionId } from "../corrections.ts";
import type { Expr } from "../library/expr.ts";

/** The lowering table of one family of functions. */
export type Family<Functions> = FunctionLowerings<
  Expr,
  CorrectionId,
  keyof Functions & AnyFunctionName
>;

/** The operand's value if it is a constant, which often shows that a correction is not needed. */
export function constantOf(operand: Expression | undefined): ExactValue | undefined {
  return operand?.kind === "literal" ? operand.value : undefined;
}
