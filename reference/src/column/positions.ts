/** Lists of rows, from which `gather` makes columns. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { allNull, bitAt, type Mask } from "./null-mask.ts";

/** Rows of some table. Where the position is null the row is all nulls, and the entry is in range. */
export interface Positions extends ColumnData {
  readonly values: Int32Array;
}

export function positions(rows: Int32Array, validity: Mask = null): Positions {
  return { dtype: "int32", length: rows.length, values: rows, validity };
}

/** Takes over `rows`, in which -1 stands for no row. */
export function positionsOrNull(rows: Int32Array): Positions {
  if (!rows.includes(-1)) return positions(rows);
  const validity = allNull(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const present = ~rows[at]! >>> 31;
    validity[at >>> 3]! |= present << (at & 7);
    rows[at]! &= -present;
  }
  return positions(rows, validity);
}

/** `first`, `first + step` and so on. */
export function sequence(count: number, first = 0, step = 1): Int32Array {
  const rows = new Int32Array(count);
  for (let at = 0; at < count; at++) rows[at] = first + at * step;
  return rows;
}

/** `count` rows that are spread evenly over `length`, which is no less. */
export function spacedRows(count: number, length: number): Positions {
  return positions(sequence(count, 0, Math.floor(length / count)));
}

/** The permutation that undoes `order`. */
export function invert(order: Int32Array): Int32Array {
  const inverse = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) inverse[order[at]!] = at;
  return inverse;
}

/** A bool column as 1 where it is true, and 0 where it is false or null. */
export function truthOf({ values, validity, length }: ColumnData): Uint8Array {
  const flags = values as Uint8Array;
  if (validity === null) return flags;
  const truth = new Uint8Array(length);
  for (let row = 0; row < length; row++) truth[row] = flags[row]! & bitAt(validity, row);
  return truth;
}

/** The rows whose flag is 1. */
export function flaggedRows(flags: Uint8Array): Int32Array {
  let count = 0;
  for (let row = 0; row < flags.length; row++) count = (count + flags[row]!) | 0;
  const rows = new Int32Array(count);
  // Every row is written, and kept by moving on: a branch here would be mispredicted all the time.
  for (let row = 0, at = 0; at < count; row++) {
    rows[at] = row;
    at += flags[row]!;
  }
  return rows;
}
