/**
 * Most rows of a long table match nothing in a short one that has been filtered. Finding the others
 * takes one bit a row, where matching takes several arrays as long as the table.
 */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { prefersSieving } from "../choices.ts";
import { allNull } from "../column/null-mask.ts";
import { rowsIn } from "../column/positions.ts";
import { addressableWords, offsetWithin, singleWords } from "./key-words.ts";

/** Whether a word passes is entry `word - least + 1` of `flags`, or entry 0 if there is none. */
interface Sieve {
  readonly flags: Uint8Array;
  readonly least: number;
}

/** A bit for each word, set if it passes. */
function sift(words: Int32Array, { flags, least }: Sieve): Uint8Array {
  const bits = allNull(words.length);
  const span = flags.length - 1;
  const flag = (row: number): number => flags[offsetWithin(words[row]!, least, span) + 1]!;
  let row = 0;
  for (const last = words.length - 7; row < last; row += 8) {
    bits[row >>> 3] =
      flag(row) |
      (flag(row + 1) << 1) |
      (flag(row + 2) << 2) |
      (flag(row + 3) << 3) |
      (flag(row + 4) << 4) |
      (flag(row + 5) << 5) |
      (flag(row + 6) << 6) |
      (flag(row + 7) << 7);
  }
  for (; row < words.length; row++) bits[row >>> 3]! |= flag(row) << (row & 7);
  return bits;
}

function sieveOf(short: ColumnData, length: number): Sieve | undefined {
  const offered = addressableWords(short, length);
  if (offered === undefined) return undefined;
  const { words, least, span } = offered;
  const flags = new Uint8Array(span + 1);
  for (const word of words) flags[word - least + 1] = 1;
  return { flags, least };
}

/** Rows of `long` that include all whose key is in `short`, if they are few and cheaply found. */
export function likelyMatches(long: ColumnData, short: ColumnData): Int32Array | undefined {
  if (long.dtype === "string") return undefined;
  let sieve: Sieve | undefined;
  const passing = (keys: ColumnData): Int32Array | undefined => {
    sieve ??= sieveOf(short, long.length);
    const sought = sieve && singleWords(keys);
    return sought && rowsIn(sift(sought, sieve!), keys.length);
  };
  return prefersSieving(long, short, passing) ? passing(long) : undefined;
}
