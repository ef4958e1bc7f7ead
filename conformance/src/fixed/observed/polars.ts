/** The right answers to faults first seen in Polars. They run on every backend. */
import { type DataFrame, datetime, type Expr } from "@isoframe/standard";
import { failsToCollect, holds, holdsInOrder } from "../checks.ts";
import { fixed, type FixedTest } from "../fixed-test.ts";
import { api, col, concat, len, lit, table } from "../stand-ins.ts";

const [a, b] = [col("a"), col("b")];
const ids = Array.from({ length: 40 }, (_, row) => row);
const tied = table({ a: ids.map((id) => id % 2), id: ids });
const evenThenOdd = [...ids.filter((id) => id % 2 === 0), ...ids.filter((id) => id % 2 === 1)];

const fourKeys = { a: [1, null, null], b: [1, 2, null], c: [1, 2, null], d: [1, 2, null] };
const onFourKeys = (how: "inner" | "left" | "outer"): DataFrame =>
  table(fourKeys)
    .join(table({ ...fourKeys, v: [10, 20, 30] }), { how, on: Object.keys(fourKeys) })
    .select("d", "v");

const thousand = <Value>(pattern: readonly Value[]): Value[] =>
  Array.from({ length: 1_000 }, (_, row) => pattern[row % pattern.length]!);
const twoStacked = concat([table({ a: [2, 3] }), table({ a: [4, 5] })]);

