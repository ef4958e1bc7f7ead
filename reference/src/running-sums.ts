/** Cumulative and rolling totals within groups, in time linear in the rows whatever the window. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { type Dtype, isFloat } from "@isoframe/standard/dtypes";
import type { WindowColumn } from "@isoframe/standard/plan/expression";
import { bigintsOf, floatsOf, fromBigints, fromNumbers, wordsOf } from "./column/lanes.ts";
import { allNull, type Mask } from "./column/null-mask.ts";
import { type Groups, type Segments, segmentsOf } from "./keys/groups.ts";
import { addCompensated, addWords, compensatedTotal } from "./sums.ts";

/** The total so far on every row, null rows included. */
function runningIntegers(column: ColumnData, { ids, mask, size, length }: Groups): BigInt64Array {
  const { validity } = column;
  const words = wordsOf(bigintsOf(column));
  const totals = new Int32Array(2 * size);
  const running = new BigInt64Array(length);
  const out = wordsOf(running);
  for (let row = 0; row < length; row++) {
    const at = 2 * ids[row & mask]!;
    if (isValid(validity, row)) addWords(totals, at, words[2 * row]!, words[2 * row + 1]!);
    out[2 * row] = totals[at]!;
    out[2 * row + 1] = totals[at + 1]!;
  }
  return running;
}

export function cumulativeSum(column: ColumnData, groups: Groups, dtype: Dtype): ColumnData {
  const { validity } = column;
  if (!isFloat(dtype)) return fromBigints(dtype, runningIntegers(column, groups), validity);
  const { ids, mask, size, length } = groups;
  const floats = floatsOf(column);
  const totals = new Float64Array(2 * size);
  const running = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    if (!isValid(validity, row)) continue;
    const at = 2 * ids[row & mask]!;
    addCompensated(totals, at, floats[row]!);
    running[row] = compensatedTotal(totals, at);
  }
  return fromNumbers(dtype, running, validity);
}

/** Integers are exact, so a window's total is the difference of two running totals. */
function rollingIntegers(
  column: ColumnData,
  groups: Groups,
  { rows, starts }: Segments,
  size: number,
): BigInt64Array {
  const totals = runningIntegers(column, groups);
  for (let group = 0; group < groups.size; group++) {
    for (let at = starts[group + 1]! - 1; at - size >= starts[group]!; at--) {
      totals[rows[at]!] = BigInt.asIntN(64, totals[rows[at]!]! - totals[rows[at - size]!]!);
    }
  }
  return totals;
}

/**
 * Subtracting floats would let one huge or infinite value spoil every later window. The rows are
 * cut into blocks of `size` instead: a window is the tail of one block and the head of the next.
 */
function rollingFloats(column: ColumnData, { rows, starts }: Segments, size: number): Float64Array {
  const { validity } = column;
  const floats = floatsOf(column);
  const totals = new Float64Array(rows.length);
  for (let group = 0; group + 1 < starts.length; group++) {
    const end = starts[group + 1]!;
    for (let block = starts[group]!; block < end; block += size) {
      const blockEnd = Math.min(block + size, end);
      for (let at = block, head = 0; at < blockEnd; at++) {
        const row = rows[at]!;
        if (isValid(validity, row)) head += floats[row]!;
        totals[row]! += head;
      }
      for (let at = blockEnd - 1, tail = 0; at > block; at--) {
        const row = rows[at]!;
        if (isValid(validity, row)) tail += floats[row]!;
        if (at + size - 1 < end) totals[rows[at + size - 1]!] = tail;
      }
    }
  }
  return totals;
}

/** The rows whose window has enough values. Each of `sums`, if given, is divided by how many. */
function countWindows(
  validity: Mask,
  { rows, starts }: Segments,
  size: number,
  minSamples: number,
  sums?: Float64Array,
): Mask {
  const enough = allNull(rows.length);
  for (let group = 0; group + 1 < starts.length; group++) {
    const start = starts[group]!;
    const end = starts[group + 1]!;
    for (let at = start, count = 0; at < end; at++) {
      const row = rows[at]!;
      count += +isValid(validity, row);
      if (at - size >= start) count -= +isValid(validity, rows[at - size]!);
      enough[row >>> 3]! |= +(count >= minSamples) << (row & 7);
      if (sums !== undefined) sums[row]! /= count;
    }
  }
  return enough;
}

export function rolling(
  column: ColumnData,
  groups: Groups,
  { fn, dtype, options }: WindowColumn<"rollingSum" | "rollingMean">,
): ColumnData {
  const { size, minSamples } = options;
  const segments = segmentsOf(groups);
  const count = (sums?: Float64Array): Mask =>
    countWindows(column.validity, segments, size, minSamples, sums);
  if (!isFloat(dtype))
    return fromBigints(dtype, rollingIntegers(column, groups, segments, size), count());
  const sums = rollingFloats(column, segments, size);
  const validity = count(fn === "rollingMean" ? sums : undefined);
  return fromNumbers(dtype, sums, validity);
}
