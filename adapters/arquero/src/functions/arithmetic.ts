import {
  type Dtype,
  type IntegerDtype,
  isBigintBacked,
  isInteger,
} from "@isoframe/standard/dtypes/dtype";
import type { ArithmeticFunctions } from "@isoframe/standard/plan/expression";
import { prefersFloatPower } from "../choices.ts";
import { isSafe, magnitude } from "../library/column.ts";
import type { ArqueroContext } from "../corrections.ts";
import {
  exactly,
  floorDivide,
  modulo,
  type Operator,
  rangeOf,
  withoutNegativeZero,
  wrapped,
} from "../library/integers.ts";
import { ANY_FLOAT, type Traits } from "../library/code.ts";
import { computed, type Value } from "../library/scope.ts";
import { propagatingNulls } from "../library/value.ts";

export function isFiniteValue(value: Value): boolean {
  return !value.nan && magnitude(value) < Infinity;
}

/** A float result, rounded to the dtype. */
export function floatResult(
  args: readonly Value[],
  code: string,
  dtype: Dtype,
  context: ArqueroContext,
  traits: Traits = ANY_FLOAT,
): Value {
  return dtype === "float32" && context.corrects("float32-rounding")
    ? computed(args, `op.fround(${code})`, ANY_FLOAT)
    : computed(args, code, traits);
}

function operate(
  operator: Operator,
  a: Value,
  b: Value,
  dtype: Dtype,
  context: ArqueroContext,
): Value {
  const range = rangeOf(operator, a, b);
  if (!isInteger(dtype)) {
    const traits = isFiniteValue(a) && isFiniteValue(b) ? range : ANY_FLOAT;
    return floatResult([a, b], `${a.code} ${operator} ${b.code}`, dtype, context, traits);
  }
  if (isBigintBacked(dtype) || isSafe(range)) {
    return wrapped(exactly(operator, a, b, context), dtype, context);
  }
  // A product of two 32-bit integers: its low 32 bits are summed from parts that a double holds.
  const [x, y] = [a.scope.share(a), a.scope.share(b)];
  let code = `${x.code} * ${y.code}`;
  if (context.corrects("exact-integers")) {
    context.composes();
    code = `(${x.code} * (${y.code} >> 16) << 16) + ${x.code} * (${y.code} & 65535)`;
  }
  return wrapped(computed([x, y], code), dtype, context);
}

/** An operand that is null where the operation has no integer result. */
function nullWhere(operand: Value, test: string, context: ArqueroContext): Value {
  if (!context.corrects("no-integer-result")) return operand;
  const shared = operand.scope.share(operand);
  return computed([shared], shared.code, shared, [`${shared.code} ${test}`]);
}

function divisor(value: Value, context: ArqueroContext): Value {
  return value.low > 0 || value.high < 0 ? value : nullWhere(value, "== 0", context);
}

function wrappedPower(base: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (; exponent > 0n; exponent >>= 1n) {
    if (exponent & 1n) result = BigInt.asIntN(64, result * base);
    base = BigInt.asIntN(64, base * base);
  }
  return result;
}

function integerPower(a: Value, b: Value, dtype: IntegerDtype, context: ArqueroContext): Value {
  // Arquero's power is one of floats, which is either rounded here or not used at all.
  context.composes();
  const exponent = b.low < 0 ? nullWhere(b, "< 0", context) : b;
  const high = Math.max(1, magnitude(a) ** Math.max(0, b.high));
  if ((prefersFloatPower(high) && !a.big && !b.big) || !context.corrects("exact-integers")) {
    const range = { low: a.low < 0 ? -high : 0, high };
    const code = `op.round(op.pow(${a.code}, ${exponent.code}))`;
    return wrapped(computed([a, exponent], code, range), dtype, context);
  }
  const big = isBigintBacked(dtype);
  const power = (base: number | bigint, times: number | bigint): number | bigint => {
    const result = wrappedPower(BigInt(base), BigInt(times));
    return big ? result : Number(BigInt.asIntN(32, result));
  };
  return wrapped(a.scope.escaped([a, exponent], power, big), dtype, context);
}

function floatPower(a: Value, b: Value, dtype: Dtype, context: ArqueroContext): Value {
  if (isFiniteValue(b) || !context.corrects("power-of-one")) {
    return floatResult([a, b], `op.pow(${a.code}, ${b.code})`, dtype, context);
  }
  const args = [a, b].map((arg) => a.scope.share(arg));
  const [x, y] = args.map(({ code }) => code);
  const isOne = `${x} == 1 || ${x} == -1 && op.abs(${y}) == Infinity`;
  return floatResult(args, `${isOne} ? 1 : op.pow(${x}, ${y})`, dtype, context);
}

function quotient(a: Value, b: Value, dtype: Dtype, context: ArqueroContext): Value {
  const least = Math.max(b.low, -b.high);
  const high = magnitude(a) / least;
  const isBounded = least > 0 && isFiniteValue(a) && isFiniteValue(b);
  const traits = isBounded ? { low: -high, high } : ANY_FLOAT;
  return floatResult([a, b], `${a.code} / ${b.code}`, dtype, context, traits);
}

export const arithmetic = propagatingNulls<keyof ArithmeticFunctions>({
  add: ([a, b], { dtype }, context) => operate("+", a!, b!, dtype, context),
  sub: ([a, b], { dtype }, context) => operate("-", a!, b!, dtype, context),
  mul: ([a, b], { dtype }, context) => operate("*", a!, b!, dtype, context),
  div: ([a, b], { dtype }, context) => quotient(a!, b!, dtype, context),
  floorDiv([a, b], { dtype }, context) {
    context.composes();
    if (isInteger(dtype)) {
      return wrapped(floorDivide(a!, divisor(b!, context), context), dtype, context);
    }
    const exact = quotient(a!, b!, dtype, context);
    return computed([exact], `op.floor(${exact.code})`, ANY_FLOAT);
  },
  mod([a, b], { dtype }, context) {
    if (isInteger(dtype)) {
      return withoutNegativeZero(modulo(a!, divisor(b!, context), context), [a!], context);
    }
    const exact = modulo(a!, b!, context);
    return floatResult([exact], exact.code, dtype, context);
  },
  pow: ([a, b], { dtype }, context) =>
    isInteger(dtype) ? integerPower(a!, b!, dtype, context) : floatPower(a!, b!, dtype, context),
  neg([a], { dtype }, context) {
    const { big, nan, low, high } = a!;
    const negated = computed([a!], `-${a!.code}`, { big, nan, low: -high, high: -low });
    if (!isInteger(dtype)) return negated;
    // The negative of 0 is -0, as its product with a negative number is.
    const signs = low <= 0 && high >= 0 ? [a!.scope.constant(-1)] : [];
    return wrapped(withoutNegativeZero(negated, signs, context), dtype, context);
  },
  abs([a], { dtype }, context) {
    if (a!.big) context.composes();
    const x = a!.big ? a!.scope.share(a!) : a!;
    const code = x.big ? `${x.code} < 0 ? -${x.code} : ${x.code}` : `op.abs(${x.code})`;
    const result = computed([x], code, { ...x, low: 0, high: magnitude(x) });
    return isInteger(dtype) ? wrapped(result, dtype, context) : result;
  },
});
