/** Totals and moments of each group's values, with nulls skipped. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import {
  bigintsOf,
  floatsOf,
  nearestNumbersOf,
  type Numbers,
  numbersOf,
  wordsOf,
} from "../column/lanes.ts";
import { bitAt, type Mask } from "../column/null-mask.ts";
import type { Groups } from "../keys/groups.ts";
import { deviationsFrom, sumNarrowIntegers, sumRange } from "./whole-column.ts";

/**
 * Floats are added plainly within blocks of rows, and the blocks' sums with compensation, so the
 * error does not grow with the length. A block has this many rows for each group, or for 8 at least.
 */
const BLOCK_PER_GROUP = 32;

/** Adds to the total at `at`, and what that rounds away to the entry after it (Knuth's two-sum). */
export function addCompensated(totals: Float64Array, at: number, value: number): void {
  const before = totals[at]!;
  const after = before + value;
  const added = after - before;
  totals[at] = after;
  totals[at + 1]! += before - (after - added) + (value - added);
}

/** The compensation is NaN once a total has been infinite, and is then left out. */
export function compensatedTotal(totals: Float64Array, at: number): number {
  return totals[at]! + (totals[at + 1]! || 0);
}

function addRange(
  sums: Float64Array,
  values: Numbers,
  validity: Mask,
  ids: Int32Array,
  start: number,
  end: number,
): void {
  if (validity !== null) {
    // A null adds to a total past the last group's, which leaves no branch to mispredict.
    const spare = sums.length - 1;
    for (let row = start; row < end; row++)
      sums[spare ^ ((spare ^ ids[row]!) & (0 - bitAt(validity, row)))]! += values[row]!;
    return;
  }
  let row = start;
  for (const last = end - 3; row < last; row += 4) {
    sums[ids[row]!]! += values[row]!;
    sums[ids[row + 1]!]! += values[row + 1]!;
    sums[ids[row + 2]!]! += values[row + 2]!;
    sums[ids[row + 3]!]! += values[row + 3]!;
  }
  for (; row < end; row++) sums[ids[row]!]! += values[row]!;
}

function addUp(values: Numbers, validity: Mask, { ids, mask, size, length }: Groups): Float64Array {
  const block = BLOCK_PER_GROUP * Math.max(8, size);
  const sums = new Float64Array(size + 1);
  const isOneBlock = length <= block;
  const totals = new Float64Array(isOneBlock ? 0 : 2 * size);
  for (let start = 0; start < length; start += block) {
    const end = Math.min(start + block, length);
    if (mask === 0) sums[0] = sumRange(values, validity, start, end);
    else addRange(sums, values, validity, ids, start, end);
    if (isOneBlock) break;
    for (let group = 0; group < size; group++) addCompensated(totals, 2 * group, sums[group]!);
    sums.fill(0);
  }
  if (!isOneBlock)
    for (let group = 0; group < size; group++) sums[group] = compensatedTotal(totals, 2 * group);
  return sums.subarray(0, size);
}

const knownSums = new WeakMap<Groups, Map<ColumnData, Float64Array>>();

/** The sum, mean and variance of a column all start from this. The result may be shared. */
export function sumFloats(column: ColumnData, groups: Groups): Float64Array {
  if (!knownSums.has(groups)) knownSums.set(groups, new Map());
  const known = knownSums.get(groups)!;
  if (!known.has(column))
    known.set(column, addUp(nearestNumbersOf(column), column.validity, groups));
  return known.get(column)!;
}

/** Adds a 64-bit integer, given as its words, to the one at `at`. Overflow wraps. */
export function addWords(totals: Int32Array, at: number, low: number, high: number): void {
  const sum = (totals[at]! + low) | 0;
  totals[at] = sum;
  totals[at + 1] = (totals[at + 1]! + high + +(sum >>> 0 < low >>> 0)) | 0;
}

export function sumIntegers(
  column: ColumnData,
  { ids, mask, size, length }: Groups,
): BigInt64Array {
  const { dtype, validity } = column;
  const sums = new BigInt64Array(size);
  const totals = wordsOf(sums);
  const narrow = isBigintBacked(dtype) ? undefined : numbersOf(column);
  if (narrow !== undefined && mask === 0) return sums.fill(sumNarrowIntegers(narrow, validity));
  if (narrow instanceof Int32Array) {
    for (let row = 0; row < length; row++) {
      if (isValid(validity, row)) addWords(totals, 2 * ids[row]!, narrow[row]!, narrow[row]! >> 31);
    }
    return sums;
  }
  const words = wordsOf(bigintsOf(column));
  for (let row = 0; row < length; row++) {
    if (isValid(validity, row))
      addWords(totals, 2 * ids[row & mask]!, words[2 * row]!, words[2 * row + 1]!);
  }
  return sums;
}

export function means(column: ColumnData, groups: Groups, counts: Int32Array): Float64Array {
  const result = sumFloats(column, groups).slice();
  for (let group = 0; group < result.length; group++) result[group]! /= counts[group]!;
  return result;
}

/** The sum of squared distances from the mean, in a second pass that also cancels the mean's error. */
export function squaredDeviations(
  column: ColumnData,
  groups: Groups,
  counts: Int32Array,
): Float64Array {
  const { ids, mask, size, length } = groups;
  const { validity } = column;
  const values = floatsOf(column);
  const centres = means(column, groups, counts);
  const squares = new Float64Array(size);
  const drifts = new Float64Array(size);
  if (mask === 0) [squares[0], drifts[0]] = deviationsFrom(values, validity, centres[0]!);
  else
    for (let row = 0; row < length; row++) {
      if (!isValid(validity, row)) continue;
      const group = ids[row]!;
      const distance = values[row]! - centres[group]!;
      squares[group]! += distance * distance;
      drifts[group]! += distance;
    }
  for (let group = 0; group < size; group++) {
    const excess = drifts[group]! * (drifts[group]! / counts[group]!);
    if (Number.isFinite(excess)) squares[group] = Math.max(0, squares[group]! - excess);
  }
  return squares;
}
