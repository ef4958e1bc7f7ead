/** Float results that tell careful arithmetic from its usual shortcuts. */
import type { Expr } from "@isoframe/standard";
import { type Check, columnsOf, type ExpectedColumns, holds, meets, valueWhere } from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { col, lit, table } from "./stand-ins.ts";

const [a, b, c] = [col("a"), col("b"), col("c")];

/** `expression` of the values is within `tolerance` of `exact`, relatively. */
function near(
  values: readonly number[],
  expression: Expr,
  exact: number,
  tolerance: number,
): Check {
  const isNear = (found: unknown): boolean => {
    const [first, ...rest] = (found as ExpectedColumns).a ?? [];
    return (
      typeof first === "number" && rest.length === 0 && Math.abs(first / exact - 1) <= tolerance
    );
  };
  const text = `{ a: [${exact}] }, to a relative error of ${tolerance.toPrecision(2)}`;
  return meets(columnsOf(table({ a: values }).select(expression)), valueWhere(text, isNear));
}

const EIGHT_ULPS = 8 * Number.EPSILON;
const FAR_FROM_ZERO = [1e9 + 1, 1e9 + 2, 1e9 + 3];

export const floatTests = [
  fixed(
    "arithmetic/add/binary-not-decimal",
    "float.exact",
    holds(table({ a: [0.1] }).select(a.add(0.2)), { a: [0.30000000000000004] }),
    holds(table({ a: [0] }).select(a.add(lit(0.1).add(0.2))), { a: [0.30000000000000004] }),
  ),
  fixed(
    "arithmetic/add/not-regrouped",
    "float.exact",
    holds(table({ a: [1] }).select(a.add(1e16).sub(1e16)), { a: [0] }),
    holds(table({ a: [1e308] }).select(a.mul(10).div(10)), { a: [Infinity] }),
  ),
  fixed(
    "arithmetic/mul/not-fused",
    "float.exact",
    holds(table({ a: [0.1], b: [10], c: [-1] }).select(a.mul(b).add(c)), { a: [0] }),
  ),
  fixed(
    "arithmetic/div/not-by-reciprocal",
    "float.exact",
    holds(table({ a: [3] }).select(a.div(10)), { a: [0.3] }),
    holds(table({ a: [49] }).select(a.div(49)), { a: [1] }),
  ),
  // Each constant is the double nearest to the true value.
  fixed(
    "arithmetic/pow/within-eight-ulps",
    "float.functions",
    near([2], a.pow(0.5), Math.SQRT2, EIGHT_ULPS),
    near([10], a.pow(300), 1e300, EIGHT_ULPS),
  ),
  fixed(
    "math/functions/within-eight-ulps",
    { clause: "float.functions", extension: "math" },
    near([1], a.exp(), Math.E, EIGHT_ULPS),
    near([10], a.log(), Math.LN10, EIGHT_ULPS),
    near([1], a.atan(), Math.PI / 4, EIGHT_ULPS),
    ...(["sinh", "tanh", "asinh", "atanh"] as const).map((odd) =>
      near([1e-20], a[odd](), 1e-20, EIGHT_ULPS),
    ),
  ),
  fixed(
    "reductions/sum/not-in-float32",
    "float.reductions",
    near([16777217, 0.5], a.sum(), 16777217.5, 2 * Number.EPSILON),
    near([16777217, 0.5], a.mean(), 8388608.75, 4 * Number.EPSILON),
  ),
  // For these values the bound of the clause comes to 2.7e-6.
  fixed(
    "reductions/var/not-by-sum-of-squares",
    "float.reductions",
    near(FAR_FROM_ZERO, a.var(), 1, 3e-6),
    near(FAR_FROM_ZERO, a.std(), 1, 3e-6),
  ),
];
