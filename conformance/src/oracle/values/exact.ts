/** Exact arithmetic. Every finite double is a whole number times a power of two. */

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const wasRoundedUp = dividend % divisor !== 0n && dividend < 0n !== divisor < 0n;
  return wasRoundedUp ? quotient - 1n : quotient;
}

export function floorModulo(dividend: bigint, divisor: bigint): bigint {
  return dividend - divisor * floorDivide(dividend, divisor);
}

export function magnitude(whole: bigint): bigint {
  return whole < 0n ? -whole : whole;
}

export function total(wholes: readonly bigint[]): bigint {
  return wholes.reduce((sum, whole) => sum + whole, 0n);
}

/** Finite numbers as fractions with one denominator, which is a power of two. */
export function overOneDenominator(values: readonly (number | bigint)[]): {
  numerators: bigint[];
  denominator: bigint;
} {
  const fractions = values.map((value) => {
    let [scaled, doublings] = [value, 0];
    while (typeof scaled === "number" && !Number.isInteger(scaled)) {
      scaled *= 2;
      doublings++;
    }
    return { numerator: BigInt(scaled), doublings };
  });
  const most = fractions.reduce((sofar, { doublings }) => Math.max(sofar, doublings), 0);
  return {
    numerators: fractions.map(({ numerator, doublings }) => numerator << BigInt(most - doublings)),
    denominator: 1n << BigInt(most),
  };
}

/** A fraction with a positive denominator as a double, to within one unit in the last place. */
export function toDouble(numerator: bigint, denominator: bigint): number {
  if (denominator === 1n) return Number(numerator);
  const size = (whole: bigint): number => 4 * magnitude(whole).toString(16).length;
  const shift = 72 - size(numerator) + size(denominator);
  const quotient =
    shift >= 0
      ? (numerator << BigInt(shift)) / denominator
      : numerator / (denominator << BigInt(-shift));
  // Two steps, because the power of two may itself be out of range.
  const half = Math.trunc(shift / 2);
  return quotient === 0n ? 0 : Number(quotient) * 2 ** -half * 2 ** (half - shift);
}
