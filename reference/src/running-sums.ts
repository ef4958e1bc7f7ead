/** Cumulative and rolling totals within groups, in time linear in the rows whatever the window. */
import { allValid, type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { type Dtype, isFloat } from "@isoframe/standard/dtypes";
import type { WindowColumn } from "@isoframe/standard/plan/expression";
import { gather } from "./column/gather.ts";
import { bigintsOf, floatsOf, fromBigints, fromNumbers, wordsOf } from "./column/lanes.ts";
import { bitAt, complement, type Mask } from "./column/null-mask.ts";
import { invert, positions, rowsIn } from "./column/positions.ts";
import { groupRows, type Groups, segmentsOf } from "./keys/groups.ts";
import { addCompensated, addWords, compensatedTotal } from "./sums.ts";
import { runningSums } from "./whole-column.ts";

type Rolling = WindowColumn<"rollingSum" | "rollingMean">;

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
  if (mask === 0) return fromNumbers(dtype, runningSums(floats, validity), validity);
  const totals = new Float64Array(2 * size);
  const running = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    if (!isValid(validity, row)) continue;
    const at = 2 * ids[row]!;
    addCompensated(totals, at, floats[row]!);
    running[row] = compensatedTotal(totals, at);
  }
  return fromNumbers(dtype, running, validity);
}

/** Integers are exact, so a window's total is the difference of two running totals. */
function rollingIntegers(column: ColumnData, starts: Int32Array, size: number): BigInt64Array {
  // One total runs through all the groups, and each window takes off whatever came before it.
  const totals = runningIntegers(column, groupRows([], column.length));
  for (let group = starts.length - 2; group >= 0; group--) {
    const start = starts[group]!;
    for (let row = starts[group + 1]! - 1; row >= start; row--) {
      const before = Math.max(row - size, start - 1);
      if (before >= 0) totals[row] = BigInt.asIntN(64, totals[row]! - totals[before]!);
    }
  }
  return totals;
}

/**
 * Subtracting floats would let one huge or infinite value spoil every later window. The rows are
 * cut into blocks of `size` instead: a window is the tail of one block and the head of the next.
 */
function addWindows(
  totals: Float64Array,
  floats: Float64Array,
  start: number,
  end: number,
  size: number,
): void {
  for (let block = start; block < end; block += size) {
    const blockEnd = Math.min(block + size, end);
    let head = 0;
    let tail = 0;
    for (let at = block, back = blockEnd - 1; at < blockEnd; at++, back--) {
      head += floats[at]!;
      totals[at]! += head;
      tail += floats[back]!;
      if (back > block && back + size - 1 < end) totals[back + size - 1] = tail;
    }
  }
}

function rollingFloats(column: ColumnData, starts: Int32Array, size: number): Float64Array {
  const { validity, length } = column;
  const floats = validity === null ? floatsOf(column) : floatsOf(column).slice();
  if (validity !== null) for (const row of rowsIn(complement(validity), length)) floats[row] = 0;
  const totals = new Float64Array(length);
  for (let group = 0; group + 1 < starts.length; group++)
    addWindows(totals, floats, starts[group]!, starts[group + 1]!, size);
  return totals;
}

/** The rows whose window has enough values. Each of `sums`, if given, is divided by how many. */
function countWindows(
  { validity, length }: ColumnData,
  starts: Int32Array,
  { size, minSamples }: Rolling["options"],
  sums?: Float64Array,
): Mask {
  const enough = allValid(length);
  for (let group = 0; group + 1 < starts.length; group++) {
    const start = starts[group]!;
    const end = starts[group + 1]!;
    for (let row = start, count = 0; row < end; row++) {
      count += validity === null ? 1 : bitAt(validity, row);
      if (row - size >= start) count -= validity === null ? 1 : bitAt(validity, row - size);
      if (count < minSamples) enough[row >>> 3]! &= ~(1 << (row & 7));
      if (sums !== undefined) sums[row]! /= count;
    }
  }
  return enough;
}

/** The rows of group `g` are those from `starts[g]` up to `starts[g + 1]`. */
function rollingInRuns(
  column: ColumnData,
  starts: Int32Array,
  { fn, dtype, options }: Rolling,
): ColumnData {
  if (!isFloat(dtype))
    return fromBigints(
      dtype,
      rollingIntegers(column, starts, options.size),
      countWindows(column, starts, options),
    );
  const sums = rollingFloats(column, starts, options.size);
  const validity = countWindows(column, starts, options, fn === "rollingMean" ? sums : undefined);
  return fromNumbers(dtype, sums, validity);
}

export function rolling(column: ColumnData, groups: Groups, output: Rolling): ColumnData {
  if (groups.mask === 0) return rollingInRuns(column, Int32Array.of(0, groups.length), output);
  const { rows, starts } = segmentsOf(groups);
  const grouped = gather(column, positions(rows));
  return gather(rollingInRuns(grouped, starts, output), positions(invert(rows)));
}
