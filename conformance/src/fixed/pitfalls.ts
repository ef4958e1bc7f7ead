/** Inputs on which a widely used library gives a wrong answer by itself, each with the right one. */
import {
  type Check,
  columnsOf,
  gives,
  holds,
  holdsInOrder,
  meets,
  throws,
  value,
} from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { awaited, backend, col, js, len, table, variable } from "./stand-ins.ts";

const a = col("a");
const withNaN = table({ a: [1, null, NaN, 3] });
const oneAndTwo = table({ a: [1n, 2n] });
const negativeSeven = table({ a: [-7] }, { a: "int32" });
const lateFraction = variable("values", js.Array(600).fill(0).concat(100.1));
const lateFractionFrame = variable("df", backend.fromColumns({ a: lateFraction }));

function keysStayApart(first: readonly string[], second: readonly string[]): Check[] {
  const keys = table({ a: [first[0], second[0]], b: [first[1], second[1]] });
  return [
    holds(keys.groupBy("a", "b").size().select("size"), { size: [1, 1] }),
    holds(keys.join(keys, { on: ["a", "b"] }).select(len()), { len: [2] }),
  ];
}

export const pitfallTests = [
  fixed(
    "nulls/add/null-is-not-zero",
    "null.propagate",
    holds(table({ a: [null] }, { a: "int32" }).select(a.add(1)), { a: [null] }),
    holds(table({ a: [null, 1] }).select(a.add(1)), { a: [null, 2] }),
  ),
  fixed(
    "nulls/lt/null-is-not-zero",
    "null.propagate",
    holds(table({ a: [null, 1] }).select(a.lt(2)), { a: [null, true] }),
  ),
  fixed(
    "nulls/is-null/nan-is-a-value",
    "null.is-null",
    holds(table({ a: [NaN, null] }).assign({ missing: a.isNull() }), {
      a: [NaN, null],
      missing: [false, true],
    }),
  ),
  ...(["sum", "mean", "max"] as const).map((reduction) =>
    fixed(
      `reductions/${reduction}/nan-among-values`,
      "reduce.nan",
      holds(withNaN.select(a[reduction]()), { a: [NaN] }),
    ),
  ),
  fixed(
    "reductions/sum/of-no-rows",
    "reduce.empty",
    holds(table({ a: [] }).select(a.sum()), { a: [0] }),
    holds(negativeSeven.filter(a.gt(0)).select(a.sum()), { a: [0] }),
  ),
  fixed(
    "reductions/mean/of-only-nulls",
    "reduce.empty",
    holds(table({ a: [null, null] }).select(a.mean()), { a: [null] }),
  ),
  fixed(
    "reductions/mean/of-bigints",
    "reduce.mean",
    holds(oneAndTwo.select(a.mean()), { a: [1.5] }),
  ),
  fixed(
    "reductions/median/of-bigints",
    "reduce.median",
    holds(oneAndTwo.select(a.median()), { a: [1.5] }),
  ),
  fixed(
    "reductions/sum/integers-give-int64",
    "reduce.sum",
    holds(
      table({ a: [2147483647, 1] }, { a: "int32" }).select(a.sum()),
      { a: [2147483648n] },
      { exact: true },
    ),
  ),
  fixed(
    "reductions/std/nan-or-infinity",
    "reduce.nan",
    ...[NaN, Infinity].map((odd) => holds(table({ a: [1, odd] }).select(a.std()), { a: [NaN] })),
  ),
  fixed(
    "windows/cumulative-sum/null-then-nan",
    { clause: "cumulative.nulls", level: 1 },
    holdsInOrder(withNaN.select(a.cumulativeSum()), { a: [1, null, NaN, NaN] }),
  ),
  fixed(
    "keys/group-by/separators-in-keys",
    "keys.collision",
    ...keysStayApart(['x"|"y', "z"], ["x", 'y"|"z']),
    ...["-", "|", ",", "\0", ""].flatMap((separator) =>
      keysStayApart([`x${separator}y`, "z"], ["x", `y${separator}z`]),
    ),
  ),
  fixed(
    "keys/join/nan-matches-nan",
    "keys.nan",
    holds(table({ k: [NaN] }).join(table({ k: [NaN], b: [1] }), { on: "k" }), { k: [NaN], b: [1] }),
  ),
  fixed(
    "joins/inner/null-matches-nothing",
    "join.null-keys",
    holds(table({ k: [null] }).join(table({ k: [null], b: [1] }), { on: "k" }), { k: [], b: [] }),
  ),
  fixed(
    "sort/frame/null-after-numbers",
    "sort.nulls",
    holdsInOrder(table({ a: [null, 1] }).sort("a"), { a: [1, null] }),
    meets(
      columnsOf(table({ a: [null, NaN, 1] }).sort("a")),
      value({ a: [1, NaN, null] }),
      value({ a: [NaN, 1, null] }),
    ),
  ),
  fixed(
    "sort/frame/nan-among-numbers",
    "sort.nan",
    meets(
      columnsOf(table({ a: [3, NaN, 1, 2] }).sort("a")),
      value({ a: [1, 2, 3, NaN] }),
      value({ a: [NaN, 1, 2, 3] }),
    ),
  ),
  fixed(
    "sort/frame/emoji-after-fullwidth",
    "compare.strings",
    holdsInOrder(table({ a: ["😀", "～"] }).sort("a"), { a: ["～", "😀"] }),
  ),
  fixed(
    "sort/frame/capitals-first",
    "compare.strings",
    holdsInOrder(table({ a: ["b", "B", "a"] }).sort("a"), { a: ["B", "a", "b"] }),
  ),
  fixed(
    "arithmetic/mod/negative-dividend",
    "arithmetic.mod",
    holds(negativeSeven.select(a.mod(2)), { a: [1] }),
    holds(table({ a: [-7] }).select(a.mod(2)), { a: [1] }),
  ),
  fixed(
    "arithmetic/floor-div/negative-dividend",
    "arithmetic.floor-div",
    holds(negativeSeven.select(a.floorDiv(2)), { a: [-4] }),
  ),
  fixed(
    "arithmetic/add/not-in-float32",
    "arithmetic.float",
    holds(table({ a: [16777217, 0.1] }).add(1), { a: [16777218, 1.1] }),
  ),
  fixed(
    "comparison/eq/nan-is-not-itself",
    "compare.nan",
    holds(table({ a: [NaN], b: [NaN] }).select(a.eq(col("b"))), { a: [false] }),
  ),
  fixed(
    "comparison/gt/nan-is-not-greater",
    "compare.nan",
    ...[0, 1].map((bound) => holds(table({ a: [NaN] }).select(a.gt(bound)), { a: [false] })),
  ),
  fixed(
    "math/sqrt/of-a-negative",
    { clause: "math.domain", extension: "math" },
    holds(table({ a: [-1] }).select(a.sqrt()), { a: [NaN] }),
  ),
  fixed(
    "math/log/of-zero",
    { clause: "math.domain", extension: "math" },
    holds(table({ a: [0] }).select(a.log()), { a: [-Infinity] }),
  ),
  fixed(
    "values/inference/digits-stay-text",
    "values.inference",
    gives(table({ a: ["001", "2"] }).schema, { a: "string" }),
    holds(table({ a: ["001", "2"] }), { a: ["001", "2"] }),
  ),
  fixed(
    "values/inference/late-fraction",
    "values.inference",
    gives(lateFractionFrame.schema, { a: "float64" }),
    holds(lateFractionFrame.select(a.max()), { a: [100.1] }),
  ),
  fixed(
    "values/from-native/digits-stay-text",
    "native.declared",
    holds(backend.fromNative(awaited(table({ a: ["007", "2"] }).toNative())), { a: ["007", "2"] }),
  ),
  fixed(
    "values/from-native/late-fraction",
    "native.declared",
    gives(backend.fromNative(awaited(lateFractionFrame.toNative())).schema, { a: "float64" }),
    holds(backend.fromNative(awaited(lateFractionFrame.toNative())).select(a.max()), {
      a: [100.1],
    }),
  ),
  fixed(
    "values/collect/bigints",
    "values.kept",
    holds(oneAndTwo, { a: [1n, 2n] }, { exact: true }),
    holds(table({ a: [2n ** 60n + 1n] }), { a: [2n ** 60n + 1n] }, { exact: true }),
  ),
  fixed(
    "values/collect/no-rows",
    "values.kept",
    holds(table({ a: [], s: [] }, { s: "string" }), { a: [], s: [] }),
  ),
  fixed(
    "values/to-array/null-is-not-zero",
    { clause: "values.array", level: 1 },
    throws(
      awaited(table({ a: [1, null] }, { a: "int32" }).collect())
        .col("a")
        .toArray(),
      "ValueError",
    ),
  ),
  fixed(
    "names/select/differing-only-in-case",
    "names.any",
    holds(
      table({ a: [1], A: [2] })
        .filter(a.gt(0))
        .assign({ b: col("A").sub(a) }),
      { a: [1], A: [2], b: [1] },
    ),
  ),
  fixed(
    "names/select/empty-name",
    "names.any",
    holds(table({ "": [1] }).select(col("").add(1)), { "": [2] }),
  ),
];
