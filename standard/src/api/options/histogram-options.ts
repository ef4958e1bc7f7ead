import { ValueError } from "../../basics/errors.ts";
import { checkInteger, checkOptions } from "../../basics/arguments.ts";

const MAX_BINS = 1_000_000;

export interface HistogramOptions {
  /** The number of bins within `range`. */
  readonly bins: number;
  /** The lower edge of the first bin, and the upper edge of the last. */
  readonly range: readonly [number, number];
}

export function readHistogramOptions(options: HistogramOptions): HistogramOptions {
  const given = checkOptions("histogram", options, ["bins", "range"]);
  const bins = checkInteger("the bins of histogram", given.bins, 1, MAX_BINS);
  const [low = NaN, high = NaN, ...extra] =
    Array.isArray(given.range) && given.range.every(Number.isFinite)
      ? (given.range as number[])
      : [];
  if (![low, high, (high - low) * bins].every(Number.isFinite) || low >= high || extra.length > 0) {
    throw new ValueError(
      "the range of histogram must be [low, high], two finite numbers with low below high.",
    );
  }
  if ((high - low) / bins < 8 * Math.max(Number.EPSILON * Math.max(-low, high), Number.MIN_VALUE)) {
    throw new ValueError(
      `the range of histogram is too narrow for float64 to tell ${bins} bins apart.`,
    );
  }
  return { bins, range: [low, high] };
}
