import { fixedTests } from "@isoframe/conformance/fixed/index";
import { col, len } from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import { arquero } from "../src/index.ts";

const a = col("a");
const bare = arquero.withoutCorrections();
const valuesOf = async (frame) => Object.values((await frame.collect()).toColumns())[0];

describe("the bare library", () => {
  it.each([
    ["adds null as 0", [null, 1], (df) => df.select(a.add(1)), [1, 2]],
    ["compares null as 0", [null, 3], (df) => df.select(a.lt(2)), [true, false]],
    ["skips NaN in a sum", [1, null, NaN, 3], (df) => df.select(a.sum()), [4]],
    ["has no sum of no rows", [], (df) => df.select(a.sum()), [null]],
    ["takes the lower median of bigints", [1n, 2n], (df) => df.select(a.median()), [1]],
    ["matches no NaN key", [NaN], (df) => df.join(df, { on: "a" }).select(len()), [0]],
    ["sorts null and NaN first", [1, NaN, null], (df) => df.sort("a"), [null, NaN, 1]],
    ["sorts by UTF-16 unit", ["～", "😀"], (df) => df.sort("a"), ["😀", "～"]],
    ["keeps the dividend's sign", [-7], (df) => df.select(a.mod(2)), [-1]],
    ["is right on plain data", [1, 2, 3], (df) => df.filter(a.gt(1)).select(a.mul(2).mean()), [5]],
  ])("%s", async (_, values, query, expected) => {
    expect(await valuesOf(query(bare.fromColumns({ a: values })))).toEqual(expected);
  });

  it("throws on the mean of bigints", async () => {
    await expect(
      bare
        .fromColumns({ a: [1n] })
        .select(a.mean())
        .collect(),
    ).rejects.toThrow(TypeError);
  });

  it("confuses keys that hold its separator", async () => {
    const frame = bare.fromColumns({ a: ['x"|"y', "x"], b: ["z", 'y"|"z'] });
    expect(await valuesOf(frame.groupBy("a", "b").size().select("size"))).toEqual([2]);
  });
});

it("corrects nothing on data that needs nothing", async () => {
  const used = [];
  const stop = arquero.observe(({ steps }) =>
    used.push(...steps.flatMap((step) => step.operations.flatMap((each) => each.corrections))),
  );
  const frame = arquero.fromColumns({ a: Int32Array.of(1, 2), x: [0.5, 2], s: ["p", "q"] });
  await frame
    .filter(col("s").lt("z"))
    .groupBy("s", "a")
    .aggregate(a.mul(3).sum().rename("total"), col("x").mean())
    .sort(["s", "x"])
    .join(frame.select("a"), { on: "a" })
    .toNative();
  stop();
  expect(used).toEqual([]);
});

const s = col("s");

it.each([
  ["add", "native", (df) => df.select(a.add(1))],
  ["neg", "native", (df) => df.select(a.neg())],
  ["median", "native", (df) => df.select(a.median())],
  ["join", "native", (df) => df.join(df.select("a"), { on: "a", how: "outer" })],
  ["round", "corrected", (df) => df.select(a.div(2).round())],
  ["floorDiv", "composed", (df) => df.select(a.floorDiv(2))],
  ["cast", "composed", (df) => df.select(a.cast("string"))],
  ["any", "composed", (df) => df.select(a.gt(1).any())],
  ["slice", "native", (df) => df.sliceRows(1)],
  ["slice", "composed", (df) => df.sliceRows(0, null, 2)],
  ["trim", "native", (df) => df.select(s.str.trim())],
  ["trim", "composed", (df) => df.select(s.str.concat("\u0085").str.trim())],
])("says that %s is %s", async (name, expected, query) => {
  const records = [];
  const stop = arquero.observe(({ steps }) =>
    records.push(...steps.flatMap((step) => step.operations)),
  );
  await query(arquero.fromColumns({ a: Int32Array.of(1, 2, 3), s: ["p", "q", "r"] })).collect();
  stop();
  expect(records.find(({ operation }) => operation === name).way).toBe(expected);
});

it.each(fixedTests)("passes $id", async (test) => {
  expect(await test.run(arquero, { seed: 1, runs: 1 })).toMatchObject({ status: "pass" });
});
