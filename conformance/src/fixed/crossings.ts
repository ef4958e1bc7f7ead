/** Two conditions at once, where an engine has a path for each and random cases seldom have both. */
import { list } from "@isoframe/standard";
import { holds, holdsInOrder } from "./checks.ts";
import { fixed, type FixedTest } from "./fixed-test.ts";
import { col, lit, table } from "./stand-ins.ts";

const [a, b] = [col("a"), col("b")];
const ROLLING = { clause: "window.rolling", level: 1, extension: "windows" } as const;
const rowsTo = (length: number): number[] => Array.from({ length }, (_, row) => row);

/** The sums and means of windows of ones and of `outliers`, which are given by their rows. */
function slidesPast(name: string, outliers: Readonly<Record<number, number>>): FixedTest {
  const values = rowsTo(200).map((row) => outliers[row] ?? 1);
  const checks = [13, 64].map((size) => {
    const windows = rowsTo(values.length).map((row) =>
      values.slice(Math.max(row + 1 - size, 0), row + 1),
    );
    const sums = windows.map((window) => window.reduce((sum, value) => sum + value));
    const options = { minSamples: 1 };
    return holdsInOrder(
      table({ a: values }).select({
        a: a.rollingSum(size, options),
        b: a.rollingMean(size, options).isFinite(),
      }),
      { a: sums, b: sums.map(Number.isFinite) },
    );
  });
  return fixed(`windows/rolling-sum/long-windows-past-${name}`, ROLLING, ...checks);
}

const floored = a.floorDiv(b).mod(b);

export const crossingTests: FixedTest[] = [
  fixed(
    "arithmetic/mod/one-operand-of-two-results",
    "arithmetic.mod",
    holds(table({ a: [-7n, 9n], b: [3n, -2n] }).select({ x: floored.mod(5), y: floored.mod(-5) }), {
      x: [0, 4],
      y: [0, -1],
    }),
  ),
  slidesPast("infinities", { 20: Infinity, 30: -Infinity, 120: NaN }),
  // Beside these the ones are lost in any order of adding, so that each sum has one right value.
  slidesPast("far-magnitudes", { 10: 2 ** 300, 15: 2 ** 150, 110: 2 ** 900 }),
  fixed(
    "windows/rolling-sum/floats-in-interleaved-groups",
    ROLLING,
    holdsInOrder(
      table({ a: [0.5, 8, 1, null, 2, 16, 4], b: [0, 1, 0, 1, 0, 1, 0] }).select(
        a.rollingSum(3, { minSamples: 2 }).over("b"),
      ),
      { a: [null, null, 1.5, null, 3.5, 24, 7] },
    ),
  ),
  fixed(
    "sort/head/of-mostly-nulls",
    { clause: "sort.nulls", level: 1 },
    ...[true, false].map((ascending) => {
      const texts = rowsTo(200).map((row) => (row === 150 ? "x" : null));
      const frame = table({ a: texts, b: rowsTo(200) }).sort("a", { ascending });
      return holdsInOrder(frame.head(3).select("b"), { b: [150, 0, 1] });
    }),
  ),
  fixed(
    "sort/head/keys-in-opposite-directions",
    { clause: "sort.stable", level: 1 },
    holdsInOrder(
      table({ a: [2, 1, 1, 1, 1], b: [9, 3, 5, null, 5], id: rowsTo(5) })
        .sort(["a", "b"], { ascending: [true, false] })
        .head(3)
        .select("id"),
      { id: [2, 4, 1] },
    ),
  ),
  fixed(
    "arithmetic/floor-div/wide-and-not-negative",
    "arithmetic.floor-div",
    holds(table({ a: [-(2n ** 60n) - 3n], b: [2n ** 59n] }).select(a.abs().floorDiv(b.abs())), {
      a: [2],
    }),
  ),
  fixed(
    "frames/assign/like-operations-on-every-column",
    "float.exact",
    holds(table({ a: [1], b: [4] }).assign(a.add(2), b.mul(2)), { a: [3], b: [8] }),
    holds(table({ a: [1], b: [4] }).assign(a.add(2), b.add(3)), { a: [3], b: [7] }),
  ),
  fixed(
    "nested/get/from-one-list-for-every-row",
    { clause: "nested.get", extension: "nested" },
    holds(table({ a: [1, 0, 2] }, { a: "int32" }).select({ a: lit([10, 20]).list.get(a) }), {
      a: [20, 10, null],
    }),
  ),
  fixed(
    "nested/explode/wide-integers",
    { clause: "nested.explode", extension: "nested" },
    ...[1n, 2n ** 60n].map((value) =>
      holds(
        table({ a: [[value, null]] }, { a: list("int64") })
          .explode("a")
          .select(a.add(1)),
        { a: [value + 1n, null] },
        { exact: true },
      ),
    ),
  ),
];
