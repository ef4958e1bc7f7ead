/**
 * Comparisons of a column of numbers with one value, which is what most filters are. Each is a test
 * for a closed interval, done eight rows at a time straight into bits.
 */
import type { Numbers } from "../column/lanes.ts";
import { allNull } from "../column/null-mask.ts";

/** The least double above `value`; NaN, which bounds nothing, if there is none. */
export function nextAbove(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  if (!(value < Infinity)) return NaN;
  const float = Float64Array.of(value);
  new BigInt64Array(float.buffer)[0]! += value > 0 ? 1n : -1n;
  return float[0]!;
}

const float = (value: number, low: number, high: number): number =>
  +(value >= low) & +(value <= high);

function floatsWithin(bits: Uint8Array, values: Float64Array, low: number, high: number): void {
  for (let row = 0; row + 8 <= values.length; row += 8) {
    bits[row >>> 3] =
      float(values[row]!, low, high) |
      (float(values[row + 1]!, low, high) << 1) |
      (float(values[row + 2]!, low, high) << 2) |
      (float(values[row + 3]!, low, high) << 3) |
      (float(values[row + 4]!, low, high) << 4) |
      (float(values[row + 5]!, low, high) << 5) |
      (float(values[row + 6]!, low, high) << 6) |
      (float(values[row + 7]!, low, high) << 7);
  }
}

/** Below `least` the distance wraps around, so one unsigned comparison checks both ends. */
const integer = (value: number, least: number, width: number): number =>
  +((value - least) >>> 0 <= width >>> 0);

function integersWithin(bits: Uint8Array, values: Int32Array, low: number, high: number): void {
  const [first, last] = [
    Math.max(Math.ceil(low), -(2 ** 31)),
    Math.min(Math.floor(high), 2 ** 31 - 1),
  ];
  if (first > last) return;
  const least = first | 0;
  const width = (last - first) | 0;
  for (let row = 0; row + 8 <= values.length; row += 8) {
    bits[row >>> 3] =
      integer(values[row]!, least, width) |
      (integer(values[row + 1]!, least, width) << 1) |
      (integer(values[row + 2]!, least, width) << 2) |
      (integer(values[row + 3]!, least, width) << 3) |
      (integer(values[row + 4]!, least, width) << 4) |
      (integer(values[row + 5]!, least, width) << 5) |
      (integer(values[row + 6]!, least, width) << 6) |
      (integer(values[row + 7]!, least, width) << 7);
  }
}

/** A bit for each value, set if it is at least `low` and at most `high`. */
export function within(values: Numbers, low: number, high: number): Uint8Array {
  const bits = allNull(values.length);
  if (values instanceof Int32Array) integersWithin(bits, values, low, high);
  else floatsWithin(bits, values, low, high);
  for (let row = values.length & ~7; row < values.length; row++)
    bits[row >>> 3]! |= float(values[row]!, low, high) << (row & 7);
  return bits;
}
