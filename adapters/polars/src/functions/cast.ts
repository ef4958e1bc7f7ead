import { FLOAT_TEXT, INTEGER_TEXT, PLAIN_FLOAT_LIMIT } from "@isoframe/standard/data/text-forms";
import { isFloat, isInteger, isTemporal } from "@isoframe/standard/dtypes/dtype";
import { castAlwaysSucceeds } from "@isoframe/standard/dtypes/promotion";
import type { Call, CastFunctions } from "@isoframe/standard/plan/expression";
import type { PolarsContext } from "../corrections.ts";
import { type Expr, when } from "../library/expr.ts";
import { float, integer, text } from "../library/literals.ts";
import { polarsType } from "../library/types.ts";
import { CastChecks } from "./cast-errors.ts";
import { castTime, parseTime } from "./cast-time.ts";
import type { Family } from "./lowerings.ts";
import { concatenate, extract, matches, replaceFirst } from "./strings.ts";

/** Polars finds the same digits as JS, but writes an exponent from 1e16 up and from 1e-6 down. */
function floatToText(value: Expr): Expr {
  const written = value.cast("String");
  const digits = replaceFirst(written, String.raw`^-?([0-9])\.?([0-9]*)e.*$`, "${1}${2}");
  const width = extract(written, String.raw`e\+([0-9]+)$`)
    .cast("UInt64")
    .add(integer(1, "UInt64"));
  const sign = when(value.lt(float(0)), text("-"), text(""));
  const large = concatenate(sign, digits.str({ PadEnd: { fill_char: "0" } }, width));
  const small = replaceFirst(written, String.raw`([0-9])\.?([0-9]*)e-6$`, "0.00000${1}${2}");
  const plain = replaceFirst(replaceFirst(small, String.raw`\.0$`, ""), "inf$", "Infinity");
  const isLarge = value
    .abs()
    .gtEq(float(1e16))
    .and(value.abs().lt(float(PLAIN_FLOAT_LIMIT)));
  return when(value.eq(float(0)), text("0"), when(isLarge, large, plain));
}

function toSingle(double: Expr, checks: CastChecks): Expr {
  const rounded = double.cast("Float32");
  return checks.overflowing(rounded, rounded.isInfinite().and(double.isFinite()));
}

function parseNumber(value: Expr, call: Call, context: PolarsContext): Expr {
  const type = polarsType(call.dtype);
  if (!context.corrects("number-syntax")) return value.cast(type, true);
  const checks = new CastChecks(value, call);
  if (isFloat(call.dtype)) {
    const isRefused = matches(value, FLOAT_TEXT).not();
    const number = checks.invalid(value.cast("Float64"), isRefused, "it is not a number");
    return call.dtype === "float32" ? toSingle(number, checks) : number;
  }
  const whole = checks.invalid(value, matches(value, INTEGER_TEXT).not(), "it is not an integer");
  // An unsigned type would not take "-0".
  return checks.narrow(checks.narrow(whole, "Int128"), type);
}

function narrowNumber(value: Expr, call: Call, context: PolarsContext): Expr {
  const type = polarsType(call.dtype);
  if (!context.corrects("checked-cast")) return value.cast(type, true);
  const checks = new CastChecks(value, call);
  if (isInteger(call.args[0]!.dtype)) return checks.narrow(value, type);
  if (isInteger(call.dtype))
    return checks.narrow(checks.invalid(value, value.isFinite().not(), "it is not finite"), type);
  return toSingle(value, checks);
}

export const cast: Family<CastFunctions> = {
  cast([operand], call, context) {
    const value = operand!;
    const [from, to] = [call.args[0]!.dtype, call.dtype];
    // A decimal may be held as its text, and the way through text rounds only once.
    if (from === "unknown") {
      context.composes();
      return value.cast("String").cast("Float64");
    }
    if (from === "string") return (isTemporal(to) ? parseTime : parseNumber)(value, call, context);
    if (isTemporal(from) && isTemporal(to)) return castTime(value, call, context);
    if (to === "string" && isFloat(from) && context.corrects("float-text"))
      return floatToText(value.cast("Float64"));
    if (isTemporal(from) || isTemporal(to) || castAlwaysSucceeds(from, to))
      return value.cast(polarsType(to));
    return narrowNumber(value, call, context);
  },
};
