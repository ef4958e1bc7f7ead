/** How far a float result may lie from the exact one. Every other result must be equal. */
import type { Dtype } from "@isoframe/standard";
import { between, type Cell } from "./cells.ts";
import { roundTo } from "./dtypes.ts";

/** The units in the last place allowed to `pow` and the transcendental functions. */
const ULPS = 8;

export interface Precision {
  /** The gap between 1 and the next float. */
  readonly epsilon: number;
  readonly smallest: number;
  readonly largest: number;
}

export const DOUBLE: Precision = {
  epsilon: Number.EPSILON,
  smallest: Number.MIN_VALUE,
  largest: Number.MAX_VALUE,
};
const SINGLE: Precision = { epsilon: 2 ** -23, smallest: 2 ** -149, largest: 2 ** 128 - 2 ** 104 };

export function precisionOf(dtype: Dtype): Precision {
  return dtype === "float32" ? SINGLE : DOUBLE;
}

export function withinUlps(value: number, dtype: Dtype): Cell {
  if (!Number.isFinite(value)) return value;
  const { epsilon, smallest } = precisionOf(dtype);
  const error = ULPS * Math.max(epsilon * Math.abs(value), smallest);
  return between(roundTo(dtype, value - error), roundTo(dtype, value + error));
}

/** `size` is the sum of the absolute values. */
export function sumError(count: number, size: number, { epsilon }: Precision): number {
  return count * epsilon * size;
}

export function productError(count: number, product: number, { epsilon }: Precision): number {
  return count * epsilon * Math.abs(product);
}

/** `largest` is the greatest absolute value. */
export function meanError(count: number, largest: number): number {
  return (count + 2) * (DOUBLE.epsilon * largest + DOUBLE.smallest);
}

/** Between the neighbours `low` and `high`. */
export function quantileError(count: number, low: number, high: number): number {
  return meanError(count, Math.max(Math.abs(low), Math.abs(high))) * 2;
}

/**
 * The error in `deviations`, the sum of the squared distances from the mean, where `squares` is
 * the sum of the squared values. Two passes and Welford's method stay within it; subtracting the
 * squared sum from `squares` has an error near `epsilon * squares`, and does not.
 */
export function deviationsError(count: number, deviations: number, squares: number): number {
  const relative = 2 * (count + 2) * DOUBLE.epsilon;
  const firstOrder = relative * Math.sqrt(deviations) * Math.sqrt(squares);
  return firstOrder + relative ** 2 * squares + 4 * (count + 2) * DOUBLE.smallest;
}
