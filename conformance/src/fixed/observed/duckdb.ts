/** The right answers to faults first seen in DuckDB. They run on every backend. */
import { failsToCollect, holds, holdsInOrder } from "../checks.ts";
import { fixed, type FixedTest } from "../fixed-test.ts";
import { awaited, col, concat, lit, table } from "../stand-ins.ts";

const a = col("a");
const upTo = (count: number): number[] => Array.from({ length: count }, (_, at) => at);
// Persisting a computed frame makes it a stored table, which a join can filter as it is scanned.
const stored = table({ a: upTo(10) })
  .select(a.add(1))
  .persist();
const six = table({ a: [6] });
const withUnmatched = table({ key: [1, 2, 3], a: Int32Array.of(1, -1, 0) });
const zeros = table({ a: [-0, 1] });
const halfNullDates = table(
  { a: upTo(200).map((day) => (day % 2 === 0 ? day : null)) },
  { a: "date" },
);
// Only the last of the 360,000 pairs of these has a sum beyond an int8.
const lastIsLarge = upTo(600).map((at) => (at === 599 ? 100 : 0));
const exploded = table({ a: [[3, 1], [2]] }).explode("a");
const POWERS_OF_TWO = [2 ** 81, 2 ** 91, 2 ** 807];

export const duckdbFaults: FixedTest[] = [
  fixed(
    "rows/slice-rows/before-a-join",
    { clause: "rows.slice", level: 1 },
    holds(stored.sliceRows(3).join(six, { on: "a" }), { a: [6] }),
    holds(stored.head(3).join(six, { on: "a" }), { a: [] }),
  ),
  fixed(
    "laziness/dropped-rows/cast-in-a-filter-after-a-join",
    "lazy.dropped-rows",
    holds(
      withUnmatched
        .join(table({ key: [1, 3] }), { on: "key" })
        .filter(a.cast("uint64").cast("float64").gt(0)),
      {
        key: [1],
        a: [1],
      },
    ),
  ),
  fixed(
    "rows/concat/one-sequence",
    { clause: "rows.concat", level: 1 },
    holdsInOrder(concat([table({ a: [1, 2] }), six]).select(a.cumulativeSum()), { a: [1, 3, 9] }),
    holdsInOrder(concat([table({ a: [1, 2] }), six]).select(a.shift(1)), { a: [null, 1, 2] }),
  ),
  fixed(
    "sort/frame/stable-with-many-ties",
    { clause: "sort.stable", level: 1 },
    holdsInOrder(table({ a: upTo(30) }).sort(a.mod(3)), {
      a: upTo(30).sort((left, right) => (left % 3) - (right % 3)),
    }),
  ),
  fixed(
    "sort/frame/keeps-negative-zero",
    "values.kept",
    holds(awaited(zeros.sort("a").collect()).select({ a: lit(1).div(a) }), { a: [-Infinity, 1] }),
  ),
  fixed(
    "arithmetic/div/both-zeros",
    "arithmetic.div",
    holds(six.select({ up: a.div(0), down: a.div(-0) }), { up: [Infinity], down: [-Infinity] }),
  ),
  fixed(
    "casts/to-string/powers-of-two",
    "cast.to-string",
    holds(table({ a: POWERS_OF_TWO }).cast({ a: "string" }), { a: POWERS_OF_TWO.map(String) }),
  ),
  fixed(
    "reductions/quantile/equal-neighbours",
    { clause: "aggregation.quantile", extension: "aggregations" },
    holds(table({ a: [2147483646, 2147483646] }).select(a.quantile(1 / 3)), { a: [2147483646] }),
    holds(table({ a: [5e-324, 5e-324] }).select(a.median()), { a: [5e-324] }),
  ),
  fixed(
    "time/truncate/nulls-are-counted",
    { clause: "null.is-null", extension: "time" },
    holds(halfNullDates.select(a.dt.truncate("month").nullCount()), { a: [100] }),
  ),
  fixed(
    "rows/concat/order-beside-a-foreign-scalar",
    { clause: "rows.order", level: 1 },
    // Which branch comes first is a matter of chance there, so one try says little.
    ...upTo(20).map((first) =>
      holdsInOrder(
        concat([table({ a: [first + 7] }), table({ a: [50] })])
          .filter(a.gt(six.col("a").min()))
          .head(1),
        { a: [first + 7] },
      ),
    ),
  ),
  fixed(
    "casts/overflow/in-a-late-row",
    "cast.integer",
    failsToCollect(
      table({ a: lastIsLarge }, { a: "int32" })
        .join(table({ b: lastIsLarge }, { b: "int32" }), { how: "cross" })
        .assign({ sum: a.add(col("b")).cast("int8") }),
      "OverflowError",
    ),
  ),
  fixed(
    "rows/concat/order-of-exploded-rows",
    { clause: "nested.explode", extension: "nested", level: 1 },
    holdsInOrder(concat([exploded, exploded]), { a: [3, 1, 2, 3, 1, 2] }),
  ),
  fixed(
    "sort/frame/long-head-keeps-negative-zero",
    "values.kept",
    holds(awaited(zeros.sort("a").head(6000).collect()).select({ a: lit(1).div(a) }), {
      a: [-Infinity, 1],
    }),
  ),
  fixed(
    "sort/frame/short-head-keeps-negative-zero",
    "values.kept",
    // The best rows of a stored table are picked by their keys alone, fetched, and sorted again.
    holds(
      awaited(
        table({ a: upTo(70).map((at) => (at === 9 ? -0 : 1)), b: upTo(70), c: upTo(70) })
          .assign({ d: 1 })
          .sort(["a", "b"])
          .head(1)
          .collect(),
      ).select({ a: lit(1).div(a) }),
      { a: [-Infinity] },
    ),
  ),
  fixed(
    "arithmetic/pow/small-exponent-is-exact",
    "arithmetic.pow-integer",
    holds(table({ a: [2097151n] }).select(a.pow(3)), { a: [2097151n ** 3n] }, { exact: true }),
  ),
];
