/** Faults that begin at some length of a table, a group, a run of nulls or a key. */
import {
  ascending,
  grouping,
  matching,
  pick,
  reductions,
  rewritten,
  rowsOf,
  sorting,
  step,
  windows,
} from "../changes.ts";
import { longerThan, only, resultRows } from "../thresholds.ts";
import { exact, unlessNull } from "./rows.ts";

const cut = (length) => (key) => (typeof key === "string" ? key.slice(0, length) : key);
const byStrings = (keys) => keys.some(({ dtype }) => dtype === "string");
const withoutLast = (table) => pick(table, rowsOf(table).slice(0, -1));

/** A fill that gives up after `most` nulls in a row. */
function limitedFill(values, filled, most) {
  let gap = 0;
  return filled.map((value, row) => {
    gap = values[row] === null ? gap + 1 : 0;
    return gap > most ? null : value;
  });
}

export const lengthFaults = [
  [
    "loses the last row of a filter on exactly 1,024 rows",
    "rows.slice",
    step("filter", (run, given, table) =>
      run(given, table.length === 1_024 ? withoutLast(table) : table),
    ),
  ],
  [
    "loses from a total the one row after a multiple of 512",
    "reduce.skip-nulls",
    step("aggregate", (run, given, table) =>
      run(given, table.length > 1 && table.length % 512 === 1 ? withoutLast(table) : table),
    ),
  ],
  [
    "loses the last row of a sort of a multiple of 256 rows",
    "sort.stable",
    step("sort", (run, given, table) =>
      run(given, table.length % 256 === 0 ? withoutLast(table) : table),
    ),
  ],
  [
    "sorts unstably from 200 to 1,000 rows",
    "sort.stable",
    step("sort", (run, given, table) =>
      run(
        given,
        table.length >= 200 && table.length <= 1_000 ? pick(table, rowsOf(table).reverse()) : table,
      ),
    ),
  ],
  [
    "looks at only the first 3,000 rows of the right side of a join",
    "join.inner",
    step("join", (run, given, left, right) =>
      run(given, left, right.length > 3_000 ? pick(right, rowsOf({ length: 3_000 })) : right),
    ),
  ],
  [
    "gives at most 4,000 rows of a cross join",
    "reshape.cross",
    resultRows("join", (rows, { how }) =>
      how === "cross" && rows.length > 4_000 ? rows.slice(0, 4_000) : undefined,
    ),
  ],
  [
    "gives at most 2,500 groups",
    "group.aggregate",
    resultRows("aggregate", (rows) => (rows.length > 2_500 ? rows.slice(0, 2_500) : undefined)),
  ],
  [
    "fills forward over at most 6 nulls",
    "window.fill",
    windows("forwardFill", (values, right) => limitedFill(values, right, 6)),
  ],
  [
    "fills backward over at most 1,024 nulls",
    "window.fill",
    windows("backwardFill", (values, right) =>
      limitedFill(values.toReversed(), right.toReversed(), 1_024).reverse(),
    ),
  ],
  [
    "takes the median of the first 1,000 values",
    "reduce.median",
    only(
      "aggregate",
      longerThan(1_000),
      reductions("median", (values) => {
        const numbers = values.filter((value) => value !== null).map(Number);
        if (numbers.length <= 1_000 || numbers.some(Number.isNaN)) return undefined;
        const sample = numbers.slice(0, 1_000).sort(ascending);
        return (sample[499] + sample[500]) / 2;
      }),
    ),
  ],
  [
    "counts at most 2,000 distinct values",
    "keys.n-unique",
    only(
      "aggregate",
      longerThan(2_000),
      reductions("nUnique", (values) => (new Set(values).size > 2_000 ? 2_000 : undefined)),
    ),
  ],
  [
    "gives no dense rank above 255",
    "window.over",
    windows("rank", (_, right, { options }) =>
      options.method === "dense" ? right.map((rank) => (rank > 255 ? 255n : rank)) : right,
    ),
  ],
  [
    "sorts strings by their first 40 characters",
    "compare.strings",
    only(
      "sort",
      ({ keys }) => byStrings(keys.map(({ column }) => column)),
      sorting((a, b) => ascending(cut(40)(a), cut(40)(b))),
    ),
  ],
  [
    "groups strings by their first 100 characters",
    "keys.collision",
    only(
      "aggregate",
      ({ keys }) => byStrings(keys),
      grouping((keys) => exact(keys.map(cut(100)))),
    ),
  ],
  [
    "matches strings by their first 1,000 characters",
    "keys.collision",
    only(
      "join",
      ({ leftOn }) => byStrings(leftOn),
      matching(unlessNull((keys) => exact(keys.map(cut(1_000))))),
    ),
  ],
  [
    "groups by the first 7 keys only",
    "keys.collision",
    only(
      "aggregate",
      ({ keys }) => keys.length > 7,
      grouping((keys) => exact(keys.slice(0, 7))),
    ),
  ],
  [
    "takes at most 2,048 positions",
    "rows.take",
    resultRows("take", (rows) => (rows.length > 2_048 ? rows.slice(0, 2_048) : undefined)),
  ],
  [
    "ignores the order of a window beyond 600 rows",
    "window.order-by",
    only(
      "window",
      longerThan(600),
      rewritten("window", () => ({ orderBy: [] })),
    ),
  ],
];
