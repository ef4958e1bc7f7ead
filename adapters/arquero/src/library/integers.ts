/** Integer arithmetic without a width: on numbers while those are exact, and else on bigints. */
import { INTEGER_RANGES, type IntegerDtype } from "@isoframe/standard/dtypes/dtype";
import { type Facts, isSafe, magnitude } from "./column.ts";
import type { ArqueroContext } from "../corrections.ts";
import { computed, type Value } from "./scope.ts";
import { alike, toBigint } from "./value.ts";

export type Operator = "+" | "-" | "*";
type Range = Pick<Facts, "low" | "high">;

export function rangeOf(operator: Operator, a: Range, b: Range): Range {
  if (operator === "+") return { low: a.low + b.low, high: a.high + b.high };
  if (operator === "-") return { low: a.low - b.high, high: a.high - b.low };
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  return { low: Math.min(...corners), high: Math.max(...corners) };
}

export function fits({ low, high }: Range, dtype: IntegerDtype): boolean {
  const [min, max] = INTEGER_RANGES[dtype];
  return low >= min && high <= max;
}

/** Turns -0 into 0, where a negative operand could have made one. */
export function withoutNegativeZero(
  value: Value,
  args: readonly Value[],
  context: ArqueroContext,
): Value {
  const isNeeded = !value.big && args.some(({ low }) => low < 0);
  return isNeeded && context.corrects("integer-zero")
    ? computed([value], `${value.code} + 0`, value)
    : value;
}

export function exactly(operator: Operator, a: Value, b: Value, context: ArqueroContext): Value {
  const range = rangeOf(operator, a, b);
  const big = a.big || b.big || (!isSafe(range) && context.corrects("exact-integers"));
  const [x, y] = big ? [toBigint(a), toBigint(b)] : [a, b];
  const result = computed([x, y], `${x.code} ${operator} ${y.code}`, { ...range, big });
  return operator === "*" ? withoutNegativeZero(result, [a, b], context) : result;
}

/** Code that wraps an exact integer into the dtype's range. */
export function wrapCode(code: string, dtype: IntegerDtype, big: boolean): string {
  const [min, max] = INTEGER_RANGES[dtype];
  if (big) return `((${code} + ${-min}n) & ${max - min}n) - ${-min}n`;
  const shift = Math.clz32(Number(max - min));
  return `${code} << ${shift} ${min < 0 ? ">>" : ">>>"} ${shift}`;
}

export function wrapped(value: Value, dtype: IntegerDtype, context: ArqueroContext): Value {
  if (fits(value, dtype) || !context.corrects("integer-overflow")) return value;
  const [low, high] = INTEGER_RANGES[dtype].map(Number) as [number, number];
  // Only uint64 can be left by a safe number, and what that wraps to is not safe.
  const wide = isSafe({ low, high }) ? value : toBigint(value);
  return computed([wide], wrapCode(wide.code, dtype, wide.big), { big: wide.big, low, high });
}

/** Whether truncation, which is what `%` and the division of bigints do, differs from flooring. */
function needsFlooring(a: Value, b: Value, context: ArqueroContext): boolean {
  return (a.low < 0 || b.low < 0) && context.corrects("floored-division");
}

export function floorDivide(a: Value, b: Value, context: ArqueroContext): Value {
  const { scope } = a;
  const args = alike([a, b] as const);
  const [x, y] = args;
  if (!x.big) {
    const high = magnitude(a);
    const range =
      b.low > 0
        ? { low: Math.floor(Math.min(0, a.low / b.low)), high: Math.floor(high / b.low) }
        : { low: -high, high };
    const quotient = computed(args, `op.floor(${x.code} / ${y.code})`, range);
    return withoutNegativeZero(quotient, [b], context);
  }
  if (!needsFlooring(a, b, context)) return computed(args, `${x.code} / ${y.code}`, x);
  const shared = args.map((arg) => scope.share(arg));
  const [p, q] = shared.map(({ code }) => code);
  return computed(shared, `${p} / ${q} - (${p} % ${q} && ${p} < 0 != ${q} < 0 ? 1n : 0n)`, x);
}

/** Also right for floats. */
export function modulo(a: Value, b: Value, context: ArqueroContext): Value {
  const { scope } = a;
  const [x, given] = alike([a, b] as const);
  const y = scope.share(given);
  const traits = { big: x.big, low: Math.min(0, b.low), high: Math.max(0, b.high) };
  const remainder = computed([x, y], `${x.code} % ${y.code}`, traits);
  if (!needsFlooring(a, b, context)) return remainder;
  const shared = scope.share(remainder);
  const { code } = shared;
  const signsDiffer = `${code} && ${code} < 0 != ${y.code} < 0`;
  return computed([shared], `${signsDiffer} ? ${code} + ${y.code} : ${code}`, traits);
}
