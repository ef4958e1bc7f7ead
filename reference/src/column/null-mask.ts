/** Validity masks. The bits past a column's last row mean nothing, and nothing here relies on them. */
import { allValid, type ColumnData, isValid } from "@isoframe/standard/data/column-data";

export type Mask = Uint8Array | null;

/** A mask for `length` rows, all of them null. */
export function allNull(length: number): Uint8Array {
  return new Uint8Array((length + 7) >>> 3);
}

/** The row's bit as 0 or 1, for loops that would rather add it than branch on it. */
export function bitAt(mask: Uint8Array, row: number): number {
  return (mask[row >>> 3]! >>> (row & 7)) & 1;
}

/** The mask of the rows for which `holds` is true. */
export function maskWhere(length: number, holds: (row: number) => boolean): Uint8Array {
  const mask = allNull(length);
  for (let row = 0; row < length; row++) mask[row >>> 3]! |= +holds(row) << (row & 7);
  return mask;
}

/** The mask of an operand over `length` rows: one of a single row stands for all of them. */
export function spreadMask({ validity, length: own }: ColumnData, length: number): Mask {
  if (own === length) return validity;
  return isValid(validity, 0) ? null : allNull(length);
}

/** As `spreadMask`, for bitwise formulas that need an array even where nothing is null. */
export function explicitMask(column: ColumnData, length: number): Uint8Array {
  return spreadMask(column, length) ?? allValid(length);
}

export function complement(mask: Uint8Array): Uint8Array {
  const opposite = new Uint8Array(mask.length);
  for (let at = 0; at < mask.length; at++) opposite[at] = ~mask[at]!;
  return opposite;
}

export function unite(left: Uint8Array, right: Uint8Array): Uint8Array {
  const either = new Uint8Array(Math.min(left.length, right.length));
  for (let at = 0; at < either.length; at++) either[at] = left[at]! | right[at]!;
  return either;
}

export function intersect(left: Uint8Array, right: Mask): Uint8Array;
export function intersect(left: Mask, right: Mask): Mask;
export function intersect(left: Mask, right: Mask): Mask {
  if (left === null || right === null) return left ?? right;
  const both = new Uint8Array(Math.min(left.length, right.length));
  for (let at = 0; at < both.length; at++) both[at] = left[at]! & right[at]!;
  return both;
}

export function countValid(mask: Mask, length: number): number {
  if (mask === null) return length;
  const view = new DataView(mask.buffer, mask.byteOffset, mask.length);
  let count = 0;
  for (let at = 0; at < length >>> 5; at++) {
    const word = view.getInt32(4 * at, true);
    const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    count += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  for (let row = length & ~31; row < length; row++) count += bitAt(mask, row);
  return count;
}
