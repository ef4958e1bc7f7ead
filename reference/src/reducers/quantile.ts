import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { floatsOf } from "../column/lanes.ts";
import type { Groups } from "../keys/groups.ts";

/** Moves the values below the pivot, or also those equal to it, to the front; gives their end. */
function partition(
  values: Float64Array,
  start: number,
  end: number,
  pivot: number,
  orEqual: number,
): number {
  let boundary = start;
  for (let at = start; at < end; at++) {
    // Always swapping, and only sometimes advancing, leaves no branch to mispredict.
    const value = values[at]!;
    values[at] = values[boundary]!;
    values[boundary] = value;
    boundary += +(value < pivot) | (orEqual & +(value === pivot));
  }
  return boundary;
}

/** Puts at `target` what a sort of the range would, with nothing less after it. There is no NaN. */
function quickselect(values: Float64Array, start: number, end: number, target: number): void {
  while (end - start > 1) {
    // A random pivot makes the expected time linear for every input.
    const pivot = values[start + Math.floor(Math.random() * (end - start))]!;
    const below = partition(values, start, end, pivot, 0);
    if (target < below) end = below;
    else if (below > start) start = below;
    else if (target < (start = partition(values, start, end, pivot, 1))) return;
  }
}

function interpolate(low: number, high: number, weight: number): number {
  if (low === high) return low;
  return Number.isFinite(high - low)
    ? low + (high - low) * weight
    : low * (1 - weight) + high * weight;
}

function quantileOf(values: Float64Array, start: number, end: number, fraction: number): number {
  const position = fraction * (end - start - 1);
  const whole = Math.floor(position);
  const target = start + whole;
  quickselect(values, start, end, target);
  // The pivots decide whether -0 or 0 lands here. Adding zero makes the result the same each time.
  const low = values[target]! + 0;
  if (position === whole) return low;
  let next = Infinity;
  for (let at = target + 1; at < end; at++) if (values[at]! < next) next = values[at]!;
  return interpolate(low, next, position - whole);
}

/** The quantile of each group that has any values, of which `counts` has the number. */
export function quantiles(
  column: ColumnData,
  groups: Groups,
  counts: Int32Array,
  fraction: number,
): Float64Array {
  const { ids, mask, size, length } = groups;
  const { validity } = column;
  const floats = floatsOf(column);
  const ends = new Int32Array(size);
  for (let group = 1; group < size; group++) ends[group] = ends[group - 1]! + counts[group - 1]!;
  const grouped = new Float64Array(length);
  const result = new Float64Array(size);
  for (let row = 0; row < length; row++) {
    if (!isValid(validity, row)) continue;
    const group = ids[row & mask]!;
    grouped[ends[group]!++] = floats[row]!;
    if (Number.isNaN(floats[row])) result[group] = NaN;
  }
  for (let group = 0; group < size; group++) {
    if (counts[group] === 0 || Number.isNaN(result[group])) continue;
    result[group] = quantileOf(grouped, ends[group]! - counts[group]!, ends[group]!, fraction);
  }
  return result;
}
