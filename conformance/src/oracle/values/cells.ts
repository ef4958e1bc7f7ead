/** What the oracle knows of one value: the value itself, or the outcomes that are permitted. */
import type { Value } from "../../case/case.ts";

export type ErrorName = "ValueError" | "OverflowError" | "DTypeError" | "LimitError";

/** Any number from `low` to `high`. */
export interface Interval {
  readonly low: number | bigint;
  readonly high: number | bigint;
}

export interface ListCell {
  readonly items: readonly Cell[];
}

export interface StructCell {
  readonly fields: ReadonlyMap<string, Cell>;
}

export type Cell =
  | Value
  | ListCell
  | StructCell
  | Interval
  | { readonly oneOf: readonly Value[] }
  /** Any value but null, as when a float total may overflow in one order and not in another. */
  | { readonly anyValue: true }
  /** There is no value: whoever needs it gets the error. */
  | { readonly fails: ErrorName };

export const ANY_VALUE: Cell = { anyValue: true };

/** The specification does not say enough about this case to judge a backend by it. */
export class Undetermined extends Error {}

/** The program must be refused with a `DTypeError`, whatever the data. */
export class IllTyped extends Error {}

export function requireTyped(isTyped: boolean): void {
  if (!isTyped) throw new IllTyped();
}

export function isValue(cell: Cell): cell is Value {
  return cell === null || typeof cell !== "object";
}

export function isInterval(cell: Cell): cell is Interval {
  return !isValue(cell) && "low" in cell;
}

export function isFailure(cell: Cell): cell is { readonly fails: ErrorName } {
  return !isValue(cell) && "fails" in cell;
}

/** Whether the cell, or anything in its lists and structs, has no value. */
export function holdsFailure(cell: Cell): boolean {
  if (isValue(cell)) return false;
  if ("fields" in cell) return [...cell.fields.values()].some(holdsFailure);
  return "items" in cell ? cell.items.some(holdsFailure) : isFailure(cell);
}

/** A value that is not fixed may still be known to be there. */
export function isMissing(cell: Cell): boolean {
  if (isValue(cell)) return cell === null;
  return !isInterval(cell) && !("anyValue" in cell) && known(cell) === null;
}

/** The value of a cell that something else is computed from. */
export function known(cell: Cell): Value {
  if (isValue(cell)) return cell;
  throw new Undetermined("a result depends on a value that is not fixed");
}

export function between<Bound extends number | bigint>(low: Bound, high: Bound): Cell {
  if (low === high || Object.is(low, high)) return low;
  return Number.isNaN(low) || Number.isNaN(high) ? ANY_VALUE : { low, high };
}

export function around(centre: number, error: number): Cell {
  return between(centre - error, centre + error);
}

export function oneOf(values: readonly Value[]): Cell {
  const distinct = [...new Set(values)];
  return distinct.length === 1 ? distinct[0]! : { oneOf: distinct };
}
