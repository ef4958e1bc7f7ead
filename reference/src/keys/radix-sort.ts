/** A stable sort of rows by keys that are sequences of signed words, most significant first. */
import { digitBits, prefersInsertion, prefersSplitting } from "../choices.ts";
import { sequence } from "../column/positions.ts";
import { rangeOf } from "./key-words.ts";

/** The counts for a digit of this many bits still fit the fastest cache. */
const MAX_DIGIT_BITS = 11;
const SPLIT_BITS = 10;

/**
 * Writes word `depth` of `rows[at]` to `keys[at]` over the range, and gives false if none of those
 * rows has that many. A later word is asked only of rows that tie on the earlier ones.
 */
export type LoadWords = (
  keys: Int32Array,
  rows: Int32Array,
  start: number,
  end: number,
  depth: number,
) => boolean;

function insertionSort(keys: Int32Array, rows: Int32Array, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const key = keys[next]!;
    const row = rows[next]!;
    let at = next;
    for (; at > start && keys[at - 1]! > key; at--) {
      keys[at] = keys[at - 1]!;
      rows[at] = rows[at - 1]!;
    }
    keys[at] = key;
    rows[at] = row;
  }
}

class Sorter {
  readonly keys: Int32Array;
  readonly rows: Int32Array;
  readonly #spareKeys: Int32Array;
  readonly #spareRows: Int32Array;
  readonly #counts = new Int32Array(1 << MAX_DIGIT_BITS);

  constructor(length: number) {
    this.rows = sequence(length);
    this.keys = new Int32Array(length);
    this.#spareKeys = new Int32Array(length);
    this.#spareRows = new Int32Array(length);
  }

  /** Sorts the range by one digit of each key's distance from `least`, into the other arrays. */
  #pass(
    fromSpare: boolean,
    start: number,
    end: number,
    least: number,
    shift: number,
    bits: number,
  ): void {
    const keys = fromSpare ? this.#spareKeys : this.keys;
    const rows = fromSpare ? this.#spareRows : this.rows;
    const nextKeys = fromSpare ? this.keys : this.#spareKeys;
    const nextRows = fromSpare ? this.rows : this.#spareRows;
    const mask = (1 << bits) - 1;
    const counts = this.#counts.fill(0, 0, mask + 1);
    let next = start;
    for (const last = end - 3; next < last; next += 4) {
      counts[((keys[next]! - least) >>> shift) & mask]!++;
      counts[((keys[next + 1]! - least) >>> shift) & mask]!++;
      counts[((keys[next + 2]! - least) >>> shift) & mask]!++;
      counts[((keys[next + 3]! - least) >>> shift) & mask]!++;
    }
    for (; next < end; next++) counts[((keys[next]! - least) >>> shift) & mask]!++;
    for (let digit = 0, offset = start; digit <= mask; digit++) {
      const count = counts[digit]!;
      counts[digit] = offset;
      offset += count;
    }
    for (let at = start; at < end; at++) {
      const key = keys[at]!;
      const to = counts[((key - least) >>> shift) & mask]!++;
      nextKeys[to] = key;
      nextRows[to] = rows[at]!;
    }
  }

  /** Sorts the range by the words in `keys`, in no more passes than their spread needs. */
  sort(start: number, end: number): void {
    const length = end - start;
    if (prefersInsertion(length)) return insertionSort(this.keys, this.rows, start, end);
    const { least, span } = rangeOf(this.keys, start, end);
    const totalBits = 32 - Math.clz32(span - 1);
    if (totalBits > MAX_DIGIT_BITS && prefersSplitting(length))
      return this.#split(start, end, least, totalBits - SPLIT_BITS);
    const passes = Math.ceil(totalBits / Math.min(MAX_DIGIT_BITS, digitBits(length)));
    const bits = Math.ceil(totalBits / passes);
    for (let pass = 0; pass < passes; pass++)
      this.#pass(pass % 2 === 1, start, end, least, pass * bits, bits);
    if (passes % 2 === 1) this.#copyBack(start, end);
  }

  /** Sorts by the top digit first, so that the later passes each work on a part that fits the cache. */
  #split(start: number, end: number, least: number, shift: number): void {
    this.#pass(false, start, end, least, shift, SPLIT_BITS);
    this.#copyBack(start, end);
    const ends = this.#counts.slice(0, 1 << SPLIT_BITS);
    ends.forEach((partEnd, digit) => this.sort(ends[digit - 1] ?? start, partEnd));
  }

  #copyBack(start: number, end: number): void {
    this.keys.set(this.#spareKeys.subarray(start, end), start);
    this.rows.set(this.#spareRows.subarray(start, end), start);
  }
}

/**
 * The rows from 0 to `length` in order of their words, of which each has at most `width`. `breaks`
 * gets a 1 at each place in that order where a run of ties has just ended.
 */
export function radixSort(
  length: number,
  load: LoadWords,
  width = Infinity,
  breaks?: Uint8Array,
): Int32Array {
  const sorter = new Sorter(length);
  const { keys, rows } = sorter;
  // Ranges of rows that tie so far, as start, end and depth. Keys can be too wide for recursion.
  const pending = [0, length, 0];
  while (pending.length > 0) {
    const depth = pending.pop()!;
    const end = pending.pop()!;
    const start = pending.pop()!;
    if (!load(keys, rows, start, end, depth)) continue;
    sorter.sort(start, end);
    const isLast = depth + 1 === width;
    if (isLast && breaks === undefined) continue;
    for (let first = start, at = start + 1; at <= end; at++) {
      if (at < end && keys[at] === keys[first]) continue;
      if (breaks !== undefined) breaks[at] = 1;
      if (!isLast && at - first > 1) pending.push(first, at, depth + 1);
      first = at;
    }
  }
  return rows;
}
