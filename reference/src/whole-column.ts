/**
 * Reductions of a single group. Their running values stay in registers, where the grouped kernels
 * would wait on the same memory for every row.
 */
import { isValid } from "@isoframe/standard/data/column-data";
import type { Numbers } from "./column/lanes.ts";
import type { Mask } from "./column/null-mask.ts";

/** The sum of a range, in four independent strands that the processor can overlap. */
export function sumRange(values: Numbers, validity: Mask, start: number, end: number): number {
  let [a, b, c, d] = [0, 0, 0, 0];
  let row = start;
  for (; validity === null && row + 4 <= end; row += 4) {
    a += values[row]!;
    b += values[row + 1]!;
    c += values[row + 2]!;
    d += values[row + 3]!;
  }
  for (; row < end; row++) if (isValid(validity, row)) a += values[row]!;
  return a + b + (c + d);
}

/** This many 32-bit integers always have a sum that a double holds exactly. */
const EXACT_BLOCK = 2 ** 21;

export function sumNarrowIntegers(values: Numbers, validity: Mask): bigint {
  let total = 0n;
  for (let start = 0; start < values.length; start += EXACT_BLOCK) {
    total += BigInt(
      sumRange(values, validity, start, Math.min(start + EXACT_BLOCK, values.length)),
    );
  }
  return total;
}

/** The sums of the squared and of the plain distances from `centre`. */
export function deviationsFrom(
  values: Float64Array,
  validity: Mask,
  centre: number,
): [squares: number, drift: number] {
  let squares = 0;
  let drift = 0;
  for (let row = 0; row < values.length; row++) {
    if (!isValid(validity, row)) continue;
    const distance = values[row]! - centre;
    squares += distance * distance;
    drift += distance;
  }
  return [squares, drift];
}

/** The row at which `sign` times the value is greatest, or NaN; -1 if there is no value. */
export function extremeRow(values: Numbers, validity: Mask, sign: number): number {
  let leader = 0;
  while (leader < values.length && !isValid(validity, leader)) leader++;
  if (leader === values.length) return -1;
  let best = sign * values[leader]!;
  for (let row = leader; row < values.length; row++) {
    const value = sign * values[row]!;
    if (value <= best || !isValid(validity, row)) continue;
    if (Number.isNaN(value)) return row;
    best = value;
    leader = row;
  }
  return leader;
}
