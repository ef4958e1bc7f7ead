/** How often each key of a join occurs. A `Map` would be several times slower, and holds only 2^24. */

/** One or more columns of numbers, bigints, strings or booleans. A row with a null matches none. */
export type Keys = readonly ArrayLike<unknown>[];

const GOLDEN_RATIO = 0x9e3779b1;
const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function mix(hash: number, part: number): number {
  const product = Math.imul(hash ^ part, GOLDEN_RATIO);
  return product ^ (product >>> 15);
}

function mixValue(hash: number, value: unknown): number {
  if (typeof value === "string") {
    for (let at = 0; at < value.length; at++) hash = mix(hash, value.charCodeAt(at));
    return mix(hash, value.length);
  }
  if (typeof value === "bigint") hash = mix(hash, Number(BigInt.asIntN(32, value)));
  if (typeof value === "number" && (value | 0) === value) return mix(hash, value);
  // NaNs are one key, whatever their bits.
  double[0] = Number(value) || 0;
  return mix(mix(hash, halves[0]!), halves[1]!);
}

/** Not negative, or -1 for a row with a null. */
function hashOf(keys: Keys, row: number): number {
  let hash = 0;
  for (let at = 0; at < keys.length; at++) {
    const value = keys[at]![row];
    if (value == null) return -1;
    hash = mixValue(hash, value);
  }
  return mix(hash, 0) >>> 1;
}

/**
 * True only if no key occurs more than `most` times. Keys share counters, few enough to stay in the
 * processor's cache, so it may also be false where none does.
 */
export function surelyRepeatsAtMost(keys: Keys, most: number): boolean {
  const { length } = keys[0]!;
  const wanted = Math.min((8 * length) / most + 1, 2 ** 24);
  const counters = new Int32Array(2 ** Math.ceil(Math.log2(wanted)));
  const mask = counters.length - 1;
  for (let row = 0; row < length; row++) {
    const hash = hashOf(keys, row);
    if (hash >= 0 && ++counters[hash & mask]! > most) return false;
  }
  return true;
}

function isSameRow(keys: Keys, row: number, others: Keys, otherRow: number): boolean {
  for (let at = 0; at < keys.length; at++) {
    const value = keys[at]![row];
    const other = others[at]![otherRow];
    if (value !== other && !Object.is(value, other)) return false;
  }
  return true;
}

export class KeyCounts {
  readonly #keys: Keys;
  /** A hash table of the first row that has each key. Rows count from 1 here, so that 0 is none. */
  readonly #slots: Int32Array;
  /** The count of each key, at its first row. */
  readonly #counts: Int32Array;

  constructor(keys: Keys) {
    const { length } = keys[0]!;
    this.#keys = keys;
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * length + 2)));
    this.#counts = new Int32Array(length + 1);
    for (let row = 0; row < length; row++) {
      const slot = this.#slotOf(keys, row);
      if (slot >= 0) this.#counts[(this.#slots[slot] ||= row + 1)]!++;
    }
  }

  /** The slot that has the row's key, or the free one that would. It is -1 for a null. */
  #slotOf(keys: Keys, row: number): number {
    const hash = hashOf(keys, row);
    if (hash < 0) return -1;
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] !== 0 && !isSameRow(keys, row, this.#keys, slots[slot]! - 1))
      slot = (slot + 1) & mask;
    return slot;
  }

  /** The pairs of rows with equal keys, and how many rows of each side are in one. */
  match(others: Keys): { pairs: number; ownMatched: number; otherMatched: number } {
    const isMatched = new Uint8Array(this.#counts.length);
    const found = { pairs: 0, ownMatched: 0, otherMatched: 0 };
    for (let row = 0; row < others[0]!.length; row++) {
      const slot = this.#slotOf(others, row);
      const first = slot < 0 ? 0 : this.#slots[slot]!;
      if (first === 0) continue;
      found.pairs += this.#counts[first]!;
      found.otherMatched++;
      if (isMatched[first] === 0) found.ownMatched += this.#counts[first]!;
      isMatched[first] = 1;
    }
    return found;
  }
}
