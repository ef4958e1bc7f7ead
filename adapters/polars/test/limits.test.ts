import { col, concat, datetime, when } from "@isoframe/standard";
import { expect, it } from "vitest";
import { polars } from "../src/index.ts";

const a = col("a");
const repeat = (times, start, step) => Array.from({ length: times }).reduce(step, start);
const valuesOf = async (frame) => (await frame.collect()).toColumns().a;

it("runs a plan of nearly 10,000 steps", async () => {
  const frame = repeat(4_900, polars.fromColumns({ a: [0, 1] }), (df) =>
    df.assign(a.add(1)).filter(a.lt(1e6)),
  );
  expect(await valuesOf(frame)).toEqual([4_900, 4_901]);
});

it("runs an expression nearly 10,000 deep", async () => {
  const sum = repeat(9_900, a, (total) => total.add(a));
  expect(await valuesOf(polars.fromColumns({ a: [1] }).select(sum))).toEqual([9_901]);
});

it("keeps a query linear in the depth of guarded functions", async () => {
  const frame = polars.fromColumns({ a: [2, NaN], b: [1, 1] });
  const nested = (depth) => frame.select({ a: repeat(depth, a, (x) => x.pow(col("b"))) });
  expect(nested(30).explain().length).toBeLessThan(4 * nested(10).explain().length);
  expect(await valuesOf(nested(30))).toEqual([2, NaN]);
});

it("computes a step once, however often a plan doubles it", async () => {
  const frame = repeat(40, polars.fromColumns({ a: [1] }), (df) =>
    concat([df, df]).select(a.sum()),
  );
  expect(await valuesOf(frame)).toEqual([2 ** 40]);
});

it("takes thousands of inputs in one concat, and a long chain of conditions", async () => {
  const one = polars.fromColumns({ a: [1] });
  const parts = Array.from({ length: 3_000 }, (_, at) => one.select(a.mul(at)));
  expect(await valuesOf(concat(parts).select(a.max()))).toEqual([2_999]);
  const chain = repeat(200, when(a.eq(-1), -1), (cases, _, at) => cases.when(a.eq(at), at + 0.5));
  expect(await valuesOf(one.select({ a: chain.otherwise(0) }))).toEqual([1.5]);
});

it("turns a panic of Polars into an error", async () => {
  const frame = polars.fromColumns({ a: [2n ** 62n] }, { schema: { a: datetime("ms") } });
  await expect(frame.select(a.dt.truncate("month")).collect()).rejects.toMatchObject({
    name: "OverflowError",
  });
});

it("names the value and the column of a failed cast", async () => {
  await expect(
    polars
      .fromColumns({ a: ["1", "n/a"] })
      .select(a.cast("int8"))
      .collect(),
  ).rejects.toThrow(
    'the string value "n/a" from column "a" cannot be cast to int8: it is not an integer.',
  );
});

it.each([3, 48, 49])("leaves no trace of a value that has left a window of %i", async (size) => {
  const ones = Array.from({ length: size + 2 }, () => 1);
  for (const outlier of [1e30, Infinity, NaN]) {
    const frame = polars.fromColumns({ a: [outlier, ...ones] }, { schema: { a: "float64" } });
    const sums = await valuesOf(frame.select(a.rollingSum(size)));
    expect(sums.slice(size - 2)).toEqual([null, outlier, size, size, size]);
    const means = await valuesOf(frame.select(a.rollingMean(size, { minSamples: 1 })));
    expect([means[1], ...means.slice(size)]).toEqual([outlier / 2, 1, 1, 1]);
  }
});
