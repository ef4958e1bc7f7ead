/**
 * What the specification says of text, for every engine. Each grammar is the source of a regular
 * expression that matches a whole string, and means the same to JavaScript, to RE2 and to Rust.
 */

/** The text that can be cast to an integer, and to a float. */
export const INTEGER_TEXT = "^[+-]?[0-9]+$";
export const FLOAT_TEXT =
  "^(?:[+-]?(?:(?:[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+)(?:[eE][+-]?[0-9]+)?|Infinity)|NaN)$";

/** `YYYY-MM-DD`. An engine also checks that there is such a day, from `FIRST_TEXT_DAY` on. */
export const DAY_TEXT = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
const CLOCK_TEXT = "(?:[01][0-9]|2[0-3]):[0-5][0-9]";

export const DATE_TEXT = `^(${DAY_TEXT})$`;
/** Its groups are the day, `hh:mm`, the seconds, the digits of their fraction, and the offset. */
export const DATETIME_TEXT = `^(${DAY_TEXT})(?:[T ](${CLOCK_TEXT})(?::([0-5][0-9])(?:\\.([0-9]{1,9}))?)?(Z|[+-]${CLOCK_TEXT})?)?$`;

/** The day number of 0001-01-01. */
export const FIRST_TEXT_DAY = -719_162;

/** A float is written without an exponent from the first of these magnitudes to below the second. */
export const LEAST_PLAIN_FLOAT = 1e-6;
export const PLAIN_FLOAT_LIMIT = 1e21;

/** One character of what `trim` removes. */
export const WHITE_SPACE = /\p{White_Space}/u;
/** All that it removes. The lookbehind keeps a run of inner space from being read once a character. */
export const OUTER_WHITE_SPACE = /^\p{White_Space}+|(?<!\p{White_Space})\p{White_Space}+$/gu;
/** `String.prototype.trim` takes U+FEFF and leaves U+0085, and Unicode does the opposite. */
export const DISPUTED_SPACE = /[\u0085\ufeff]/;

const LAST_WHITE_SPACE = 0x3000;
let codePoints: readonly number[] | undefined;

/** For an engine that has to be given the characters one by one. */
export function whiteSpaceCodePoints(): readonly number[] {
  codePoints ??= Array.from({ length: LAST_WHITE_SPACE + 1 }, (_, code) => code).filter((code) =>
    WHITE_SPACE.test(String.fromCharCode(code)),
  );
  return codePoints;
}
