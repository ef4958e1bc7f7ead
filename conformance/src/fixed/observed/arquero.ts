/** The right answers to faults first seen in Arquero. They run on every backend. */
import { holds, holdsInOrder, meets, columnsOf, choosing, inAnyOrder, refusal } from "../checks.ts";
import { fixed, type FixedTest } from "../fixed-test.ts";
import { col, len, lit, table } from "../stand-ins.ts";

const [a, b] = [col("a"), col("b")];
const integers = { a: "int32", b: "int32" } as const;

export const arqueroFaults: FixedTest[] = [
  fixed(
    "arithmetic/mul/small-operands-with-a-large-product",
    "arithmetic.integer",
    holds(
      table({ a: [2n ** 30n + 1n] }).select(a.mul(a)),
      { a: [(2n ** 30n + 1n) ** 2n] },
      { exact: true },
    ),
  ),
  fixed(
    "arithmetic/mul/integer-zero-has-no-sign",
    "arithmetic.integer",
    holds(table({ a: [0], b: [-1] }, integers).select({ x: lit(1).div(a.mul(b)) }), {
      x: [Infinity],
    }),
    holds(table({ a: [-4], b: [2] }, integers).select({ x: lit(1).div(a.mod(b)) }), {
      x: [Infinity],
    }),
    holds(table({ a: [-0.5] }).select({ x: lit(1).div(a.cast("int32")) }), { x: [Infinity] }),
  ),
  fixed(
    "arithmetic/add/no-wider-result-in-between",
    "arithmetic.overflow",
    meets(
      columnsOf(table({ a: [127], b: [1] }, { a: "int8", b: "int8" }).select(a.add(b).div(b))),
      choosing("wraps", inAnyOrder({ a: [-128] })),
      choosing("throws", refusal("OverflowError")),
    ),
  ),
  fixed(
    "arithmetic/add/float32-rounds-at-each-step",
    "arithmetic.float32",
    holds(table({ a: [2 ** 24], b: [1] }, { a: "float32", b: "float32" }).select(a.add(b).sub(a)), {
      a: [0],
    }),
  ),
  fixed(
    "reductions/mean/infinity-before-a-number",
    "reduce.mean",
    holds(table({ a: [Infinity, 1] }).select(a.mean()), { a: [Infinity] }),
  ),
  fixed(
    "reductions/median/beside-an-infinity",
    "reduce.median",
    holds(table({ a: [0, 1, Infinity] }).select(a.median()), { a: [1] }),
    holds(table({ a: [-Infinity, 1] }).select(a.median()), { a: [-Infinity] }),
  ),
  fixed(
    "reductions/var/of-one-value",
    "reduce.variance",
    holds(table({ a: [5] }).select(a.var({ correction: 0 })), { a: [0] }),
  ),
  fixed(
    "joins/cross/with-no-rows",
    { clause: "reshape.cross", extension: "reshape" },
    holds(
      table({ a: [1, 2] })
        .join(table({ b: [] }), { how: "cross" })
        .select(len()),
      { len: [0] },
    ),
  ),
  fixed(
    "windows/rolling-sum/after-a-large-value",
    { clause: "window.rolling", level: 1, extension: "windows" },
    holdsInOrder(table({ a: [1e20, 1, 2, 3] }).select(a.rollingSum(2)), { a: [null, 1e20, 3, 5] }),
    holdsInOrder(table({ a: [Infinity, 1, 2] }).select(a.rollingMean(2)), {
      a: [null, Infinity, 1.5],
    }),
  ),
  fixed(
    "strings/replace/dollar-is-plain-text",
    { clause: "string.replace", extension: "strings" },
    holds(table({ a: ["xay"] }).select(a.str.replace("a", "$&$$")), { a: ["x$&$$y"] }),
  ),
  fixed(
    "strings/trim/unicode-white-space",
    { clause: "string.trim", extension: "strings" },
    holds(table({ a: ["\u0085x\ufeff"] }).select(a.str.trim()), { a: ["x\ufeff"] }),
  ),
  fixed(
    "time/truncate/in-the-first-century",
    { clause: "calendar.truncate", extension: "time" },
    holds(table({ a: [new Date("0050-06-15")] }, { a: "date" }).select(a.dt.truncate("year")), {
      a: [new Date("0050-01-01")],
    }),
  ),
];
