import { grownCapacity } from "../choices.ts";

/** Differs from run to run, so that no fixed set of keys always collides. No result depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** The slot that holds the key, or else the free one where it belongs. */
function probe(slots: Int32Array, keys: Int32Array, low: number, high: number): number {
  const mixed = Math.imul(low ^ SEED, 0x85ebca6b);
  const hash = Math.imul(mixed ^ (mixed >>> 15) ^ high, 0x9e3779b1);
  const mask = slots.length - 1;
  for (let at = (hash ^ (hash >>> 16)) & mask; ; at = (at + 1) & mask) {
    const entry = slots[at]!;
    if (entry === 0 || (keys[2 * entry - 2] === low && keys[2 * entry - 1] === high)) return at;
  }
}

/** 64-bit keys numbered from 0 in order of arrival, in an open-addressing hash table. */
export interface PairTable {
  /** The code of each key that the table was built from. */
  readonly codes: Int32Array;
  readonly size: number;
  /** The distinct keys, two words each. */
  readonly keys: Int32Array;
  /** One more than a code, or 0 where free. Never more than half of them are taken. */
  readonly slots: Int32Array;
}

function grow(keys: Int32Array, size: number, capacity: number): Int32Array {
  const slots = new Int32Array(capacity);
  for (let code = 0; code < size; code++)
    slots[probe(slots, keys, keys[2 * code]!, keys[2 * code + 1]!)] = code + 1;
  return slots;
}

export function buildPairTable(pairs: Int32Array): PairTable {
  const codes = new Int32Array(pairs.length / 2);
  const keys = new Int32Array(pairs.length);
  let slots: Int32Array = new Int32Array(16);
  let size = 0;
  for (let row = 0; row < codes.length; row++) {
    const low = pairs[2 * row]!;
    const high = pairs[2 * row + 1]!;
    const at = probe(slots, keys, low, high);
    if (slots[at] === 0) {
      keys[2 * size] = low;
      keys[2 * size + 1] = high;
      slots[at] = ++size;
    }
    codes[row] = slots[at]! - 1;
    if (2 * size > slots.length)
      slots = grow(keys, size, grownCapacity(slots.length, codes.length));
  }
  return { codes, size, keys, slots };
}

/** The code of each pair of words, or -1. */
export function findPairs({ slots, keys }: PairTable, pairs: Int32Array): Int32Array {
  const codes = new Int32Array(pairs.length / 2);
  for (let row = 0; row < codes.length; row++) {
    codes[row] = slots[probe(slots, keys, pairs[2 * row]!, pairs[2 * row + 1]!)]! - 1;
  }
  return codes;
}
