/** The right answers to faults first seen in Danfo.js. They run on every backend. */
import { holds, holdsInOrder } from "../checks.ts";
import { fixed, type FixedTest } from "../fixed-test.ts";
import { col, len, table } from "../stand-ins.ts";

const a = col("a");
const propertyNames = table({ a: ["__proto__", "constructor", "toString", "__proto__"] });
const underscored = table({ a: ["x_y", "x"], b: ["z", "y_z"] });

export const danfoFaults: FixedTest[] = [
  fixed(
    "values/from-columns/two-without-rows",
    "values.columns",
    holds(table({ a: [], b: [] }), { a: [], b: [] }),
  ),
  fixed(
    "strings/length/text-that-looks-like-numbers",
    { clause: "string.length", extension: "strings" },
    holds(table({ a: ["001", "2"] }).select(a.str.length()), { a: [3, 1] }),
  ),
  fixed(
    "nulls/fill-null/with-the-empty-string",
    "null.fill",
    holds(table({ a: [null, "x"] }).select(a.fillNull("")), { a: ["", "x"] }),
  ),
  fixed(
    "casts/float-to-integer/written-with-an-exponent",
    "cast.float-to-integer",
    holds(table({ a: [1e-7, -9e-9, 2.5] }).select(a.cast("int32")), { a: [0, 0, 2] }),
  ),
  fixed(
    "math/sqrt/of-negative-infinity",
    { clause: "math.domain", extension: "math" },
    holds(table({ a: [-Infinity, 4] }).select(a.sqrt()), { a: [NaN, 2] }),
  ),
  fixed(
    "reductions/median/of-values-that-are-close",
    "reduce.median",
    holds(table({ a: [3e-20, 1e-20, 5e-20, 2e-20, 4e-20] }).select(a.median()), { a: [3e-20] }),
    holds(table({ a: [1e-20, 5e-20, 3e-20] }).select(a.median()), { a: [3e-20] }),
  ),
  fixed(
    "keys/group-by/names-of-object-properties",
    "keys.collision",
    holds(propertyNames.groupBy("a").size(), {
      a: ["__proto__", "constructor", "toString"],
      size: [2, 1, 1],
    }),
    holds(propertyNames.join(propertyNames, { on: "a" }).select(len()), { len: [6] }),
  ),
  fixed(
    "keys/group-by/null-beside-a-negative-number",
    "keys.collision",
    holds(
      table({ a: [null, -1], b: [1, null], c: [-2, 2] })
        .groupBy("a", "b", "c")
        .size()
        .select("size"),
      { size: [1, 1] },
    ),
  ),
  fixed(
    "keys/join/underscores-in-keys",
    "keys.collision",
    holds(underscored.join(underscored, { on: ["a", "b"] }).select(len()), { len: [2] }),
  ),
  fixed(
    "sort/frame/a-prefix-before-punctuation",
    "sort.order",
    holdsInOrder(table({ a: ["a b", "a,", "a\u0000", "a", "a!"] }).sort("a"), {
      a: ["a", "a\u0000", "a b", "a!", "a,"],
    }),
  ),
];
