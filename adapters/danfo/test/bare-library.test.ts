import { col } from "@isoframe/standard";
import { DataFrame } from "danfojs";
import { describe, expect, it } from "vitest";
import { danfo } from "../src/index.ts";

const bare = danfo.withoutCorrections();
const a = col("a");
const valuesOf = async (frame) => (await frame.toNative()).values.map((row) => row.at(-1));

describe("with its corrections off, Danfo.js shows its own faults", () => {
  it.each([
    [
      "frame arithmetic",
      { a: [16777217, 0.1] },
      (df) => df.add(1),
      [16777216, 1.100000023841858],
      [16777218, 1.1],
    ],
    ["null + 1", { a: [null, 1] }, (df) => df.assign({ b: a.add(1) }), [1, 2], [null, 2]],
    ["null < 2", { a: [null, 3] }, (df) => df.select(a.lt(2)), [true, false], [null, false]],
    ["isNull of NaN", { a: [NaN] }, (df) => df.select(a.isNull()), [true], [false]],
    [
      "cumulative sum",
      { a: [1, null, NaN, 3] },
      (df) => df.select(a.cumulativeSum()),
      [1, 1, NaN, NaN],
      [1, null, NaN, NaN],
    ],
    [
      "keys that collide",
      { a: ["x-y", "x"], b: ["z", "y-z"] },
      (df) => df.groupBy("a", "b").size(),
      [2],
      [1, 1],
    ],
    ["a grouped mean", { k: [0, 0], a: [4, null] }, (df) => df.groupBy("k").mean(), [2], [4]],
    ["sort with NaN", { a: [3, NaN, 1, 2] }, (df) => df.sort("a"), [3, NaN, 1, 2], [1, 2, 3, NaN]],
    [
      "sort by case",
      { a: ["b", "B", "a"] },
      (df) => df.sort("a"),
      ["a", "b", "B"],
      ["B", "a", "b"],
    ],
    ["null keys", { a: [null] }, (df) => df.join(df, { on: "a" }), [null], []],
  ])("%s", async (_, columns, program, wrong, right) => {
    expect(await valuesOf(program(bare.fromColumns(columns)))).toEqual(wrong);
    expect(await valuesOf(program(danfo.fromColumns(columns)))).toEqual(right);
  });

  it.each([
    ["the mean of nulls", [null, null], (df) => df.mean(), [null]],
    ["a bigint", [2n ** 60n], (df) => df.select(a.gt(0)), [true]],
    ["no rows", [], (df) => df.groupBy("a").aggregate({ b: a.sum() }), []],
  ])("throws on %s", async (_, values, program, right) => {
    await expect(program(bare.fromColumns({ a: values })).collect()).rejects.toThrow();
    expect(await valuesOf(program(danfo.fromColumns({ a: values })))).toEqual(right);
  });

  it("believes the dtypes that it has guessed", () => {
    const late = [...Array(600).fill(0), 100.1];
    const frame = bare.fromNative(new DataFrame({ code: late.map(() => "001"), late }));
    expect(frame.schema).toEqual({ code: "int32", late: "int32" });
  });
});

it("runs plain work on plain data in the library, with no correction", async () => {
  const ways = new Set();
  const stop = danfo.observe(({ steps }) =>
    steps.forEach((step) => step.operations.forEach(({ way }) => ways.add(way))),
  );
  const result = danfo
    .fromColumns({ k: [1, 2, 1, 2], a: [1, 2, 3, 4] })
    .filter(a.gt(1))
    .join(danfo.fromColumns({ k: [1, 2], weight: [10, 100] }), { on: "k" })
    .groupBy("k")
    .aggregate(a.mul(col("weight")).sum())
    .sort("k");
  expect(await valuesOf(result)).toEqual([30, 600]);
  stop();
  expect(ways).toEqual(new Set(["native", "composed"]));
});
