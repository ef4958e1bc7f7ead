import { packColumn } from "@isoframe/standard/data/column-data";
import { isFloat, isInteger } from "@isoframe/standard/dtypes/dtype";
import type { Call, ComparisonFunctions, Expression } from "@isoframe/standard/plan/expression";
import { mayBeConstant } from "@isoframe/standard/plan/inspect";
import type { PolarsContext } from "../corrections.ts";
import { toSeries } from "../data/load.ts";
import { type Expr, when } from "../library/expr.ts";
import { seriesLiteral } from "../library/literals.ts";
import type { Family } from "./lowerings.ts";

function mayBeNan(operand: Expression): boolean {
  if (!isFloat(operand.dtype)) return false;
  if (operand.kind === "literal") return Number.isNaN(operand.value);
  return !(operand.kind === "call" && operand.fn === "cast" && isInteger(operand.args[0]!.dtype));
}

const MIRRORED = { eq: "eq", neq: "neq", lt: "gt", ltEq: "gtEq", gt: "lt", gtEq: "ltEq" } as const;

/**
 * To Polars NaN is the greatest number, so `a > b` is wrong only where `a` is NaN. `suspect` is the
 * position of that operand.
 */
function compare(
  operator: keyof typeof MIRRORED,
  suspect: 0 | 1,
): (args: readonly Expr[], call: Call, context: PolarsContext) => Expr {
  return (args, call, context) => {
    // Polars stores a repeated value once, and then takes the length of the left operand.
    const isConstantFirst = mayBeConstant(call.args[0]!) && !mayBeConstant(call.args[1]!);
    const result =
      isConstantFirst && context.corrects("constant-comparison")
        ? args[1]![MIRRORED[operator]](args[0]!)
        : args[0]![operator](args[1]!);
    const isEquality = operator === "eq" || operator === "neq";
    const mayBeWrong = isEquality ? call.args.every(mayBeNan) : mayBeNan(call.args[suspect]!);
    if (!mayBeWrong || !context.corrects("nan-comparison")) return result;
    const value = args[suspect]!;
    const corrected = operator === "neq" ? result.or(value.isNan()) : result.and(value.isNotNan());
    // Kleene logic gives an answer for a NaN beside a null.
    const other = call.args[1 - suspect]!;
    if (other.kind === "literal" && other.value !== null) return corrected;
    return when(args[1 - suspect]!.isNotNull(), corrected);
  };
}

export const comparison: Family<ComparisonFunctions> = {
  eq: compare("eq", 0),
  ne: compare("neq", 0),
  lt: compare("lt", 1),
  le: compare("ltEq", 1),
  gt: compare("gt", 0),
  ge: compare("gtEq", 0),
  isIn([value], { args, options }) {
    const values = toSeries(packColumn(args[0]!.dtype, options.values), "the values of isIn");
    const list = seriesLiteral(values).implode();
    return value!.call({ Boolean: { IsIn: { nulls_equal: true } } }, list);
  },
};