export const polarsFaults: FixedTest[] = [
  fixed(
    "reductions/max/long-groups-of-one-infinity",
    "reduce.min-max",
    ...(["float32", "float64"] as const).map((dtype) =>
      holds(
        table({ a: thousand([-Infinity, Infinity]), b: thousand([0, 1]) }, { a: dtype })
          .groupBy("b")
          .aggregate({ least: a.min(), greatest: a.max() }),
        { b: [0, 1], least: [-Infinity, Infinity], greatest: [-Infinity, Infinity] },
      ),
    ),
  ),
  fixed(
    "broadcast/select/constant-against-a-constant-column",
    "broadcast.scalar",
    holds(
      table({ a: [1, 2] })
        .assign({ b: 1 })
        .select({ x: lit(5).ge(b) }),
      { x: [true, true] },
    ),
    holds(
      table({ a: ["B"] })
        .join(table({ a: ["B", "B"] }), { how: "outer", on: "a" })
        .select({ x: lit("C").le(a) }),
      { x: [false, false] },
    ),
  ),
  fixed(
    "rows/concat/of-a-sliced-concat",
    { clause: "rows.concat", level: 1 },
    holdsInOrder(concat([table({ a: [1] }), twoStacked.head(3)]), { a: [1, 2, 3, 4] }),
    holdsInOrder(concat([twoStacked.sliceRows(1, 3), table({ a: [1] })]), { a: [3, 4, 1] }),
  ),
  fixed(
    "rows/slice-rows/beyond-a-concat",
    { clause: "rows.slice", level: 1 },
    holds(twoStacked.sliceRows(5, 7), { a: [] }),
    holds(twoStacked.filter(a.gt(4)).sliceRows(2), { a: [] }),
  ),
  fixed(
    "frames/assign/old-values-after-several-steps",
    "frame.assign",
    holds(
      table({ a: [1], b: [2], c: [3] })
        .assign({ a: b })
        .assign({ a: b, d: a })
        .assign({ b: col("c") }),
      { a: [2], b: [3], c: [3], d: [2] },
    ),
    holds(
      table({ b: [1], c: [2], d: [3] })
        .assign({ a: col("c") })
        .assign({ x: a })
        .assign({ a: b, b: col("d") }),
      { b: [3], c: [2], d: [3], a: [1], x: [2] },
    ),
  ),
  fixed(
    "joins/left/null-struct-from-a-concat",
    { clause: "nested.carried", extension: "nested" },
    holds(
      table({ a: [1, 2, 9] }).join(
        concat([table({ a: [0], b: [{ x: 1 }] }), table({ a: [1, 2], b: [{ x: 2 }, null] })]),
        { how: "left", on: "a" },
      ),
      { a: [1, 2, 9], b: [{ x: 2 }, null, null] },
    ),
  ),
  fixed(
    "joins/many-keys/nulls-never-match",
    "join.null-keys",
    holds(onFourKeys("inner"), { d: [1], v: [10] }),
    holds(onFourKeys("left"), { d: [1, 2, null], v: [10, null, null] }),
    holds(onFourKeys("outer"), { d: [1, 2, null, 2, null], v: [10, null, null, 20, 30] }),
  ),
  fixed(
    "arithmetic/div/by-a-constant-is-exact",
    "float.exact",
    holds(table({ a: [5, 49] }).select(a.div(49)), { a: [5 / 49, 1] }),
    holds(table({ a: [5, 49] }).select(a.floorDiv(49)), { a: [0, 1] }),
    holds(table({ a: [5, 49] }).select(a.div(a.max())), { a: [5 / 49, 1] }),
  ),
  fixed(
    "arithmetic/floor-div/constant-by-constant-zero",
    "arithmetic.zero-divisor",
    ...(["int32", "uint8"] as const).map((dtype) => {
      const [seven, zero] = [lit(7).cast(dtype), lit(0).cast(dtype)];
      return holds(table({ a: [1] }).select({ x: seven.floorDiv(zero), y: seven.mod(zero) }), {
        x: [null],
        y: [null],
      });
    }),
  ),
  fixed(
    "arithmetic/pow/lone-exponent",
    "arithmetic.pow-float",
    holds(table({ a: [-Infinity, 4] }).select(a.pow(0.5)), { a: [Infinity, 2] }),
    holds(table({ a: [-Infinity], b: [0.5] }).select(a.pow(b)), { a: [Infinity] }),
    holds(table({ a: [1], b: [null] }).select(a.pow(b)), { a: [null] }),
  ),
  fixed(
    "arithmetic/pow/exponent-beyond-32-bits",
    "arithmetic.pow-integer",
    holds(table({ a: [-1n, 0n, 1n], b: [2n ** 32n + 1n, 2n ** 32n, 2n ** 62n] }).select(a.pow(b)), {
      a: [-1, 0, 1],
    }),
  ),
  fixed(
    "math/acosh/largest-double",
    { clause: "math.functions", extension: "math" },
    holds(table({ a: [Number.MAX_VALUE] }).select({ x: a.acosh().floor(), y: a.asinh().floor() }), {
      x: [710],
      y: [710],
    }),
  ),
  fixed(
    "casts/from-string/other-words-for-infinity",
    "cast.from-string",
    failsToCollect(table({ a: ["inf"] }).select(a.cast("float64")), "ValueError"),
    failsToCollect(table({ a: ["nan"] }).select(a.cast("float64")), "ValueError"),
    holds(table({ a: ["-0"] }).select(a.cast("uint8")), { a: [0] }),
  ),
  fixed(
    "casts/to-string/where-the-exponent-starts",
    "cast.to-string",
    holds(table({ a: [1e16, -1.5e20, 1e21, 1.5e-6, 1e-7] }).select(a.cast("string")), {
      a: ["10000000000000000", "-150000000000000000000", "1e+21", "0.0000015", "1e-7"],
    }),
  ),
  fixed(
    "time/hour/daylight-saving-goes-on",
    "time.zone",
    holds(
      table(
        {
          a: ["2200-03-30T00:59Z", "2200-03-30T01:00Z", "9999-07-01T12:00Z"].map(
            (time) => new Date(time),
          ),
        },
        { a: datetime("ms", "Europe/Paris") },
      ).select(a.dt.hour()),
      { a: [1, 3, 14] },
    ),
  ),
  fixed(
    "time/truncate/start-is-skipped",
    { clause: "calendar.truncate", extension: "time" },
    // On that day the clock of the Chatham Islands goes from 02:45 to 03:45.
    holds(
      table(
        { a: [new Date("2024-09-28T14:05Z")] },
        { a: datetime("ms", "Pacific/Chatham") },
      ).select(a.dt.truncate("hour")),
      { a: [new Date("2024-09-28T14:00Z")] },
    ),
  ),
  fixed(
    "keys/join/sorted-nan-keys",
    "keys.nan",
    holds(
      table({ a: [NaN, 1] })
        .sort("a")
        .join(table({ a: [1, NaN] }).sort("a"), { on: "a" })
        .select(len()),
      { len: [2] },
    ),
  ),
  fixed(
    "joins/cross/then-a-filter",
    { clause: "reshape.cross", extension: "reshape" },
    ...[
      [1, 2, 2, null, NaN],
      [1, 2, 2, null, NaN, 7, 8, 9],
    ].flatMap((values) => {
      const pairs = table({ a: values }).join(table({ b: [2, null, NaN] }), { how: "cross" });
      return [
        holds(pairs.filter(b.eq(a)), { a: [2, 2], b: [2, 2] }),
        holds(pairs.filter(a.eq(b).and(a.gt(b))), { a: [], b: [] }),
        holds(pairs.filter(a.eq(a).and(a.lt(b))), { a: [1], b: [2] }),
        holds(pairs.filter(a.eq(b).or(a.lt(b))), { a: [1, 2, 2], b: [2, 2, 2] }),
      ];
    }),
  ),
  fixed(
    "sort/frame/descending-by-nulls-alone",
    { clause: "sort.stable", level: 1 },
    holdsInOrder(
      table({ a: [null, null], id: [0, 1] })
        .sort("a", { ascending: false })
        .select("id"),
      {
        id: [0, 1],
      },
    ),
  ),
  fixed(
    "sort/frame/ties-across-the-end-of-a-head",
    { clause: "sort.stable", level: 1 },
    holdsInOrder(tied.sort("a").select("id"), { id: evenThenOdd }),
    holdsInOrder(tied.sort("a").head(22).select("id"), { id: evenThenOdd.slice(0, 22) }),
    holdsInOrder(tied.sort("a", { ascending: false }).head(3).select("id"), { id: [1, 3, 5] }),
  ),
  fixed(
    "broadcast/select/two-equal-scalars",
    "broadcast.length-changing",
    holds(
      table({ a: [null, 10], b: [true, true] }).select(
        a.filter(b).add(a.max()),
        a.min().rename("b"),
      ),
      {
        a: [null, 20],
        b: [10, 10],
      },
    ),
  ),
  fixed(
    "windows/rolling-sum/no-trace-of-earlier-rows",
    { clause: "window.rolling", level: 1, extension: "windows" },
    holds(table({ a: [1e30, 1e10, 1e-10, 0, 0, 0] }).select(a.rollingSum(2).getValue(5)), {
      a: [0],
    }),
  ),
  fixed(
    "strings/replace/dollar-with-a-plain-regex",
    { clause: "string.replace", extension: "strings" },
    holds(
      table({ a: ["abc"] }).select({
        x: a.str.replace("b", "$0$$", { regex: true }),
        y: a.str.replaceAll("[b]", "$0$$", { regex: true }),
      }),
      { x: ["a$0$$c"], y: ["a$0$$c"] },
    ),
  ),
  fixed(
    "nested/build/fields-of-every-depth",
    { clause: "nested.build", extension: "nested" },
    ...Array.from({ length: 10 }, (_, at) => {
      const [near, far] = [2 * at + 8, 2 * at + 9];
      const sum = (steps: number): Expr =>
        Array.from({ length: steps }).reduce<Expr>((total) => total.add(1), col("a"));
      return holds(table({ a: [0.5] }).select({ s: api.struct({ x: sum(near), y: sum(far) }) }), {
        s: [{ x: near + 0.5, y: far + 0.5 }],
      });
    }),
  ),
];
