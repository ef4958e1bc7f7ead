/** Turns columns into words whose signed order is the order of the values, with NaN the greatest. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import { dictionaryOf } from "./dictionary.ts";
import { gatherIntegers } from "../column/gather.ts";
import { floatsOf, highWordBias, wordsOf } from "../column/lanes.ts";
import { fillNulls, invert } from "../column/positions.ts";
import { NAN_HIGH_WORD, rangeOf, singleWords, wordPairs } from "./key-words.ts";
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

/** The words of each float, high and low, with all NaNs as the greatest and -0 as 0. */
function floatWords(floats: Float64Array): Int32Array[] {
  const pairs = wordsOf(floats);
  const [high, low] = [new Int32Array(floats.length), new Int32Array(floats.length)];
  for (let row = 0; row < floats.length; row++) {
    const value = floats[row]!;
    if (Number.isNaN(value)) high[row] = NAN_HIGH_WORD;
    else {
      // The greater the magnitude of a negative float, the earlier it goes.
      const flip = 0 - +(value < 0);
      high[row] = (pairs[2 * row + 1]! & ~SIGN_BIT) ^ flip;
      low[row] = pairs[2 * row]! ^ flip ^ SIGN_BIT;
    }
  }
  return [high, low];
}

/** New arrays, most significant first, of which the entries under a null mean nothing. */
function ascendingWords(column: ColumnData): Int32Array[] {
  const { dtype, length } = column;
  if (dtype === "string") return [stringRanks(column)];
  // As a single word, a uint64 near the top of its range would pass for a small negative number.
  const single = dtype === "uint64" ? undefined : singleWords(column);
  if (single !== undefined) return [single === column.values ? single.slice() : single];
  if (isFloat(dtype)) return floatWords(floatsOf(column));
  const pairs = wordPairs(column);
  const [high, low] = [new Int32Array(length), new Int32Array(length)];
  const bias = highWordBias(dtype);
  for (let row = 0; row < length; row++) {
    high[row] = pairs[2 * row + 1]! ^ bias;
    low[row] = pairs[2 * row]! ^ SIGN_BIT;
  }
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
  // Nulls borrow the words of a row that has a value, so that they tie and widen no range.
  let model = 0;
  while (model < length - 1 && !isValid(validity, model)) model++;
  for (const word of words) fillNulls(word, validity, word[model]!);
  const nullness = new Int32Array(length);
  fillNulls(nullness, validity, nullsFirst ? -1 : 1);
  return [nullness, ...words];
}

const bitsFor = (span: number): number => 32 - Math.clz32(span - 1);

/** Shifts `taken` bits into each of `packed`: the word's distance from `least`, less its last `dropped`. */
function append(
  packed: Int32Array,
  word: Int32Array,
  least: number,
  dropped: number,
  taken: number,
  bias: number,
): void {
  for (let row = 0; row < packed.length; row++)
    packed[row] = ((packed[row]! << taken) | ((word[row]! - least) >>> dropped)) ^ bias;
}

/**
 * Fills the bits that the first word does not need with the top of those after it. The order stays
 * the same, and far fewer rows tie on the first word, each of which costs a trip to main memory.
 */
function sharpen(words: readonly Int32Array[]): readonly Int32Array[] {
  if (words.length < 2) return words;
  const packed = new Int32Array(words[0]!.length);
  let used = 0;
  let absorbed = 0;
  for (const word of words) {
    if (used === 32) break;
    const { least, span } = rangeOf(word);
    const taken = Math.min(bitsFor(span), 32 - used);
    const dropped = bitsFor(span) - taken;
    used += taken;
    if (dropped === 0) absorbed++;
    append(packed, word, least, dropped, taken, used === 32 ? SIGN_BIT : 0);
  }
  return [packed, ...words.slice(absorbed)];
}

/** The rows in order of their words, with ties in their own order. `breaks` is as in `radixSort`. */
export function sortByWords(
  given: readonly Int32Array[],
  length: number,
  breaks?: Uint8Array,
): Int32Array {
  const words = sharpen(given);
  const load: LoadWords = (keys, rows, start, end, depth) => {
    const word = words[depth]!;
    for (let at = start; at < end; at++) keys[at] = word[rows[at]!]!;
    return true;
  };
  return radixSort(length, load, words.length, breaks);
}
