/**
 * Most rows of a long table match nothing in a short one that has been filtered. Finding the others
 * takes one bit a row, where matching takes several arrays as long as the table.
 */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { gather } from "../column/gather.ts";
import { allNull, countValid } from "../column/null-mask.ts";
import { rowsIn, spacedRows } from "../column/positions.ts";
import { isAddressable, offsetWithin, rangeOf, singleWords } from "./key-words.ts";

const SAMPLE_SIZE = 256;
/** If more than this share of a sample passes, the sieve costs more than it saves. */
const FEW_PASS = 1 / 3;

/** A bit for each word, which is entry `word - least + 1` of `flags`, or entry 0 if there is none. */
function sift(words: Int32Array, flags: Uint8Array, least: number): Uint8Array {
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

/** Rows of `long` that include all whose key is in `short`, if they are few and cheaply found. */
export function likelyMatches(long: ColumnData, short: ColumnData): Int32Array | undefined {
  if (long.dtype === "string" || long.length < Math.max(16 * SAMPLE_SIZE, 2 * short.length))
    return undefined;
  const offered = singleWords(short);
  const sample = singleWords(gather(long, spacedRows(SAMPLE_SIZE, long.length)));
  if (offered === undefined || sample === undefined) return undefined;
  const { least, span } = rangeOf(offered);
  if (!isAddressable(span, long.length)) return undefined;
  const flags = new Uint8Array(span + 1);
  for (let row = 0; row < offered.length; row++) flags[offered[row]! - least + 1] = 1;
  if (countValid(sift(sample, flags, least), SAMPLE_SIZE) > FEW_PASS * SAMPLE_SIZE)
    return undefined;
  const sought = singleWords(long);
  return sought && rowsIn(sift(sought, flags, least), long.length);
}
