/** Lists of rows, from which `gather` makes columns. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { packBits } from "./bits.ts";
import { allNull, complement, countValid, type Mask } from "./null-mask.ts";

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
  for (let at = 0, bits = 0; at < rows.length; at++) {
    const row = rows[at]!;
    // The byte is built up in a register, and its last store has all of its bits.
    bits = (bits & ~(-1 << (at & 7))) | ((~row >>> 31) << (at & 7));
    validity[at >>> 3] = bits;
    rows[at] = row & ~(row >> 31);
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

/** The rows whose bit is set, of the first `length`. The time goes with how many there are. */
export function rowsIn(mask: Uint8Array, length: number): Int32Array {
  const rows = new Int32Array(countValid(mask, length));
  const words = new Int32Array((mask.length + 3) >>> 2);
  new Uint8Array(words.buffer).set(mask);
  // Rows past the end are cleared here, so that the loop need not look out for them.
  const count = (length + 31) >>> 5;
  if (length % 32 !== 0) words[count - 1]! &= ~(-1 << (length % 32));
  for (let word = 0, at = 0; word < count; word++) {
    for (let bits = words[word]!; bits !== 0; bits &= bits - 1)
      rows[at++] = (word << 5) | (31 - Math.clz32(bits & (0 - bits)));
  }
  return rows;
}

/** The rows whose flag is 1. */
export function flaggedRows(flags: Uint8Array): Int32Array {
  return rowsIn(packBits(flags), flags.length);
}

/** Sets the entry of every null row to `filler`. */
export function fillNulls(values: Int32Array, mask: Mask, filler: number): void {
  if (mask === null) return;
  const rows = rowsIn(complement(mask), values.length);
  for (let at = 0; at < rows.length; at++) values[rows[at]!] = filler;
}
