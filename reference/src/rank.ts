import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { RankMethod, WindowColumn } from "@isoframe/standard/plan/expression";
import { fromNumbers } from "./column/lanes.ts";
import type { Groups } from "./keys/groups.ts";
import { orderWords, sortByWords } from "./keys/order.ts";

/** The rank of the first row of a run of ties, from its place, the run's length and its number. */
const FIRST_RANK: Readonly<
  Record<RankMethod, (place: number, ties: number, run: number) => number>
> = {
  average: (place, ties) => place + (ties - 1) / 2,
  min: (place) => place,
  max: (place, ties) => place + ties - 1,
  dense: (_place, _ties, run) => run,
  ordinal: (place) => place,
};

function areTied(words: readonly Int32Array[], a: number, b: number): boolean {
  for (let depth = words.length - 1; depth >= 0; depth--)
    if (words[depth]![a] !== words[depth]![b]) return false;
  return true;
}

export function rank(
  column: ColumnData,
  { ids, mask, length }: Groups,
  { dtype, options }: WindowColumn<"rank">,
): ColumnData {
  const valueWords = orderWords(column, { descending: options.descending, nullsFirst: false });
  const words = mask === 0 ? valueWords : [ids, ...valueWords];
  const rows = sortByWords(words, length);
  const firstRank = FIRST_RANK[options.method];
  const step = options.method === "ordinal" ? 1 : 0;
  const ranks = new Float64Array(length);
  for (let start = 0, group = -1, groupStart = 0, run = 0; start < length;) {
    const row = rows[start]!;
    if (ids[row & mask] !== group) {
      group = ids[row & mask]!;
      groupStart = start;
      run = 0;
    }
    let end = start + 1;
    while (end < length && areTied(words, row, rows[end]!)) end++;
    const first = firstRank(start - groupStart + 1, end - start, ++run);
    for (let at = start; at < end; at++) ranks[rows[at]!] = first + step * (at - start);
    start = end;
  }
  return fromNumbers(dtype, ranks, column.validity);
}
