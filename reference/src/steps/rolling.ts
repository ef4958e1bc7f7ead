/** Rolling totals within groups, in time linear in the rows whatever the window. */
import { allValid, type ColumnData } from "@isoframe/standard/data/column-data";
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import type { WindowColumn } from "@isoframe/standard/plan/expression";
import { gather } from "../column/gather.ts";
import { floatsOf, fromBigints, fromNumbers } from "../column/lanes.ts";
import { bitAt, complement, type Mask } from "../column/null-mask.ts";
import { invert, positions, rowsIn } from "../column/positions.ts";
import { groupRows, type Groups, segmentsOf } from "../keys/groups.ts";
import { runningIntegers } from "../reducers/running-sums.ts";

type Rolling = WindowColumn<"rollingSum" | "rollingMean">;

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
