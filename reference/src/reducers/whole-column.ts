/**
 * Reductions of a single group. Their running values stay in registers, where the grouped kernels
 * would wait on the same memory for every row.
 */
import { isValid } from "@isoframe/standard/data/column-data";
import type { Numbers } from "../column/lanes.ts";
import { bitAt, type Mask } from "../column/null-mask.ts";

/** Visits just the set bits of each 32 rows, since a branch on every row would often be mispredicted. */
function sumValid(values: Numbers, validity: Uint8Array, start: number, end: number): number {
  let sum = 0;
  let row = start;
  for (; row + 32 <= end; row += 32) {
    const at = row >>> 3;
    let bits =
      validity[at]! |
      (validity[at + 1]! << 8) |
      (validity[at + 2]! << 16) |
      (validity[at + 3]! << 24);
    for (; bits !== 0; bits &= bits - 1) sum += values[row + 31 - Math.clz32(bits & (0 - bits))]!;
  }
  for (; row < end; row++) if (isValid(validity, row)) sum += values[row]!;
  return sum;
}

/** `start` is a multiple of 8. The sum runs in four strands, which the processor can overlap. */
export function sumRange(values: Numbers, validity: Mask, start: number, end: number): number {
  if (validity !== null) return sumValid(values, validity, start, end);
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let row = start;
  for (const last = end - 3; row < last; row += 4) {
    a += values[row]!;
    b += values[row + 1]!;
    c += values[row + 2]!;
    d += values[row + 3]!;
  }
  for (; row < end; row++) a += values[row]!;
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
  let row = 0;
  for (const last = validity === null ? values.length - 3 : 0; row < last; row += 4) {
    const a = values[row]! - centre;
    const b = values[row + 1]! - centre;
    const c = values[row + 2]! - centre;
    const d = values[row + 3]! - centre;
    squares += a * a + b * b + (c * c + d * d);
    drift += a + b + (c + d);
  }
  for (; row < values.length; row++) {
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
  const beats = (row: number, bound: number): number =>
    +!(sign * values[row]! <= bound) & (validity === null ? 1 : bitAt(validity, row));
  for (let start = leader; start < values.length; start += 4) {
    const end = start + 4;
    // New leaders soon become rare, and then four rows pass with a single branch.
    if (
      end <= values.length &&
      (beats(start, best) |
        beats(start + 1, best) |
        beats(start + 2, best) |
        beats(start + 3, best)) ===
        0
    )
      continue;
    for (let row = start; row < Math.min(end, values.length); row++) {
      if (beats(row, best) === 0) continue;
      best = sign * values[row]!;
      if (Number.isNaN(best)) return row;
      leader = row;
    }
  }
  return leader;
}

/** The total so far on each row that has a value, compensated as by `addCompensated`. */
export function runningSums(values: Float64Array, validity: Mask): Float64Array {
  const running = new Float64Array(values.length);
  let total = 0;
  let lost = 0;
  for (let row = 0; row < values.length; row++) {
    if (!isValid(validity, row)) continue;
    const value = values[row]!;
    const after = total + value;
    const added = after - total;
    lost += total - (after - added) + (value - added);
    total = after;
    running[row] = Number.isNaN(lost) ? total : total + lost;
  }
  return running;
}
