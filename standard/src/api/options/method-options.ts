/** The options that several methods share, checked and with their defaults filled in. */
import { show, ValueError } from "../../basics/errors.ts";
import type { SliceBounds } from "../../terms/positional.ts";
import type { SortTerm } from "../../terms/term.ts";
import { checkBoolean, checkChoice, checkInteger, checkOptions } from "../../basics/arguments.ts";

export interface ReductionOptions {
  /** Whether to leave nulls out, which is the default. Otherwise one null makes the result null. */
  readonly skipNulls?: boolean;
}

export interface SpreadOptions extends ReductionOptions {
  /** Taken from the number of values in the divisor. The default is 1, for a sample. */
  readonly correction?: number;
}

export interface SortOptions {
  /** One direction for all keys, or one for each. The default is ascending. */
  readonly ascending?: boolean | readonly boolean[];
  /** Where nulls go, whatever the direction. The default is last. */
  readonly nullsPosition?: "first" | "last";
}

export function skipsNulls(method: string, options: ReductionOptions | undefined): boolean {
  return checkBoolean(
    `skipNulls of ${method}`,
    checkOptions(method, options, ["skipNulls"]).skipNulls ?? true,
  );
}

export function readSpreadOptions(
  method: string,
  options: SpreadOptions | undefined,
): { skipNulls: boolean; correction: number } {
  const { skipNulls = true, correction = 1 } = checkOptions(method, options, [
    "skipNulls",
    "correction",
  ]);
  if (!Number.isFinite(correction) || correction < 0) {
    throw new ValueError(
      `the correction of ${method} must be a number of at least 0, not ${show(correction)}.`,
    );
  }
  return { skipNulls: checkBoolean(`skipNulls of ${method}`, skipNulls), correction };
}

export function sortDirections(
  method: string,
  keyCount: number,
  options: SortOptions | undefined,
): Omit<SortTerm, "term">[] {
  const { ascending = true, nullsPosition = "last" } = checkOptions(method, options, [
    "ascending",
    "nullsPosition",
  ]);
  const nullsFirst =
    checkChoice(`nullsPosition of ${method}`, nullsPosition, ["first", "last"]) === "first";
  const directions: readonly unknown[] = Array.isArray(ascending)
    ? ascending
    : new Array(keyCount).fill(checkBoolean(`ascending of ${method}`, ascending));
  if (directions.length !== keyCount) {
    throw new ValueError(
      `${method} has ${keyCount} keys, but ${directions.length} values for ascending.`,
    );
  }
  return Array.from(directions, (one) => ({
    descending: !checkBoolean(`ascending of ${method}`, one),
    nullsFirst,
  }));
}

/** A number or a boolean would be a constant key, which orders nothing, but is meant as a position or a direction. */
export function checkSortKeys(method: string, keys: readonly unknown[]): void {
  const constant = keys.find((key) => ["number", "bigint", "boolean"].includes(typeof key));
  if (constant === undefined) return;
  throw new ValueError(
    `${method} needs names or expressions as its keys, not ${show(constant)}.`,
    "For the direction, pass { ascending: false } after the keys.",
  );
}

export function sliceBounds(start: unknown, stop: unknown, step: unknown): SliceBounds {
  const bound = (what: string, value: unknown): number | null =>
    value == null ? null : checkInteger(`the ${what} of sliceRows`, value);
  const stride = bound("step", step) ?? 1;
  if (stride === 0) throw new ValueError("the step of sliceRows cannot be 0.");
  return {
    start: bound("start", start),
    stop: bound("stop", stop),
    step: stride,
  };
}

export function allowsCopy(
  method: string,
  options: { readonly allowCopy?: boolean } | undefined,
): boolean {
  return checkBoolean(
    `allowCopy of ${method}`,
    checkOptions(method, options, ["allowCopy"]).allowCopy ?? true,
  );
}
