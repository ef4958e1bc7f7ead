import { reference } from "@isoframe/reference";
import { describe, expect, it } from "vitest";
import {
  col,
  concat,
  deserialize,
  LimitError,
  lit,
  scan,
  serialize,
  ValueError,
} from "../src/index.ts";
import { planOf, tablesOn } from "./wire-fixture.ts";

const t = scan("t", { i: "int32" });
const i = col("i");
const frames = tablesOn();
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const repeated = (count, start, step) =>
  times(count, () => 0).reduce((value) => step(value), start);
const valuesOf = async (json) => (await deserialize(json, frames).collect()).col("i").toValues();

describe("what the API can build travels:", () => {
  it("a chain of 10,000 calls, each of several steps", async () => {
    const json = serialize(repeated(10_000, t, (frame) => frame.select(i.add(1))));
    expect(JSON.parse(json).steps.length).toBeGreaterThan(20_000);
    expect(await valuesOf(json)).toEqual([10_003, 10_001, null, 10_001]);
  });

  it("an expression 10,000 deep", async () => {
    const json = serialize(t.select(repeated(10_000, i, (sum) => sum.add(1))));
    expect(await valuesOf(json)).toEqual([10_003, 10_001, null, 10_001]);
  });

  it("callbacks nested 100 deep, around a deep expression", async () => {
    const nest = (depth, outer) =>
      depth === 0
        ? repeated(100, outer, (sum) => sum.add(1))
        : lit([1])
            .list.map((one) => nest(depth - 1, outer.add(one)))
            .list.sum();
    expect(await valuesOf(serialize(t.head(1).select({ i: nest(100, i) })))).toEqual([203]);
  });

  it("steps and expressions that would double at each level, and stay small", async () => {
    const steps = serialize(repeated(200, t, (frame) => concat([frame, frame]).head(1)));
    const expressions = serialize(
      t.select(repeated(200, i, (value) => value.add(value).sub(value))),
    );
    expect(steps.length + expressions.length).toBeLessThan(100_000);
    expect(await valuesOf(steps)).toEqual([3]);
    expect(await valuesOf(expressions)).toEqual([3, 1, null, 1]);
  });

  it("a plan of exactly 16 MiB, counted in bytes", () => {
    const holding = (text) => serialize(reference.fromColumns({ s: [text] }));
    const room = 2 ** 24 - holding("").length;
    expect(deserialize(holding("x".repeat(room)), frames).columnNames).toEqual(["s"]);
    expect(() => holding(`é${"x".repeat(room - 1)}`)).toThrow(LimitError);
  });
});

describe("a small document that would multiply is a LimitError:", () => {
  const b = { kind: "column", name: "b" };
  const call = (fn, args) => ({ kind: "call", fn, dtype: "bool", args });
  const filters = (count, predicate) =>
    times(count, (at) => ({ kind: "filter", inputs: [at], predicate }));
  const tower = (height, make) => planOf(filters(1, height), [b, ...times(height, make)]);
  const pair = (dtype, name = "") => ({
    kind: "struct",
    fields: ["a", "b"].map((letter) => ({ name: letter + name, dtype })),
  });
  const doubling = (levels, name) => [pair("bool", name), ...times(levels - 1, (at) => pair(at))];
  const startingFrom = (columns, steps, ...rest) => ({
    ...planOf([], ...rest),
    steps: [{ kind: "data", order: "source", columns }, ...steps],
  });
  const spelling = (at) =>
    [..."americanewyork"]
      .map((letter, bit) => (at & (1 << bit) ? letter.toUpperCase() : letter))
      .join("")
      .replace(/(.{7})(...)/, "$1/$2_");

  it.each([
    ["a high expression", () => tower(40, (at) => call("not", [at])), "32 high"],
    [
      "lambdas within lambdas",
      () => tower(5000, (body) => ({ kind: "lambda", parameters: [0], locals: [], body })),
      "512",
    ],
    ["an expression that doubles", () => tower(31, (at) => call("and", [at, at])), "expressions"],
    [
      "a long literal in many steps",
      () =>
        planOf(filters(100, 1), [
          { kind: "literal", dtype: "string", value: "x".repeat(1e6) },
          call("isNull", [0]),
        ]),
      "expressions",
    ],
    [
      "a deep dtype",
      () =>
        planOf(
          [],
          [],
          times(40, (at) => ({ kind: "list", inner: at === 0 ? "bool" : at - 1 })),
        ),
      "32 deep",
    ],
    ["a dtype that doubles", () => planOf([], [], doubling(30)), "parts"],
    [
      "long names in a dtype that doubles",
      () => planOf([], [], doubling(12, "x".repeat(1e5))),
      "dtypes",
    ],
    [
      "many spellings of a zone",
      () =>
        planOf(
          [],
          [],
          times(2001, (at) => ({ kind: "datetime", unit: "ms", timeZone: spelling(at) })),
        ),
      "time zones",
    ],
    [
      "many nulls of a wide struct",
      () =>
        startingFrom(
          [{ name: "s", dtype: 11, values: times(1e5, () => null) }],
          [],
          [],
          doubling(12),
        ),
      "values",
    ],
    [
      "many comparisons of two copies of a wide struct",
      () => {
        const fields = [{ name: "x".repeat(1e6), dtype: "bool" }];
        const copy = (dtype) => startingFrom([{ name: "s", dtype, values: [] }], []).steps[0];
        const concats = times(1000, (at) => ({ kind: "concat", inputs: [at + 1, 0] }));
        const dtypes = times(2, () => ({ kind: "struct", fields }));
        return { ...planOf([], [], dtypes), steps: [copy(0), copy(1), ...concats] };
      },
      "dtypes",
    ],
    [
      "many steps on many columns",
      () =>
        startingFrom(
          times(20_000, (at) => ({ name: `${at}`, dtype: "bool", values: [] })),
          times(20_000, (at) => ({ kind: "persist", inputs: [at] })),
        ),
      "columns",
    ],
    [
      "a chain beyond any plan's",
      () => planOf(times(250_001, (at) => ({ kind: "persist", inputs: [at] }))),
      "chain",
    ],
  ])("%s", (_, make, clue) => {
    const json = JSON.stringify(make());
    expect(() => deserialize(json, frames)).toThrow(
      expect.objectContaining({ name: "LimitError", message: expect.stringContaining(clue) }),
    );
  });
});

describe("JSON of extreme depth or size", () => {
  it("costs no stack as text", () => {
    const deep = "[".repeat(200_000) + "]".repeat(200_000);
    const literal = planOf([], [{ kind: "literal", dtype: "bool", value: "here" }]);
    const call = planOf(
      [],
      [{ kind: "call", fn: "listOf", dtype: "bool", args: [], options: { values: "here" } }],
    );
    for (const document of ["here", literal, call]) {
      const text = JSON.stringify(document).replace('"here"', deep);
      expect(() => deserialize(text, frames)).toThrow(ValueError);
    }
  });

  it("is a LimitError as an object", () => {
    const cyclic = planOf([]);
    cyclic.steps.push(cyclic);
    const doubled = repeated(40, ["x".repeat(100)], (half) => [half, half]);
    for (const document of [cyclic, doubled, repeated(1e5, [], (inner) => [inner])])
      expect(() => deserialize(document, frames)).toThrow(LimitError);
  });

  it("is refused by serialize, where the plan can still be changed", () => {
    const isLong = lit("x".repeat(1e6)).isNull();
    expect(() => serialize(repeated(20, t, (frame) => frame.filter(isLong)))).toThrow(LimitError);
  });
});
