/** A column as Arquero holds it, and what is known of its values. */
import type { CarriedColumn } from "@isoframe/standard/backend/carried-column";
import { type Dtype, isFloat } from "@isoframe/standard/dtypes/dtype";
import { isList, isNested, isStruct } from "@isoframe/standard/dtypes/nested";
import { prefersNumbers } from "../choices.ts";

/** Bounds on a column or an expression. They may be wider than the truth, never narrower. */
export interface Facts {
  readonly nullable: boolean;
  readonly nan: boolean;
  readonly low: number;
  readonly high: number;
}

/** Gives the code by which one table expression refers to a column or a parameter. */
export interface Naming {
  nameOf(column: Column): string;
  parameter(value: unknown): string;
}

/**
 * A date is a day number, and a datetime or duration its ticks. A null is `null`. The rows that a
 * filter hides may hold anything of the same kind, or nothing.
 */
export interface Column {
  readonly values: ArrayLike<unknown>;
  /** Whether a 64-bit column holds bigints. If not, it holds numbers that are safe integers. */
  readonly big: boolean;
  /** Set where every row holds one value, which an expression then takes as a constant. */
  readonly constant?: { readonly value: unknown };
  /** Set where all rows of a group hold one value, which an expression then looks up. */
  readonly perGroup?: { readonly results: ArrayLike<unknown>; readonly groupNumbers: Column };
  /** Set on the user's own column while its rows have only moved. `values` then converts it. */
  readonly carried?: CarriedColumn<Column>;
  /** Set while `values` is yet to be derived: the code for them, written for another scope. */
  formula?: ((scope: Naming) => string) | undefined;
  facts?: Facts | undefined;
  matches?: Map<RegExp, boolean>;
}

export const UNBOUNDED = { low: -Infinity, high: Infinity };

export function isSafe({ low, high }: Pick<Facts, "low" | "high">): boolean {
  return low >= Number.MIN_SAFE_INTEGER && high <= Number.MAX_SAFE_INTEGER;
}

export function magnitude({ low, high }: Facts): number {
  return Math.max(-low, high);
}

export function scanFacts(values: ArrayLike<unknown>, big: boolean): Facts {
  let nullable = false;
  let nan = false;
  let low = Infinity;
  let high = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === "number") {
      if (value < low) low = value;
      if (value > high) high = value;
      if (value !== value) nan = true;
    } else if (value == null) nullable = true;
  }
  const range = low <= high ? { low, high } : { low: 0, high: 0 };
  return { nullable, nan, ...(big ? UNBOUNDED : range) };
}

/** Reads the column the first time that it is asked about. */
export function factsOf(column: Column): Facts {
  return (column.facts ??= scanFacts(column.values, column.big));
}

/** Whether some string of the column matches. The answer is kept under the pattern's identity. */
export function holdsMatch(column: Column, pattern: RegExp): boolean {
  const matches = (column.matches ??= new Map<RegExp, boolean>());
  if (!matches.has(pattern)) {
    const values = (column.constant ? [column.constant.value] : column.values) as (string | null)[];
    matches.set(
      pattern,
      values.some((text) => text != null && text.search(pattern) >= 0),
    );
  }
  return matches.get(pattern)!;
}

/** A column of some of `source`'s values. With `gaps`, the array is new and may hold `undefined`. */
export function movedColumn(source: Column, values: ArrayLike<unknown>, gaps = false): Column {
  let { facts } = source;
  if (gaps && (values as unknown[]).includes(undefined)) {
    for (let row = 0; row < values.length; row++) (values as unknown[])[row] ??= null;
    facts &&= { ...facts, nullable: true };
  }
  return { values, big: source.big, facts };
}

/** A column of 64-bit values, as numbers where that pays. */
export function narrowedColumn(values: ArrayLike<unknown>): Column {
  const numbers = Array.from(values, (value) => (value == null ? null : Number(value)));
  const facts = scanFacts(numbers, false);
  return prefersNumbers(magnitude(facts))
    ? { values: numbers, big: false, facts }
    : { values, big: true };
}

export function widenedColumn(column: Column): Column {
  if (column.big) return column;
  const widen = (value: unknown): unknown => (value == null ? null : BigInt(value as number));
  return { values: Array.from(column.values, widen), big: true };
}

function nanToNull(value: unknown, dtype: Dtype): unknown {
  if (value == null || Number.isNaN(value)) return null;
  if (isList(dtype)) return (value as unknown[]).map((item) => nanToNull(item, dtype.inner));
  if (!isStruct(dtype)) return value;
  const record = value as Record<string, unknown>;
  return Object.fromEntries(
    dtype.fields.map((field) => [field.name, nanToNull(record[field.name], field.dtype)]),
  );
}

/** The column with null for each NaN, at any depth. */
export function withoutNaN(column: Column, dtype: Dtype): Column {
  if (!isNested(dtype) && !(isFloat(dtype) && factsOf(column).nan)) return column;
  return { values: Array.from(column.values, (value) => nanToNull(value, dtype)), big: false };
}

export function constantColumn(value: unknown, length: number, big: boolean): Column {
  let values: unknown[] | undefined;
  return {
    get values() {
      return (values ??= new Array<unknown>(length).fill(value));
    },
    big,
    constant: { value },
    facts: scanFacts([value], big),
  };
}
