/** Turns columns into words whose signed order is the order of the values, with NaN the greatest. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { isFloat } from "@isoframe/standard/dtypes";
import { dictionaryOf } from "../column/dictionary.ts";
import { gatherIntegers } from "../column/gather.ts";
import { highWordBias } from "../column/lanes.ts";

import type { Mask } from "../column/null-mask.ts";
import { fillNulls, invert } from "../column/positions.ts";
import { singleWords, wordPairs } from "./key-words.ts";
import { type LoadWords, radixSort } from "./radix-sort.ts";

export interface Direction {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

const SIGN_BIT = 1 << 31;

/** Three code points below this fit one word, with 0 left over for the end of the string. */
const NARROW = 1023;
const NOT_NARROW = /[\u03ff-\uffff]/;

function sortStrings(texts: readonly string[]): Int32Array {
  const isNarrow = !texts.some((text) => NOT_NARROW.test(text));
  const narrowAt = (text: string, at: number): number =>
    at < text.length ? text.charCodeAt(at) + 1 : 0;
  return radixSort(texts.length, (keys, rows, start, end, depth) => {
    let seen = 0;
    for (let at = start; at < end; at++) {
      const text = texts[rows[at]!]!;
      // Strings that tie on a whole code point tie on its second half too, so units can be counted.
      keys[at] = isNarrow
        ? (narrowAt(text, 3 * depth) * (NARROW + 1) + narrowAt(text, 3 * depth + 1)) *
            (NARROW + 1) +
          narrowAt(text, 3 * depth + 2)
        : (text.codePointAt(depth) ?? -1) + 1;
      seen |= keys[at]!;
    }
    return seen !== 0;
  });
}

/** For each row, the place of its string among the column's distinct strings. */
export function stringRanks(column: ColumnData): Int32Array {
  const { codes, entries } = dictionaryOf(column);
  return gatherIntegers(invert(sortStrings(entries.values as string[])), codes);
}

/**
 * Fills the bits that the high words do not need with the top of the low words. The order stays the
 * same, and far fewer rows tie on the first word, each of which costs a trip to main memory.
 */
function sharpen(high: Int32Array, low: Int32Array, validity: Mask): void {
  let least = 2 ** 31 - 1;
  let greatest = SIGN_BIT;
  for (let row = 0; row < high.length; row++) {
    if (!isValid(validity, row)) continue;
    least = Math.min(least, high[row]!);
    greatest = Math.max(greatest, high[row]!);
  }
  const spare = Math.clz32((greatest - least) | 1);
  if (spare === 0) return;
  for (let row = 0; row < high.length; row++) {
    high[row] =
      (((high[row]! - least) << spare) | ((low[row]! ^ SIGN_BIT) >>> (32 - spare))) ^ SIGN_BIT;
  }
}

/** New arrays, most significant first, of which the entries under a null mean nothing. */
function ascendingWords(column: ColumnData): Int32Array[] {
  const { dtype, length } = column;
  if (dtype === "string") return [stringRanks(column)];
  // As a single word, a uint64 near the top of its range would pass for a small negative number.
  const single = dtype === "uint64" ? undefined : singleWords(column);
  if (single !== undefined) return [single === column.values ? single.slice() : single];
  const pairs = wordPairs(column);
  const [high, low] = [new Int32Array(length), new Int32Array(length)];
  const bias = highWordBias(dtype);
  const signMagnitude = isFloat(dtype) ? -1 : 0;
  for (let row = 0; row < length; row++) {
    // The greater the magnitude of a negative float, the earlier it goes.
    const flip = (pairs[2 * row + 1]! >> 31) & signMagnitude;
    high[row] = pairs[2 * row + 1]! ^ (flip >>> 1) ^ bias;
    low[row] = pairs[2 * row]! ^ flip ^ SIGN_BIT;
  }
  sharpen(high, low, column.validity);
  return [high, low];
}

export function orderWords(
  column: ColumnData,
  { descending, nullsFirst }: Direction,
): Int32Array[] {
  const words = ascendingWords(column);
  if (descending)
    for (const word of words) for (let row = 0; row < word.length; row++) word[row] = ~word[row]!;
  const { validity, length } = column;
  if (validity === null) return words;
  for (const word of words) fillNulls(word, validity, 0);
  const nullness = new Int32Array(length);
  fillNulls(nullness, validity, nullsFirst ? -1 : 1);
  return [nullness, ...words];
}

/** The rows in order of their words, with ties in their own order. `breaks` is as in `radixSort`. */
export function sortByWords(
  words: readonly Int32Array[],
  length: number,
  breaks?: Uint8Array,
): Int32Array {
  const load: LoadWords = (keys, rows, start, end, depth) => {
    const word = words[depth]!;
    for (let at = start; at < end; at++) keys[at] = word[rows[at]!]!;
    return true;
  };
  return radixSort(length, load, words.length, breaks);
}
