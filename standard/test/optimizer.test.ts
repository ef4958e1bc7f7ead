import { reference } from "@isoframe/reference";
import { describe, expect, it } from "vitest";
import { col, collectAll, concat } from "../src/index.ts";

const left = reference.fromColumns({ k: [1, 2, 3], a: [10, 20, 30], unused: ["x", "y", "z"] });
const right = reference.fromColumns({ k: [1, 2], b: [1.5, NaN] });

/** The steps of the optimized plan, without their numbers and ways. */
const steps = (frame) =>
  frame
    .explain()
    .split("\n")
    .slice(1)
    .map((line) => line.replace(/^\s*\d+\. /, "").replace(/ {2}(<-|\[).*/, ""));
const kinds = (frame) =>
  steps(frame)
    .map((step) => step.split(" ")[0])
    .filter((kind) => kind !== "select");

describe("column pruning", () => {
  it("drops unread columns at the source, and computations that nothing reads", () => {
    const frame = left.assign({ twice: col("a").mul(2), never: col("a").add(1) }).select("twice");
    expect(steps(frame)).toEqual([
      "source k, a, unused",
      "select a",
      "assign twice = mul(a, 2)",
      "select twice",
    ]);
  });

  it("does not carry a filter's column into a later sort", () => {
    expect(steps(left.filter(col("k").gt(1)).sort("a").select("a")).slice(-2)).toEqual([
      "select a",
      "sort a",
    ]);
  });

  it("drops a broadcast that nothing reads", () => {
    expect(kinds(left.assign({ mean: col("a").mean() }).select("k"))).toEqual(["source"]);
  });
});

describe("filter pushdown", () => {
  it("passes a rename, an assign and a sort", () => {
    const frame = left
      .rename({ a: "z" })
      .assign({ y: col("k").add(1) })
      .sort("y")
      .filter(col("z").gt(10));
    expect(steps(frame)[1]).toBe("filter gt(a, 10)");
  });

  it("sends each half of a conjunction to its side of an inner join", () => {
    const frame = left.join(right, { on: "k" }).filter(col("a").gt(10).and(col("b").gt(0)));
    expect(kinds(frame)).toEqual(["source", "filter", "source", "filter", "join"]);
  });

  it("reaches every input of a concat", () => {
    expect(
      kinds(concat([left.drop("unused"), right.rename({ b: "a" })]).filter(col("a").gt(1))),
    ).toEqual(["source", "filter", "source", "filter", "concat"]);
  });

  it.each([
    [
      "the null side of a left join",
      "join",
      left.join(right, { how: "left", on: "k" }).filter(col("b").isNull()),
    ],
    [
      "an outer join",
      "join",
      left.join(right, { how: "outer", on: "k" }).filter(col("a").isNull()),
    ],
    ["a slice", "slice", left.head(2).filter(col("a").gt(10))],
    ["a window", "window", left.assign({ sum: col("a").cumulativeSum() }).filter(col("a").gt(10))],
    ["a grouping", "aggregate", left.groupBy("k").size().filter(col("k").gt(1))],
    [
      "a join, when it may throw",
      "join",
      right.join(left, { on: "k" }).filter(col("b").cast("int32").gt(0)),
    ],
    [
      "an assign of the column that it reads",
      "assign",
      left.assign(col("a").neg()).filter(col("a").gt(10)),
    ],
  ])("does not cross %s", (_, barrier, frame) => {
    expect(kinds(frame).filter((kind) => kind === barrier || kind === "filter")).toEqual([
      barrier,
      "filter",
    ]);
  });
});

describe("top-k", () => {
  it("folds a head into the sort before it", () => {
    expect(steps(left.sort("a").assign({ z: 1 }).head(2))).toContain("sort a, top 2");
  });

  it("leaves a sort whole when something else reads it", async () => {
    const sorted = left.sort("a", { ascending: false });
    const [top, all] = await collectAll([sorted.head(1), sorted]);
    expect([top.toColumns().a, all.toColumns().a]).toEqual([[30], [30, 20, 10]]);
  });
});

describe("shared steps", () => {
  it("runs once what was built twice", () => {
    const built = () => left.filter(col("a").gt(10));
    expect(kinds(concat([built(), built()]))).toEqual(["source", "filter", "concat"]);
  });

  it.each([
    [0, -0],
    [NaN, null],
    [Infinity, -Infinity],
  ])("keeps %s and %s apart", async (one, other) => {
    const results = await collectAll(
      [one, other].map((value) => left.select("k").assign({ x: value })),
    );
    expect(results.map((frame) => frame.toColumns().x[0])).toEqual([one, other]);
  });

  it("stays small when an expression or a plan doubles at every level", async () => {
    let [sum, frame] = [col("a"), left.select("k")];
    for (let level = 0; level < 100; level++) {
      sum = sum.add(sum);
      frame = concat([frame, frame]).unique();
    }
    expect((await left.select(sum).collect()).toColumns().a[0]).toBe(10 * 2 ** 100);
    expect((await frame.collect()).shape).toEqual([3, 1]);
  });
});
