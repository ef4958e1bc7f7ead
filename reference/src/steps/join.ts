import type { TableData } from "@isoframe/standard/data/column-data";
import { LimitError } from "@isoframe/standard/basics/errors";
import type { JoinStep } from "@isoframe/standard/plan/plan";
import { prefersSwapping } from "../choices.ts";
import { packBits } from "../column/bits.ts";
import { allNull, complement } from "../column/null-mask.ts";
import { flaggedRows, positions, positionsOrNull, rowsIn } from "../column/positions.ts";
import { type Codes, hasMatch, isAmong, matchKeys } from "../keys/match.ts";
import { likelyMatches } from "../keys/sieve.ts";
import { columnsOf, takeRows } from "../column/table.ts";

/** Rows are addressed by 32-bit integers. */
const MAX_ROWS = 2 ** 31 - 1;

/** The rows of each side, with -1 for none. `undefined` is every row, once and in order. */
type Pairs = readonly [left: Int32Array | undefined, right: Int32Array | undefined];

type JoinKeys = JoinStep["leftOn"];

function allocateRows(count: number): Int32Array {
  if (count <= MAX_ROWS) return new Int32Array(count);
  throw new LimitError(
    `this join would have ${count} rows, and the reference backend holds at most ${MAX_ROWS}.`,
    "Filter its inputs first, or join on keys that repeat less.",
  );
}

function rowsWithout(flags: Uint8Array): Int32Array {
  return rowsIn(complement(packBits(flags)), flags.length);
}

/** The rows of each code as a linked list. Codes and rows count from 1 here, so that 0 is none. */
function chain(
  codes: Int32Array,
  size: number,
): { heads: Int32Array; next: Int32Array; isUnique: boolean } {
  const heads = new Int32Array(size + 1);
  const next = new Int32Array(codes.length + 1);
  let links = 0;
  for (let row = codes.length; row > 0; row--) {
    const slot = codes[row - 1]! + 1;
    if (slot === 0) continue;
    links |= next[row] = heads[slot]!;
    heads[slot] = row;
  }
  return { heads, next, isUnique: links === 0 };
}

/** The common case of a lookup, in which no left row has more than one match. Takes over `codes`. */
function lookUp(codes: Int32Array, heads: Int32Array, keepsUnmatched: boolean): Pairs {
  if (keepsUnmatched) {
    for (let row = 0; row < codes.length; row++) codes[row] = heads[codes[row]! + 1]! - 1;
    return [undefined, codes];
  }
  const matched = allNull(codes.length);
  let count = 0;
  for (let row = 0, bits = 0; row < codes.length; row++) {
    const match = heads[codes[row]! + 1]! - 1;
    const found = ~match >>> 31;
    bits = (bits & ~(-1 << (row & 7))) | (found << (row & 7));
    matched[row >>> 3] = bits;
    codes[count] = match;
    count += found;
  }
  if (count === codes.length) return [undefined, codes];
  return [rowsIn(matched, codes.length), codes.subarray(0, count)];
}

/** Each left row with each of its matches, and then the right rows in `extra` by themselves. */
function pairUp(
  codes: Codes,
  keepsUnmatched: boolean,
  extra: Int32Array = new Int32Array(0),
): Pairs {
  const { left: sought, right: offered, size } = codes;
  const { heads, next, isUnique } = chain(offered, size);
  if (isUnique && extra.length === 0) return lookUp(sought, heads, keepsUnmatched);

  const counts = new Int32Array(size + 1);
  for (let row = 0; row < offered.length; row++) counts[offered[row]! + 1]!++;
  counts[0] = 0;
  let total = extra.length;
  for (let row = 0; row < sought.length; row++)
    total += counts[sought[row]! + 1]! || +keepsUnmatched;
  const [left, right] = [allocateRows(total), allocateRows(total)];
  let at = 0;
  for (let row = 0; row < sought.length; row++) {
    let match = heads[sought[row]! + 1]!;
    if (match === 0 && !keepsUnmatched) continue;
    do {
      left[at] = row;
      right[at++] = match - 1;
      match = next[match]!;
    } while (match !== 0);
  }
  right.set(extra, at);
  return [left.fill(-1, at), right];
}

function crossPairs(leftLength: number, rightLength: number): Pairs {
  const left = allocateRows(leftLength * rightLength);
  const right = new Int32Array(left.length);
  for (let row = 0, at = 0; row < leftLength; row++) {
    for (let other = 0; other < rightLength; other++, at++) {
      left[at] = row;
      right[at] = other;
    }
  }
  return [left, right];
}

function keyedPairs(how: "inner" | "left" | "outer", codes: Codes): Pairs {
  const { left, right, size } = codes;
  if (how === "outer") return pairUp(codes, true, rowsWithout(isAmong(right, left, size)));
  if (how === "left" || !prefersSwapping(left.length, right.length))
    return pairUp(codes, how === "left");
  const [rightRows, leftRows] = pairUp({ left: right, right: left, size }, false);
  return [leftRows, rightRows];
}

/** The table without most of its rows that match none of `other`, or the whole of it. */
function sifted(table: TableData, on: JoinKeys, other: TableData, otherOn: JoinKeys): TableData {
  const rows = likelyMatches(columnsOf(table, on)[0]!, columnsOf(other, otherOn)[0]!);
  return rows === undefined ? table : takeRows(table, positions(rows));
}

export function join(
  { fields, how, leftOn, rightOn }: JoinStep,
  left: TableData,
  right: TableData,
): TableData {
  if (how === "inner" || how === "semi") left = sifted(left, leftOn, right, rightOn);
  if (how !== "outer" && how !== "cross") right = sifted(right, rightOn, left, leftOn);
  const keys = [columnsOf(left, leftOn), columnsOf(right, rightOn)] as const;
  if (how === "semi") return takeRows(left, positions(flaggedRows(hasMatch(...keys))));
  if (how === "anti") return takeRows(left, positions(rowsWithout(hasMatch(...keys))));
  const pairs =
    how === "cross" ? crossPairs(left.length, right.length) : keyedPairs(how, matchKeys(...keys));
  const sides = [left, right].map((table, side) => {
    const rows = pairs[side];
    const mayLackRows = how === "outer" || (how === "left" && side === 1);
    return rows === undefined
      ? table
      : takeRows(table, (mayLackRows ? positionsOrNull : positions)(rows));
  });
  return { fields, columns: sides.flatMap((side) => side.columns), length: sides[0]!.length };
}
