/** Sums and products of the values so far. The last of them is the reduction. */
import type { Dtype } from "@isoframe/standard";
import { ANY_VALUE, around, type Cell } from "../values/cells.ts";
import { holds, isFloat } from "../values/dtypes.ts";
import { wrapped } from "../functions/elementwise.ts";
import { magnitude, overOneDenominator, toDouble } from "../values/exact.ts";
import type { World } from "../values/model.ts";
import { precisionOf, productError, sumError } from "../values/tolerances.ts";

export type Amount = number | bigint;

/** `dtype` is that of the result. The first entry is the total of no values. */
export type Totals = (values: readonly Amount[], dtype: Dtype, world: World) => Cell[];

function wholeSums(values: readonly Amount[], dtype: Dtype, world: World): Cell[] {
  let [gains, losses] = [0n, 0n];
  const sums = [0n, ...values.map(BigInt)].map((value) => {
    if (value < 0n) losses += value;
    else gains += value;
    return wrapped(gains + losses, dtype, world);
  });
  // Some order adds all the values of one sign first.
  if (!holds(dtype, gains) || !holds(dtype, losses)) world.permitted.add("OverflowError");
  return sums;
}

function floatSums(values: readonly number[], dtype: Dtype): Cell[] {
  const precision = precisionOf(dtype);
  const finite = values.map((value) => (Number.isFinite(value) ? value : 0));
  const { numerators, denominator } = overOneDenominator(finite);
  let [sum, size, unbounded] = [0n, 0n, 0];
  const sums = values.map((value, at): Cell => {
    sum += numerators[at]!;
    size += magnitude(numerators[at]!);
    if (!Number.isFinite(value)) unbounded += value;
    if (Number.isNaN(unbounded)) return NaN;
    if (at === 0) return value;
    const sizeAsDouble = toDouble(size, denominator);
    if (sizeAsDouble > precision.largest / 2) return ANY_VALUE;
    if (unbounded !== 0) return unbounded;
    // No order of adding has anything to round, so later steps may depend on this sum.
    if (Number(size) <= 1 / precision.epsilon && denominator < 2n ** 64n)
      return Number(sum) / Number(denominator);
    return around(toDouble(sum, denominator), sumError(at + 1, sizeAsDouble, precision));
  });
  return [0, ...sums];
}

export const runningSums: Totals = (values, dtype, world) =>
  isFloat(dtype) ? floatSums(values as number[], dtype) : wholeSums(values, dtype, world);

function wholeProducts(values: readonly Amount[], dtype: Dtype, world: World): Cell[] {
  let [product, size] = [1n, 1n];
  return [1n, ...values.map(BigInt)].map((value, count) => {
    product *= value;
    // Some order multiplies by a zero last, and by a negative value last but one.
    size *= value === 0n ? 1n : magnitude(value);
    if (count > 1 && !holds(dtype, size)) world.permitted.add("OverflowError");
    return wrapped(product, dtype, world);
  });
}

function floatProducts(values: readonly number[], dtype: Dtype): Cell[] {
  const precision = precisionOf(dtype);
  let [numerator, denominator, large, small, special] = [1n, 1n, 1, 1, 1];
  const products = values.map((value, at): Cell => {
    const isOrdinary = value !== 0 && Number.isFinite(value);
    special *= isOrdinary ? Math.sign(value) : value;
    if (isOrdinary) {
      const fraction = overOneDenominator([value]);
      numerator *= fraction.numerators[0]!;
      denominator *= fraction.denominator;
      large *= Math.max(1, Math.abs(value));
      small *= Math.min(1, Math.abs(value));
    }
    if (at === 0 || Number.isNaN(special)) return at === 0 ? value : NaN;
    const underflows = small < (2 * precision.smallest) / precision.epsilon;
    if (large > precision.largest / 2 || underflows) return ANY_VALUE;
    if (Math.abs(special) !== 1) return special;
    const product = toDouble(numerator, denominator);
    return around(product, productError(at + 1, product, precision));
  });
  return [1, ...products];
}

export const runningProducts: Totals = (values, dtype, world) =>
  isFloat(dtype) ? floatProducts(values as number[], dtype) : wholeProducts(values, dtype, world);
