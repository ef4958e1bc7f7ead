import { suite } from "@isoframe/conformance/suite";
import { col, datetime, len } from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import { polars } from "../src/index.ts";
import { dialect } from "../src/library/binding.ts";

const a = col("a");

describe("with no corrections, Polars", () => {
  const bare = polars.withoutCorrections();
  const july2200 = new Date("2200-07-01T12:00Z");

  it.each([
    ["finds NaN equal to itself", [NaN], a.eq(a), [true]],
    ["finds NaN greater than 0", [NaN], a.gt(0), [true]],
    ["skips NaN in a maximum", [1, NaN], a.max(), [1]],
    ["wraps a sum at 32 bits", Int32Array.of(2 ** 31 - 1, 1), a.sum(), [-(2 ** 31)]],
    ["divides through a reciprocal", [5, 5], a.div(49), [5 * (1 / 49), 5 * (1 / 49)]],
    ["loses a remainder", [1], a.mod(0.1), [0]],
    ["counts null as a value", [1, null], a.nUnique(), [2]],
    ["writes a point after a whole float", [100], a.cast("string"), ["100.0"]],
    ["forgets daylight saving", [july2200], a.cast(datetime("ms", "Europe/Paris")).dt.hour(), [13]],
    ["is right on plain data", [1, 2, 3], a.filter(a.gt(1)).mul(2).mean(), [5]],
  ])("%s", async (_, values, expression, expected) => {
    const result = await bare.fromColumns({ a: values }).select({ a: expression }).collect();
    expect(result.toColumns().a).toEqual(expected);
  });
});

it("corrects nothing where the schema or the data show no need", async () => {
  const ways = new Set();
  const stop = polars.observe(({ steps }) => {
    for (const { way } of steps.flatMap((step) => step.operations)) ways.add(way);
  });
  const frame = polars.fromColumns({ a: [1n, 2n], x: [0.5, 2] });
  await frame
    .filter(a.gt(0).and(col("x").lt(9)))
    .join(frame.select("x"), { on: "x" })
    .groupBy("a")
    .aggregate(col("x").div(2).median(), len())
    .sort("x")
    .toNative();
  stop();
  expect([...ways]).toEqual(["native"]);
});

const needed = polars.corrections.filter(
  ({ id }) => id !== "constant-zero-divisor" || dialect().foldsZeroDivisor,
);

it.each(needed)("needs the correction $id", async ({ id, clause }) => {
  const without = polars.withoutCorrections([id]);

  const settings = { seed: 42, runs: 2 };
  for (const test of suite.filter((one) => one.clause === clause)) {
    if ((await test.run(without, settings)).status === "pass") continue;
    expect(await test.run(polars, settings)).toMatchObject({ status: "pass" });
    return;
  }
  expect.unreachable(`every test of ${clause} passes without it`);
});
