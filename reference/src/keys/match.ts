/** Gives the keys of two tables codes in common, drawn from the shorter of the two. */
import { type ColumnData, unpackColumn } from "@isoframe/standard/data/column-data";
import { prefersAddressing, prefersSwapping } from "../choices.ts";
import { dictionaryOf } from "./dictionary.ts";
import { gatherIntegers } from "../column/gather.ts";
import { Numbering } from "./numbering.ts";
import { fillNulls } from "../column/positions.ts";
import {
  addressableWords,
  interleave,
  offsetsWithin,
  singleWords,
  wordPairs,
} from "./key-words.ts";
import { buildPairTable, findPairs } from "./pair-table.ts";

/** Two rows match if they have the same code, below `size`. A row with code -1 matches none. */
export interface Codes {
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly size: number;
}

function byHashing(long: Int32Array, short: Int32Array): Codes {
  const table = buildPairTable(short);
  return { left: findPairs(table, long), right: table.codes, size: table.size };
}

function byValue(long: ColumnData, short: ColumnData): Codes {
  const right = addressableWords(short, long.length);
  const left = right && singleWords(long);
  if (!right || !left) return byHashing(wordPairs(long), wordPairs(short));
  const { words, least, span } = right;
  return {
    left: offsetsWithin(left, least, span),
    right: offsetsWithin(words, least, span),
    size: span,
  };
}

function byText(long: ColumnData, short: ColumnData): Codes {
  const known = new Numbering();
  const right = dictionaryOf(short);
  for (const text of unpackColumn(right.entries)) known.add(text);
  const [left, shortCodes] = [dictionaryOf(long), right].map(({ codes, entries }) =>
    gatherIntegers(
      new Int32Array(unpackColumn(entries).map((text) => (text === null ? -1 : known.find(text)))),
      codes,
    ),
  );
  return { left: left!, right: shortCodes!, size: right.entries.length };
}

function byColumn(long: ColumnData, short: ColumnData): Codes {
  if (long.dtype === "string") return byText(long, short);
  const codes = byValue(long, short);
  fillNulls(codes.left, long.validity, -1);
  fillNulls(codes.right, short.validity, -1);
  return codes;
}

function combine(outer: Codes, inner: Codes): Codes {
  const width = inner.size;
  const size = outer.size * width;
  if (prefersAddressing(size, outer.left.length)) {
    const merge = (a: Int32Array, b: Int32Array): Int32Array => {
      for (let row = 0; row < a.length; row++)
        a[row] = (a[row]! * width + b[row]!) | ((a[row]! | b[row]!) >> 31);
      return a;
    };
    return { left: merge(outer.left, inner.left), right: merge(outer.right, inner.right), size };
  }
  const codes = byHashing(interleave(outer.left, inner.left), interleave(outer.right, inner.right));
  // A pair with a -1 in it has got a code too. Taking that from one side is enough to unmatch it.
  const { right } = codes;
  for (let row = 0; row < right.length; row++)
    right[row]! |= (outer.right[row]! | inner.right[row]!) >> 31;
  return codes;
}

function byColumns(long: readonly ColumnData[], short: readonly ColumnData[]): Codes {
  return long.map((key, at) => byColumn(key, short[at]!)).reduce(combine);
}

/** A null key matches nothing. */
export function matchKeys(left: readonly ColumnData[], right: readonly ColumnData[]): Codes {
  if (!prefersSwapping(left[0]!.length, right[0]!.length)) return byColumns(left, right);
  const swapped = byColumns(right, left);
  return { left: swapped.right, right: swapped.left, size: swapped.size };
}

/** 1 for each of `sought` that is a code among `codes`. */
export function isAmong(sought: Int32Array, codes: Int32Array, size: number): Uint8Array {
  // Shifted by one, so that -1 has a slot and needs no branch.
  const present = new Uint8Array(size + 1);
  for (let row = 0; row < codes.length; row++) present[codes[row]! + 1] = 1;
  present[0] = 0;
  const found = new Uint8Array(sought.length);
  for (let row = 0; row < found.length; row++) found[row] = present[sought[row]! + 1]!;
  return found;
}

/** 1 for each left row that matches some right row. */
export function hasMatch(
  leftKeys: readonly ColumnData[],
  rightKeys: readonly ColumnData[],
): Uint8Array {
  const { left, right, size } = matchKeys(leftKeys, rightKeys);
  return isAmong(left, right, size);
}
