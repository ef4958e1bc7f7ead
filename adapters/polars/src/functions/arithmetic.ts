import { isFloat, isUnsigned } from "@isoframe/standard/dtypes/dtype";
import type { ArithmeticFunctions, Call } from "@isoframe/standard/plan/expression";
import { columnsIn } from "@isoframe/standard/plan/inspect";
import type { PolarsContext } from "../corrections.ts";
import { dialect } from "../library/binding.ts";
import { type Expr, ofColumns, when } from "../library/expr.ts";
import { float, integer, literal } from "../library/literals.ts";
import { polarsType } from "../library/types.ts";
import { constantOf, type Family } from "./lowerings.ts";

/** The value written out for every row, where Polars might hold it as one constant. */
function spread(value: Expr): Expr {
  return ofColumns([value], (column) => column.call("ToPhysical"));
}

function hasExactReciprocal(value: unknown): boolean {
  if (typeof value !== "number") return false;
  const exponent = Math.round(Math.log2(Math.abs(value)));
  return Math.abs(exponent) < 100 && 2 ** exponent === Math.abs(value);
}

function divide(a: Expr, b: Expr, call: Call, context: PolarsContext): Expr {
  if (hasExactReciprocal(constantOf(call.args[1])) || !context.corrects("exact-division"))
    return a.div(b);
  return a.div(spread(b));
}

function integerDivisor(b: Expr, call: Call, context: PolarsContext): Expr {
  if (!dialect().foldsZeroDivisor) return b;
  const mayFoldZero = columnsIn(call).length === 0 && Number(constantOf(call.args[1]) ?? 0) === 0;
  return mayFoldZero && context.corrects("constant-zero-divisor") ? spread(b) : b;
}

function power(base: Expr, exponent: Expr): Expr {
  return base.call({ Pow: "Generic" }, exponent);
}

/** Polars takes exponents from 0 to 2^32 - 1, and refuses a null that stands alone. */
function integerPower(base: Expr, exponent: Expr, call: Call, context: PolarsContext): Expr {
  const constant = Number(constantOf(call.args[1]) ?? -1);
  if ((constant >= 0 && constant < 2 ** 32) || !context.corrects("integer-power"))
    return power(base, exponent);
  const count = (value: number): Expr => integer(value, "UInt64");
  const natural = exponent.cast("UInt64");
  const filled = natural.fillNull(count(0));
  let result = power(base, filled.mod(count(2 ** 32)).cast("UInt32"));
  if (call.dtype === "int64" || call.dtype === "uint64") {
    context.composes();
    const step = integer(2 ** 16, "UInt32");
    const high = filled.floorDiv(count(2 ** 32)).cast("UInt32");
    result = result.mul(power(power(power(base, step), step), high));
  }
  return when(natural.isNotNull(), result);
}

/** For a lone exponent Polars takes a square root or multiplies, and refuses a null. */
function floatPower(base: Expr, exponent: Expr, call: Call, context: PolarsContext): Expr {
  if (constantOf(call.args[1]) === 2 || !context.corrects("float-power"))
    return power(base, exponent);
  const [x, y] = [base.cast("Float64"), exponent.cast("Float64")];
  const isRootOfInfinity = x.eq(float(-Infinity)).and(y.eq(float(0.5)));
  const result = power(
    spread(when(isRootOfInfinity, float(Infinity), x)),
    spread(y.fillNull(float(1))),
  );
  return when(y.isNotNull(), result).cast(polarsType(call.dtype));
}

export const arithmetic: Family<ArithmeticFunctions> = {
  add: ([a, b]) => a!.add(b!),
  sub: ([a, b]) => a!.sub(b!),
  mul: ([a, b]) => a!.mul(b!),
  div: ([a, b], call, context) => divide(a!, b!, call, context),
  floorDiv([a, b], call, context) {
    if (!isFloat(call.dtype)) return a!.floorDiv(integerDivisor(b!, call, context));
    context.composes();
    return divide(a!, b!, call, context).call("Floor");
  },
  mod([a, b], call, context) {
    if (!isFloat(call.dtype)) return a!.mod(integerDivisor(b!, call, context));
    if (context.corrects("float-mod")) context.emulate("Polars has no exact remainder of floats");
    return a!.mod(b!);
  },
  pow: ([a, b], call, context) =>
    (isFloat(call.dtype) ? floatPower : integerPower)(a!, b!, call, context),
  neg([a], { dtype }, context) {
    if (!isUnsigned(dtype)) return a!.call("Negate");
    context.composes();
    return literal(0, dtype).sub(a!);
  },
  abs: ([a]) => a!.abs(),
};
