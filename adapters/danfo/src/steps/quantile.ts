/** Order statistics of numbers, among which is neither a null nor NaN. */
import type { DanfoContext } from "../corrections.ts";
import { sortedBy } from "./sort.ts";
import { type Cells, unindexed } from "../library/table.ts";

/** Danfo.js has no quantile, so this reads the two nearest values off the sorted ones. */
export function quantile(values: Cells, fraction: number): number {
  const sorted = sortedBy(values as readonly number[], values, false);
  const position = fraction * (values.length - 1);
  const weight = position % 1;
  const low = sorted[Math.floor(position)]!;
  const high = sorted[Math.ceil(position)]!;
  if (low === high) return low;
  const span = high - low;
  return Number.isFinite(span) ? low + span * weight : low * (1 - weight) + high * weight;
}

/** One pass shows whether a candidate is the median, which is far cheaper than a sort. */
function isMedian(values: readonly number[], candidate: number): boolean {
  let [below, above] = [0, 0];
  let [nearestBelow, nearestAbove] = [-Infinity, Infinity];
  for (const value of values) {
    if (value < candidate) {
      below++;
      nearestBelow = Math.max(nearestBelow, value);
    } else if (value > candidate) {
      above++;
      nearestAbove = Math.min(nearestAbove, value);
    }
  }
  const half = values.length / 2;
  if (below < half && above < half) return !Number.isNaN(candidate);
  return below === half && above === half && candidate === (nearestBelow + nearestAbove) / 2;
}

export function median(values: Cells, context: DanfoContext): number {
  const candidate = unindexed(values).median();
  const isWrong = !isMedian(values as readonly number[], candidate);
  if (!isWrong || !context.corrects("exact-median")) return candidate;
  context.composes();
  return quantile(values, 0.5);
}
