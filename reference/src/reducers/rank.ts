import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { RankMethod, WindowColumn } from "@isoframe/standard/plan/expression";
import { fromNumbers } from "../column/lanes.ts";
import { countRows, type Groups } from "../keys/groups.ts";
import { orderWords, sortByWords } from "../keys/order.ts";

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

export function rank(
  column: ColumnData,
  groups: Groups,
  { dtype, options }: WindowColumn<"rank">,
): ColumnData {
  const { ids, mask, size, length } = groups;
  const valueWords = orderWords(column, { descending: options.descending, nullsFirst: false });
  const words = mask === 0 ? valueWords : [ids, ...valueWords];
  const breaks = new Uint8Array(length + 1);
  const rows = sortByWords(words, length, breaks);
  const counts = countRows(groups);
  const firstRank = FIRST_RANK[options.method];
  const step = options.method === "ordinal" ? 1 : 0;
  const ranks = new Float64Array(length);
  for (let group = 0, start = 0; group < size; group++) {
    const groupStart = start;
    for (let run = 1; start < groupStart + counts[group]!; run++) {
      let end = start + 1;
      while (breaks[end] === 0) end++;
      const first = firstRank(start - groupStart + 1, end - start, run);
      for (let at = start; at < end; at++) ranks[rows[at]!] = first + step * (at - start);
      start = end;
    }
  }
  return fromNumbers(dtype, ranks, column.validity);
}
