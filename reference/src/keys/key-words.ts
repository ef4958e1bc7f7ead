/** Keys other than text as 32-bit words, which are equal exactly where the keys are. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { isBigintBacked, isFloat } from "@isoframe/standard/dtypes/dtype";
import { prefersAddressing } from "../choices.ts";
import { bigintsOf, floatsOf, numbersOf, wordsOf } from "../column/lanes.ts";

export const NAN_HIGH_WORD = 0x7ff80000;

/** One word for each row, if every value fits one. Whole numbers in a float column often do. */
export function singleWords(column: ColumnData): Int32Array | undefined {
  const { dtype, length, validity } = column;
  if (isBigintBacked(dtype)) {
    const words = wordsOf(column.values);
    const low = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      low[row] = words[2 * row]!;
      if (words[2 * row + 1] !== words[2 * row]! >> 31 && isValid(validity, row)) return undefined;
    }
    return low;
  }
  const numbers = numbersOf(column);
  if (numbers instanceof Int32Array) return numbers;
  const whole = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const value = numbers[row]!;
    whole[row] = value;
    if ((value | 0) !== value && isValid(validity, row)) return undefined;
  }
  return whole;
}

/** Two words for each row, low and then high. All NaNs are one positive NaN, and -0 is 0. */
export function wordPairs(column: ColumnData): Int32Array {
  if (!isFloat(column.dtype)) return wordsOf(bigintsOf(column));
  const floats = floatsOf(column);
  const canonical = new Float64Array(floats.length);
  const words = wordsOf(canonical);
  for (let row = 0; row < floats.length; row++) {
    if (Number.isNaN(floats[row])) words[2 * row + 1] = NAN_HIGH_WORD;
    else canonical[row] = floats[row]! + 0;
  }
  return words;
}

export function interleave(low: Int32Array, high: Int32Array): Int32Array {
  const pairs = new Int32Array(2 * low.length);
  for (let row = 0; row < low.length; row++) {
    pairs[2 * row] = low[row]!;
    pairs[2 * row + 1] = high[row]!;
  }
  return pairs;
}

/** The least of some words, and how many integers there are from it to the greatest. */
interface Range {
  readonly least: number;
  readonly span: number;
}

export function rangeOf(words: Int32Array, start = 0, end = words.length): Range {
  let least = words[start] ?? 0;
  let greatest = least;
  let at = start;
  // Once the range has stopped growing, nearly every four words pass with a single branch.
  for (const last = end - 3; at < last; at += 4) {
    const width = (greatest - least) >>> 0;
    const outside =
      +((words[at]! - least) >>> 0 > width) |
      +((words[at + 1]! - least) >>> 0 > width) |
      +((words[at + 2]! - least) >>> 0 > width) |
      +((words[at + 3]! - least) >>> 0 > width);
    if (outside === 0) continue;
    least = Math.min(least, words[at]!, words[at + 1]!, words[at + 2]!, words[at + 3]!);
    greatest = Math.max(greatest, words[at]!, words[at + 1]!, words[at + 2]!, words[at + 3]!);
  }
  for (; at < end; at++) {
    least = Math.min(least, words[at]!);
    greatest = Math.max(greatest, words[at]!);
  }
  return { least, span: greatest - least + 1 };
}

/** The column's words and their range, if a slot for each is a fair price for `length` rows. */
export function addressableWords(
  column: ColumnData,
  length: number,
): (Range & { readonly words: Int32Array }) | undefined {
  const words = singleWords(column);
  const range = words && rangeOf(words);
  return range && prefersAddressing(range.span, length) ? { ...range, words } : undefined;
}

export const offsetWithin = (word: number, least: number, span: number): number =>
  (word - least) | (+((word - least) >>> 0 < span) - 1);

/** Each word's distance from `least`, or -1 unless it is one of the `span` integers from there. */
export function offsetsWithin(words: Int32Array, least: number, span: number): Int32Array {
  const offsets = new Int32Array(words.length);
  let row = 0;
  for (const last = words.length - 3; row < last; row += 4) {
    offsets[row] = offsetWithin(words[row]!, least, span);
    offsets[row + 1] = offsetWithin(words[row + 1]!, least, span);
    offsets[row + 2] = offsetWithin(words[row + 2]!, least, span);
    offsets[row + 3] = offsetWithin(words[row + 3]!, least, span);
  }
  for (; row < words.length; row++) offsets[row] = offsetWithin(words[row]!, least, span);
  return offsets;
}
