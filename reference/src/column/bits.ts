/** Bool columns as one bit a row, the form in which logic and filters take them. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { Deferred } from "./deferred.ts";
import { makeColumn } from "./lanes.ts";
import { allNull, intersect, type Mask } from "./null-mask.ts";

/** Packs bytes that are 0 or 1. */
export function packBits(flags: Uint8Array): Uint8Array {
  const bits = allNull(flags.length);
  const view = new DataView(flags.buffer, flags.byteOffset, flags.length);
  const whole = flags.length & ~7;
  for (let row = 0; row < whole; row += 8) {
    // Each byte now holds two rows, four apart, and the product lines all eight up in its top byte.
    const nibbles = view.getInt32(row, true) | (view.getInt32(row + 4, true) << 4);
    bits[row >>> 3] = Math.imul(nibbles, 0x01020408) >>> 24;
  }
  for (let row = whole; row < flags.length; row++) bits[row >>> 3]! |= flags[row]! << (row & 7);
  return bits;
}

function unpackBits(bits: Uint8Array, length: number): Uint8Array {
  const words = new Int32Array(2 * ((length + 7) >>> 3));
  for (let at = 0; at < words.length; at++) {
    // The product moves each bit of the nibble to the bottom of a byte of its own.
    words[at] = Math.imul((bits[at >>> 1]! >>> (4 * (at & 1))) & 0x0f, 0x00204081) & 0x01010101;
  }
  return new Uint8Array(words.buffer, 0, length);
}

class Packed extends Deferred {
  readonly bits: Uint8Array;
  readonly #validity: Mask;

  constructor(bits: Uint8Array, length: number, validity: Mask) {
    super("bool", length);
    this.bits = bits;
    this.#validity = validity;
  }

  override get validity(): Mask {
    return this.#validity;
  }

  protected compute(): ColumnData {
    return makeColumn("bool", unpackBits(this.bits, this.length), this.#validity);
  }
}

export function fromBits(bits: Uint8Array, length: number, validity: Mask = null): ColumnData {
  return new Packed(bits, length, validity);
}

/** The values of a bool operand over `length` rows: one of a single row stands for all of them. */
export function bitsOf(column: ColumnData, length = column.length): Uint8Array {
  if (column.length !== length) return allNull(length).fill(column.values[0] ? 0xff : 0);
  return column instanceof Packed ? column.bits : packBits(column.values as Uint8Array);
}

/** The rows on which a bool column is true, and so neither false nor null. */
export function truthOf(column: ColumnData): Uint8Array {
  return intersect(bitsOf(column), column.validity);
}
