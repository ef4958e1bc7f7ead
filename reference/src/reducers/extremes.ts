/** Finds least and greatest values by their rows, which serves every dtype alike. NaN beats all. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import { highWordBias, type Numbers, numbersOf, wordsOf } from "../column/lanes.ts";
import type { Mask } from "../column/null-mask.ts";
import type { Groups } from "../keys/groups.ts";
import { stringRanks } from "../keys/order.ts";
import { extremeRow } from "./whole-column.ts";

/** 1 to look for the greatest, and -1 for the least. */
export type Sign = 1 | -1;

function amongNumbers(
  values: Numbers,
  validity: Mask,
  groups: Groups,
  sign: Sign,
  running?: Int32Array,
): Int32Array {
  const { ids, mask, size, length } = groups;
  const leaders = new Int32Array(size).fill(-1);
  const best = new Float64Array(size).fill(-Infinity);
  for (let row = 0; row < length; row++) {
    const group = ids[row & mask]!;
    const value = sign * values[row]!;
    if (!(value < best[group]!) && isValid(validity, row) && !Number.isNaN(best[group])) {
      best[group] = value;
      leaders[group] = row;
    }
    if (running !== undefined) running[row] = leaders[group]!;
  }
  return leaders;
}

function amongWide(
  column: ColumnData,
  groups: Groups,
  sign: Sign,
  running?: Int32Array,
): Int32Array {
  const { ids, mask, size, length } = groups;
  const { validity } = column;
  const words = wordsOf(column.values);
  const bias = highWordBias(column.dtype);
  const compareRows = (a: number, b: number): number =>
    (words[2 * a + 1]! ^ bias) - (words[2 * b + 1]! ^ bias) ||
    (words[2 * a]! >>> 0) - (words[2 * b]! >>> 0);
  const leaders = new Int32Array(size).fill(-1);
  for (let row = 0; row < length; row++) {
    const group = ids[row & mask]!;
    const leader = leaders[group]!;
    if (isValid(validity, row) && (leader < 0 || sign * compareRows(row, leader) > 0))
      leaders[group] = row;
    if (running !== undefined) running[row] = leaders[group]!;
  }
  return leaders;
}

/** The row of each group's extreme, or -1. `running` gets, for each row, its group's leader so far. */
export function extremeRows(
  column: ColumnData,
  groups: Groups,
  sign: Sign,
  running?: Int32Array,
): Int32Array {
  if (isBigintBacked(column.dtype)) return amongWide(column, groups, sign, running);
  const values = column.dtype === "string" ? stringRanks(column) : numbersOf(column);
  if (groups.mask === 0 && running === undefined)
    return Int32Array.of(extremeRow(values, column.validity, sign));
  return amongNumbers(values, column.validity, groups, sign, running);
}
