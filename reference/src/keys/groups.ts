/** Turns key columns into one small integer for each row. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { dictionaryOf } from "../column/dictionary.ts";

import { complement, countValid, type Mask } from "../column/null-mask.ts";
import { fillNulls, rowsIn, sequence } from "../column/positions.ts";
import { interleave, isAddressable, rangeOf, singleWords, wordPairs } from "./key-words.ts";
import { buildPairTable } from "./pair-table.ts";

/** Row `i` of `length` is in group `ids[i & mask]`, which is below `size`. A group may be empty. */
export interface Groups {
  readonly ids: Int32Array;
  /** 0 if there is just one id, which stands for every row; otherwise -1. */
  readonly mask: number;
  readonly size: number;
  readonly length: number;
}

/** Up to this many groups, empty ones cost less than a pass over the rows to squeeze them out. */
const SPARSE_LIMIT = 1 << 14;

export function groupsOf(ids: Int32Array, size: number): Groups {
  return { ids, mask: -1, size, length: ids.length };
}

function byHashing(pairs: Int32Array): Groups {
  const { codes, size } = buildPairTable(pairs);
  return groupsOf(codes, size);
}

function byValue(column: ColumnData): Groups {
  const { length, validity } = column;
  const words = singleWords(column);
  if (words === undefined) return byHashing(wordPairs(column));
  const { least, span } = rangeOf(words);
  if (!isAddressable(span, length)) return byHashing(wordPairs(column));
  if (validity === null && least >= 0 && least <= span) return groupsOf(words, least + span);
  const ids = new Int32Array(length);
  for (let row = 0; row < length; row++) ids[row] = words[row]! - least;
  return groupsOf(ids, span);
}

export function groupByColumn(column: ColumnData): Groups {
  if (column.dtype === "string") {
    const { codes, entries } = dictionaryOf(column);
    return groupsOf(codes, entries.length);
  }
  const { ids, size } = byValue(column);
  fillNulls(ids, column.validity, size);
  return groupsOf(ids, size + 1);
}

/** The groups of rows that are together in both. */
export function refine(outer: Groups, inner: Groups): Groups {
  if (outer.mask === 0) return inner;
  const [a, b, width] = [outer.ids, inner.ids, inner.size];
  if (!isAddressable(outer.size * width, a.length)) return byHashing(interleave(a, b));
  const ids = new Int32Array(a.length);
  for (let row = 0; row < ids.length; row++) ids[row] = a[row]! * width + b[row]!;
  return groupsOf(ids, outer.size * width);
}

function withoutEmpty({ ids, size, length }: Groups): Groups {
  const renumbered = new Int32Array(size);
  const dense = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) dense[row] = (renumbered[ids[row]!] ||= ++count) - 1;
  return groupsOf(dense, count);
}

/** Null is a key like any other. With no keys there is one group, even of no rows. */
export function groupRows(keys: readonly ColumnData[], length: number): Groups {
  const whole: Groups = { ids: new Int32Array(1), mask: 0, size: 1, length };
  const groups = keys.reduce((outer, key) => refine(outer, groupByColumn(key)), whole);
  return groups.size > Math.max(SPARSE_LIMIT, length / 8) ? withoutEmpty(groups) : groups;
}

const rowCounts = new WeakMap<Groups, Int32Array>();

/** How many rows of each group are set in `validity`. The result may be shared. */
export function countRows(groups: Groups, validity: Mask = null): Int32Array {
  const { ids, mask, size, length } = groups;
  if (mask === 0) return Int32Array.of(countValid(validity, length));
  let all = rowCounts.get(groups);
  if (all === undefined) {
    rowCounts.set(groups, (all = new Int32Array(size)));
    for (let row = 0; row < length; row++) all[ids[row]!]!++;
  }
  if (validity === null) return all;
  const counts = all.slice();
  const nullRows = rowsIn(complement(validity), length);
  for (let at = 0; at < nullRows.length; at++) counts[ids[nullRows[at]!]!]!--;
  return counts;
}

/** The first row that each group has when walking the rows by `step`, or -1. */
export function endRows(groups: Groups, step: 1 | -1): Int32Array {
  const { ids, mask, size, length } = groups;
  const counts = countRows(groups);
  const rows = new Int32Array(size).fill(-1);
  // With few groups, all of them turn up long before the end.
  for (let row = step > 0 ? 0 : length - 1, accounted = 0; accounted < length; row += step) {
    const group = ids[row & mask]!;
    if (rows[group]! >= 0) continue;
    rows[group] = row;
    accounted += counts[group]!;
  }
  return rows;
}

/** The rows of group `g`, in order, are `rows[starts[g]]` up to `rows[starts[g + 1]]`. */
export interface Segments {
  readonly rows: Int32Array;
  readonly starts: Int32Array;
}

export function segmentsOf(groups: Groups): Segments {
  const { ids, mask, size, length } = groups;
  if (mask === 0) return { rows: sequence(length), starts: Int32Array.of(0, length) };
  const starts = new Int32Array(size + 1);
  starts.set(countRows(groups), 1);
  for (let group = 0; group < size; group++) starts[group + 1]! += starts[group]!;
  const next = starts.slice();
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[next[ids[row]!]!++] = row;
  return { rows, starts };
}
