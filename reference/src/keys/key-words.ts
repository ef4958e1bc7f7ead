/** Keys other than text as 32-bit words, which are equal exactly where the keys are. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { isBigintBacked, isFloat } from "@isoframe/standard/dtypes";
import { bigintsOf, floatsOf, numbersOf, wordsOf } from "../column/lanes.ts";

const NAN_HIGH_WORD = 0x7ff80000;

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

/** The least word, and how many integers there are from it to the greatest. */
export function rangeOf(
  words: Int32Array,
  start = 0,
  end = words.length,
): { least: number; span: number } {
  let least = words[start] ?? 0;
  let greatest = least;
  for (let at = start; at < end; at++) {
    const word = words[at]!;
    if (word < least) least = word;
    if (word > greatest) greatest = word;
  }
  return { least, span: greatest - least + 1 };
}

/** Whether an array with a slot for each of `span` keys is a fair price for `length` rows. */
export function isAddressable(span: number, length: number): boolean {
  return span <= Math.min(8 * length + 64, 2 ** 30);
}
