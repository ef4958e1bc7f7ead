import { checkArguments } from "../basics/signature.ts";
import type {
  AnyFunctionName,
  Call,
  ColumnReference,
  Expression,
  FunctionName,
  Literal,
} from "../plan/expression.ts";
import type { Context } from "./contract.ts";

/** A lowering for each of `Names`, given its operands already lowered. */
export type FunctionLowerings<
  Lowered,
  CorrectionId extends string = string,
  Names extends AnyFunctionName = FunctionName,
> = {
  readonly [Name in Names]: (
    args: readonly Lowered[],
    call: Call<Name>,
    context: Context<CorrectionId>,
  ) => Lowered;
};

export interface ExpressionLowering<Lowered, CorrectionId extends string = string> {
  column(column: ColumnReference, context: Context<CorrectionId>): Lowered;
  literal(literal: Literal, context: Context<CorrectionId>): Lowered;
  /** A function that is left out makes its step emulated. */
  readonly functions: Partial<FunctionLowerings<Lowered, CorrectionId, AnyFunctionName>>;
}

/** Translates an expression from the leaves up, giving each function its own context. */
export function lowerExpression<Lowered, CorrectionId extends string>(
  expression: Expression,
  lowering: ExpressionLowering<Lowered, CorrectionId>,
  context: Context<CorrectionId>,
): Lowered {
  checkArguments("lowerExpression(expression, lowering, context)", arguments);
  if (expression.kind === "column") return lowering.column(expression, context);
  if (expression.kind === "literal") return lowering.literal(expression, context);
  const own = context.within(expression);
  const lower = lowering.functions[expression.fn] ?? own.emulate(`no ${expression.fn} function`);
  const args = expression.args.map((arg) => lowerExpression(arg, lowering, context));
  return lower(args, expression as never, own);
}
