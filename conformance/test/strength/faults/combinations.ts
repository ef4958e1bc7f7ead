/** Faults that need two things at once, a second step, a native table, or bad luck. */
import { callsIn } from "@isoframe/standard/plan/inspect";
import { matching, rewritten } from "../changes.ts";
import {
  callOptions,
  columnOptions,
  latent,
  longerThan,
  mapped,
  nativeOnly,
  only,
  racing,
  unmasked,
} from "../thresholds.ts";
import { exact } from "./rows.ts";

const always = () => true;
const uses =
  (names) =>
  ({ columns }) =>
    columns.some(({ fn }) => names.split(" ").includes(fn));
const computes =
  (name) =>
  ({ columns }) =>
    columns.some(({ expression }) => callsIn(expression).some(({ fn }) => fn === name));
const withoutFrom = (most, isLost) =>
  callOptions("isIn", ({ values }) =>
    values.length > most ? { values: values.filter((value) => !isLost(value)) } : {},
  );
const sortKeys = (changes) =>
  rewritten("sort", ({ keys }) => ({ keys: keys.map((key) => ({ ...key, ...changes })) }));

const twoAtOnce = [
  [
    "loses the null among more than 30 values of isIn",
    "keys.is-in",
    withoutFrom(30, (value) => value === null),
  ],
  [
    "loses the NaN among more than 100 values of isIn",
    "keys.is-in",
    withoutFrom(100, Number.isNaN),
  ],
  [
    "loses the integers beyond 2^53 among more than 50 values of isIn",
    "keys.is-in",
    withoutFrom(50, (value) => typeof value === "bigint" && !Number.isSafeInteger(Number(value))),
  ],
  [
    "ignores minSamples in a window of more than 16 rows within groups",
    "window.rolling",
    columnOptions("window", "rollingSum rollingMean", ({ size }, { partitionBy }) =>
      size > 16 && partitionBy.length > 0 ? { minSamples: size } : {},
    ),
  ],
  [
    "shifts across groups by more than 5 rows",
    "window.order-by",
    only(
      "window",
      ({ columns }) => columns.some(({ options }) => Math.abs(options.offset) > 5),
      rewritten("window", () => ({ partitionBy: [] })),
    ),
  ],
  [
    "puts nulls last in a sort that keeps more than 20 of its rows",
    "sort.nulls",
    only(
      "sort",
      ({ limit }, { length }) => limit > 20 && limit < length,
      sortKeys({ nullsFirst: false }),
    ),
  ],
  [
    "matches null keys in a join on 3 keys or more",
    "join.inner",
    only("join", ({ leftOn }) => leftOn.length >= 3, matching(exact)),
  ],
  [
    "makes an outer join a left one when the right side has over 100 rows and is the longer",
    "join.outer",
    rewritten("join", ({ how }, left, right) =>
      how === "outer" && right.length > Math.max(100, left.length) ? { how: "left" } : {},
    ),
  ],
  [
    "ranks in ascending order within the groups of more than 300 rows in all",
    "window.rank",
    columnOptions("window", "rank", (_, { partitionBy }, { length }) =>
      partitionBy.length > 0 && length > 300 ? { descending: false } : {},
    ),
  ],
  [
    "ignores the stop of a backward slice of more than 64 rows",
    "rows.slice",
    rewritten("slice", (given, { length }) =>
      given.step < 0 && length > 64 ? { stop: null } : {},
    ),
  ],
];

const wrongToTheNextStep = [
  [
    "counts the nulls that a shift makes as values",
    "rows.shift",
    latent("window", uses("shift"), "aggregate", unmasked),
  ],
  [
    "hides the nulls of a left join of more than 2,048 rows from expressions",
    "join.left",
    latent("join", ({ how }, { length }) => how === "left" && length > 2_048, "assign", unmasked),
  ],
  [
    "hides the nulls of a rolling mean from expressions",
    "window.rolling",
    latent("window", uses("rollingMean"), "assign", unmasked),
  ],
  [
    "takes the nulls that take makes for keys in a join",
    "rows.take",
    latent("take", always, "join", unmasked),
  ],
  [
    "counts the nulls of a concat of more than 4 frames as values",
    "rows.concat",
    latent("concat", (_, ...tables) => tables.length > 4, "aggregate", unmasked),
  ],
  [
    "counts the null of an empty group's mean as a value",
    "aggregation.count",
    latent("aggregate", uses("mean"), "aggregate", unmasked),
  ],
  [
    "groups equal strings apart after it has changed their case",
    "keys.null",
    latent(
      "assign",
      computes("toLowerCase"),
      "aggregate",
      mapped((value, row) => (typeof value === "string" && row % 2 ? `${value} ` : value)),
    ),
  ],
  [
    "hides the null of a broadcast scalar from expressions beyond 1,024 rows",
    "broadcast.scalar",
    latent("broadcast", longerThan(1_024), "assign", unmasked),
  ],
];

const onNativeTables = [
  [
    "takes the nulls of a native table for values in an aggregate",
    "native.round-trip",
    nativeOnly("aggregate", unmasked),
  ],
  [
    "takes the nulls of a native table for keys in a join",
    "native.round-trip",
    nativeOnly("join", unmasked),
  ],
  [
    "sees the NaN of a native table as null in a window",
    "native.round-trip",
    nativeOnly(
      "window",
      mapped((value) => (Number.isNaN(value) ? null : value)),
    ),
  ],
  [
    "computes on the 64-bit integers of a native table as doubles",
    "native.round-trip",
    nativeOnly(
      "assign",
      mapped((value) => (typeof value === "bigint" ? BigInt(Number(value)) : value)),
    ),
  ],
  [
    "filters a native table without its nulls beyond 2,048 rows",
    "rows.filter",
    nativeOnly("filter", (column) => (column.length > 2_048 ? unmasked(column) : column)),
  ],
  [
    "sorts the empty strings of a native table as nulls",
    "native.round-trip",
    nativeOnly(
      "sort",
      mapped((value) => (value === "" ? null : value)),
    ),
  ],
];

const nowAndThen = [
  [
    "loses the order of one filter in 4 beyond 2,048 rows",
    "rows.order",
    racing("filter", 4, longerThan(2_048)),
  ],
  [
    "loses the order of one concat in 5 beyond 1,000 rows",
    "rows.order",
    racing(
      "concat",
      5,
      (_, ...tables) => tables.reduce((rows, { length }) => rows + length, 0) > 1_000,
    ),
  ],
  [
    "loses the order of one window in 6 within groups beyond 1,000 rows",
    "rows.order",
    racing("window", 6, ({ partitionBy }, { length }) => partitionBy.length > 0 && length > 1_000),
  ],
  [
    "loses the order of one broadcast in 3 beyond 3,000 rows",
    "rows.order",
    racing("broadcast", 3, longerThan(3_000)),
  ],
];

export const combinationFaults = [
  ...twoAtOnce,
  ...wrongToTheNextStep,
  ...onNativeTables,
  ...nowAndThen,
];
