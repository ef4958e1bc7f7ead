import { reference } from "@isoframe/reference";
import { expect, it } from "vitest";
import { col, LimitError, lit, when } from "../src/index.ts";

const frame = reference.fromColumns({ a: [0, 1], b: [5, 6] });
const repeat = (count, start, step) =>
  Array.from({ length: count }).reduce((value, _, at) => step(value, at), start);
const valuesOf = async (lazy) => (await lazy.collect()).toColumns().a;

it("adds 10,000 columns together", async () => {
  const names = Array.from({ length: 10_000 }, (_, at) => `c${at}`);
  const wide = reference.fromColumns(Object.fromEntries(names.map((name, at) => [name, [at]])));
  const total = names.reduce((sum, name) => sum.add(col(name)), lit(0));
  expect(await valuesOf(wide.select(total.rename("a")))).toEqual([49_995_000]);
  expect(total.rootNames).toEqual(names);
});

it.each([
  ["assigns", (df) => df.assign(col("a").add(1)), [10_000, 10_001]],
  ["filters", (df, at) => df.filter(col("b").gt(-at)), [0, 1]],
  ["sorts and slices", (df, at) => (at % 2 ? df.head(2) : df.sort("b")), [0, 1]],
  [
    "persisted steps",
    (df, at) => (at % 2 ? df.persist() : df.assign(col("a").add(1))),
    [5000, 5001],
  ],
  ["broadcasts", (df) => df.assign(col("a").add(col("b").min())), [50_000, 50_001]],
])("runs a chain of 10,000 %s, and refuses one more", async (_, step, expected) => {
  const longest = repeat(10_000, frame, step);
  expect(await valuesOf(longest)).toEqual(expected);
  expect(longest.explain()).toContain("source");
  expect(() => step(longest, 0)).toThrow(LimitError);
});

it("runs a Column and a Scalar of 10,000 steps, and refuses one more", async () => {
  const column = repeat(10_000, frame.col("a"), (sum) => sum.add(1));
  expect((await column.collect()).toValues()).toEqual([10_000, 10_001]);
  expect(await repeat(9999, frame.col("a").max(), (sum) => sum.add(1)).value()).toBe(10_000);
  expect(() => column.add(1)).toThrow(LimitError);
  expect(() => repeat(10_001, col("a"), (sum) => sum.add(1))).toThrow(LimitError);
});

it("runs reductions nested a thousand deep, and a thousand cases", async () => {
  expect(
    await valuesOf(frame.select(repeat(1000, col("a"), (value) => value.sub(value.min())))),
  ).toEqual([0, 1]);
  const cases = repeat(1000, when(false, 0), (chain, at) => chain.when(col("a").eq(999 - at), at));
  expect(await valuesOf(frame.select(cases.otherwise(null)))).toEqual([999, 998]);
});

it("refuses nesting that would overflow the stack", () => {
  expect(() => frame.select(repeat(5000, col("a").sum(), (value) => value.over("b")))).toThrow(
    LimitError,
  );
  const frames = [frame, frame.sort("a")];
  const alternating = repeat(4000, frame.col("a").sum(), (total, at) =>
    frames[at % 2].col("a").add(total).sum(),
  );
  expect(() => frame.assign(alternating)).toThrow(LimitError);
});
