/** A column with one value for each group, where a group is of a table's rows or a list's elements. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import type { Aggregation } from "@isoframe/standard/plan/expression";
import { packBits } from "../column/bits.ts";
import { gather } from "../column/gather.ts";
import { fromBigints, fromNumbers, makeColumn } from "../column/lanes.ts";
import { positionsOrNull } from "../column/positions.ts";
import { extremeRows } from "./extremes.ts";
import { countRows, groupByColumn, type Groups, refine } from "../keys/groups.ts";
import { quantiles } from "./quantile.ts";
import { means, squaredDeviations, sumFloats, sumIntegers } from "./sums.ts";

/** Null for a group that has no more than `tooFew` values. */
function statistic(values: Float64Array, counts: Int32Array, tooFew = 0): ColumnData {
  const enough = new Uint8Array(counts.length);
  for (let group = 0; group < counts.length; group++)
    enough[group] = +(counts[group]! > Math.max(0, tooFew));
  return makeColumn("float64", values, packBits(enough));
}

export function variance(
  column: ColumnData,
  groups: Groups,
  { fn, options }: Aggregation<"var" | "std">,
): ColumnData {
  const counts = countRows(groups, column.validity);
  const values = squaredDeviations(column, groups, counts);
  for (let group = 0; group < values.length; group++) {
    const spread = values[group]! / (counts[group]! - options.correction);
    values[group] = fn === "std" ? Math.sqrt(spread) : spread;
  }
  return statistic(values, counts, options.correction);
}

export function quantile(column: ColumnData, groups: Groups, fraction: number): ColumnData {
  const counts = countRows(groups, column.validity);
  return statistic(quantiles(column, groups, counts, fraction), counts);
}

/** `deciding` for each group that holds that value, and the opposite for the others. */
function decide(
  { values, validity }: ColumnData,
  { ids, mask, size, length }: Groups,
  deciding: number,
): ColumnData {
  const flags = values as Uint8Array;
  const result = new Uint8Array(size).fill(deciding ^ 1);
  for (let row = 0; row < length; row++) {
    if (flags[row] === deciding && isValid(validity, row)) result[ids[row & mask]!] = deciding;
  }
  return makeColumn("bool", result);
}

export function countDistinct(column: ColumnData, groups: Groups): ColumnData {
  const { ids, mask, size, length } = groups;
  const { ids: pairs, size: pairCount } = refine(groups, groupByColumn(column));
  const { validity } = column;
  const seen = new Uint8Array(pairCount);
  const counts = new Int32Array(size);
  for (let row = 0; row < length; row++) {
    if (seen[pairs[row]!] === 1 || !isValid(validity, row)) continue;
    seen[pairs[row]!] = 1;
    counts[ids[row & mask]!]!++;
  }
  return fromNumbers("int64", counts);
}

export function any(column: ColumnData, groups: Groups): ColumnData {
  return decide(column, groups, 1);
}

export function all(column: ColumnData, groups: Groups): ColumnData {
  return decide(column, groups, 0);
}

export function min(column: ColumnData, groups: Groups): ColumnData {
  return gather(column, positionsOrNull(extremeRows(column, groups, -1)));
}

export function max(column: ColumnData, groups: Groups): ColumnData {
  return gather(column, positionsOrNull(extremeRows(column, groups, 1)));
}

export function sum(
  column: ColumnData,
  groups: Groups,
  { dtype }: Pick<Aggregation, "dtype">,
): ColumnData {
  return isFloat(dtype)
    ? fromNumbers(dtype, sumFloats(column, groups))
    : fromBigints(dtype, sumIntegers(column, groups));
}

export function mean(column: ColumnData, groups: Groups): ColumnData {
  const counts = countRows(groups, column.validity);
  return statistic(means(column, groups, counts), counts);
}
