/** Cumulative totals within groups. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { type Dtype, isFloat } from "@isoframe/standard/dtypes/dtype";
import { bigintsOf, floatsOf, fromBigints, fromNumbers, wordsOf } from "../column/lanes.ts";
import type { Groups } from "../keys/groups.ts";
import { addCompensated, addWords, compensatedTotal } from "./sums.ts";
import { runningSums } from "./whole-column.ts";

/** The total so far on every row, null rows included. */
export function runningIntegers(
  column: ColumnData,
  { ids, mask, size, length }: Groups,
): BigInt64Array {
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
