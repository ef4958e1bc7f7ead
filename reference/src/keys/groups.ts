/** Turns key columns into one small integer for each row. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import { prefersAddressing, prefersKeysAsIds, prefersSqueezing } from "../choices.ts";
import { once } from "../column/deferred.ts";
import { dictionaryOf } from "./dictionary.ts";
import { gather, gatherIntegers } from "../column/gather.ts";
import { fromNumbers } from "../column/lanes.ts";
import { complement, countValid, type Mask, maskWhere } from "../column/null-mask.ts";
import { fillNulls, flaggedRows, positions, rowsIn } from "../column/positions.ts";
import { addressableWords, interleave, offsetsWithin, wordPairs } from "./key-words.ts";
import { buildPairTable } from "./pair-table.ts";

/** Row `i` of `length` is in group `ids[i & mask]`, which is below `size`. A group may be empty. */
export interface Groups {
  readonly ids: Int32Array;
  /** 0 if there is just one id, which stands for every row; otherwise -1. */
  readonly mask: number;
  readonly size: number;
  readonly length: number;
  /** The key columns of these groups, where the ids spell them out and no row need be looked up. */
  readonly keysOf?: ((groups: Int32Array) => ColumnData[]) | undefined;
}

export function groupsOf(ids: Int32Array, size: number, keysOf?: Groups["keysOf"]): Groups {
  return { ids, mask: -1, size, length: ids.length, keysOf };
}

function byHashing(pairs: Int32Array): Groups {
  const { codes, size } = buildPairTable(pairs);
  return groupsOf(codes, size);
}

/** Null has the last id. */
function byValue(column: ColumnData): Groups {
  const { dtype, length, validity } = column;
  const addressable = addressableWords(column, length);
  if (addressable === undefined) {
    const { ids, size } = byHashing(wordPairs(column));
    fillNulls(ids, validity, size);
    return groupsOf(ids, size + 1);
  }
  const { words, least, span } = addressable;
  const servesAsIds = validity === null && least >= 0 && prefersKeysAsIds(least, span);
  const ids = servesAsIds ? words : offsetsWithin(words, least, span);
  const [origin, nullId] = servesAsIds ? [0, least + span] : [least, span];
  fillNulls(ids, validity, nullId);
  const keysOf = (groups: Int32Array): ColumnData[] => {
    const keys = new Int32Array(groups.length);
    for (let at = 0; at < keys.length; at++) keys[at] = groups[at]! + origin;
    const present = validity && maskWhere(keys.length, (at) => groups[at] !== nullId);
    fillNulls(keys, present, 0);
    return [fromNumbers(dtype, keys, present)];
  };
  // An id does not tell -0 from 0.
  return groupsOf(
    ids,
    validity === null ? nullId : nullId + 1,
    isFloat(dtype) ? undefined : keysOf,
  );
}

export function groupByColumn(column: ColumnData): Groups {
  if (column.dtype !== "string") return byValue(column);
  const { codes, entries } = dictionaryOf(column);
  return groupsOf(codes, entries.length, (groups) => [gather(entries, positions(groups))]);
}

/** The groups of rows that are together in both. */
export function refine(outer: Groups, inner: Groups): Groups {
  if (outer.mask === 0) return inner;
  const [a, b, width] = [outer.ids, inner.ids, inner.size];
  if (!prefersAddressing(outer.size * width, a.length)) return byHashing(interleave(a, b));
  const ids = new Int32Array(a.length);
  let row = 0;
  for (const last = ids.length - 3; row < last; row += 4) {
    ids[row] = a[row]! * width + b[row]!;
    ids[row + 1] = a[row + 1]! * width + b[row + 1]!;
    ids[row + 2] = a[row + 2]! * width + b[row + 2]!;
    ids[row + 3] = a[row + 3]! * width + b[row + 3]!;
  }
  for (; row < ids.length; row++) ids[row] = a[row]! * width + b[row]!;
  const [outerKeys, innerKeys] = [outer.keysOf, inner.keysOf];
  if (outerKeys === undefined || innerKeys === undefined) return groupsOf(ids, outer.size * width);
  return groupsOf(ids, outer.size * width, (groups) => {
    const [high, low] = [new Int32Array(groups.length), new Int32Array(groups.length)];
    for (let at = 0; at < groups.length; at++) {
      high[at] = groups[at]! / width;
      low[at] = groups[at]! - high[at]! * width;
    }
    return [...outerKeys(high), ...innerKeys(low)];
  });
}

function occupiedGroups({ ids, size, length }: Groups): Int32Array {
  const isOccupied = new Uint8Array(size);
  for (let row = 0; row < length; row++) isOccupied[ids[row]!] = 1;
  return flaggedRows(isOccupied);
}

function withoutEmpty({ ids, size, keysOf }: Groups, occupied: Int32Array): Groups {
  const renumbered = new Int32Array(size);
  for (let at = 0; at < occupied.length; at++) renumbered[occupied[at]!] = at;
  return groupsOf(
    gatherIntegers(renumbered, ids),
    occupied.length,
    keysOf && ((dense) => keysOf(gatherIntegers(occupied, dense))),
  );
}

/** Null is a key like any other. With no keys there is one group, even of no rows. */
export function groupRows(keys: readonly ColumnData[], length: number): Groups {
  if (keys.length === 0) return { ids: new Int32Array(1), mask: 0, size: 1, length };
  let groups = groupByColumn(keys[0]!);
  for (const key of keys.slice(1)) groups = refine(groups, groupByColumn(key));
  const occupied = once(() => occupiedGroups(groups));
  return prefersSqueezing(groups.size, length, () => occupied().length)
    ? withoutEmpty(groups, occupied())
    : groups;
}

function tally(counts: Int32Array, ids: Int32Array, length: number): void {
  let row = 0;
  for (const last = length - 3; row < last; row += 4) {
    counts[ids[row]!]!++;
    counts[ids[row + 1]!]!++;
    counts[ids[row + 2]!]!++;
    counts[ids[row + 3]!]!++;
  }
  for (; row < length; row++) counts[ids[row]!]!++;
}

const rowCounts = new WeakMap<Groups, Int32Array>();

/** How many rows of each group are set in `validity`. The result may be shared. */
export function countRows(groups: Groups, validity: Mask = null): Int32Array {
  const { ids, mask, size, length } = groups;
  if (mask === 0) return Int32Array.of(countValid(validity, length));
  let all = rowCounts.get(groups);
  if (all === undefined) {
    rowCounts.set(groups, (all = new Int32Array(size)));
    tally(all, ids, length);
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
interface Segments {
  readonly rows: Int32Array;
  readonly starts: Int32Array;
}

/** For groups that have an id for each row. */
export function segmentsOf(groups: Groups): Segments {
  const { ids, size, length } = groups;
  const starts = new Int32Array(size + 1);
  starts.set(countRows(groups), 1);
  for (let group = 0; group < size; group++) starts[group + 1]! += starts[group]!;
  const next = starts.slice();
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[next[ids[row]!]!++] = row;
  return { rows, starts };
}
