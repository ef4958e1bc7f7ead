/** A slot is a low word, a high word and one more than the key's code, or 0 if the slot is free. */
const SLOT = 3;

/** Differs from run to run, so that no fixed set of keys always collides. No result depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** The start of the slot that holds the key, or else of the free one where it belongs. */
function probe(slots: Int32Array, shift: number, low: number, high: number): number {
  const mixed = Math.imul(low ^ SEED, 0x85ebca6b);
  const hash = Math.imul(mixed ^ (mixed >>> 15) ^ high, 0x9e3779b1);
  let at = SLOT * (Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35) >>> shift);
  while (slots[at + 2] !== 0 && (slots[at] !== low || slots[at + 1] !== high)) {
    at += SLOT;
    if (at === slots.length) at = 0;
  }
  return at;
}

/** Numbers 64-bit keys from 0 in order of arrival: open addressing, never more than half full. */
export class PairTable {
  size = 0;
  #shift = 28;
  #slots = new Int32Array(SLOT << (32 - this.#shift));

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(4 * old.length));
    const shift = (this.#shift -= 2);
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 2] === 0) continue;
      const to = probe(slots, shift, old[from]!, old[from + 1]!);
      slots[to] = old[from]!;
      slots[to + 1] = old[from + 1]!;
      slots[to + 2] = old[from + 2]!;
    }
  }

  /** The code of each pair of words, with a new one for each that has none yet. */
  add(pairs: Int32Array): Int32Array {
    const codes = new Int32Array(pairs.length / 2);
    for (let row = 0; row < codes.length; row++) {
      const slots = this.#slots;
      const at = probe(slots, this.#shift, pairs[2 * row]!, pairs[2 * row + 1]!);
      if (slots[at + 2] === 0) {
        slots[at] = pairs[2 * row]!;
        slots[at + 1] = pairs[2 * row + 1]!;
        slots[at + 2] = ++this.size;
        if (2 * SLOT * this.size > slots.length) this.#grow();
      }
      codes[row] = slots[at + 2]! - 1;
    }
    return codes;
  }

  /** The code of each pair of words, or -1. */
  find(pairs: Int32Array): Int32Array {
    const slots = this.#slots;
    const shift = this.#shift;
    const codes = new Int32Array(pairs.length / 2);
    for (let row = 0; row < codes.length; row++) {
      codes[row] = slots[probe(slots, shift, pairs[2 * row]!, pairs[2 * row + 1]!) + 2]! - 1;
    }
    return codes;
  }
}
