import { col, datetime, duration, len } from "@isoframe/standard";
import { concat, DataFrame, merge, Series } from "danfojs";
import { describe, expect, it } from "vitest";
import { danfo } from "../src/index.ts";

const columnsOf = async (frame, reading?) => (await frame.collect()).toColumns(reading);
const errorNamed = (name, pattern = /./) =>
  expect.objectContaining({ name, message: expect.stringMatching(pattern) });

describe("fromNative", () => {
  it("works out each dtype from every value", async () => {
    const late = [...Array(600).fill(0), 100.1];
    const native = new DataFrame({ code: late.map(() => "001"), late });
    expect(native.dtypes).toEqual(["int32", "int32"]);
    const frame = danfo.fromNative(native);
    expect(frame.schema).toEqual({ code: "string", late: "float64" });
    expect(await columnsOf(frame.tail(1))).toEqual({ code: ["001"], late: [100.1] });
  });

  it.each([[[2, 0, 1]], [["x", "y", "z"]]])(
    "goes by position under the index %j",
    async (index) => {
      const frame = danfo.fromNative(new DataFrame({ a: [3, 1, 2] }, { index }));
      expect(await columnsOf(frame.filter(col("a").gt(1)))).toEqual({ a: [3, 2] });
      expect(await columnsOf(frame.sort("a"))).toEqual({ a: [1, 2, 3] });
    },
  );

  it("takes what the library's own methods return", async () => {
    const sorted = new DataFrame({ a: [3, 1, 2] }).sortValues("a");
    expect(await columnsOf(danfo.fromNative(sorted))).toEqual({ a: [1, 2, 3] });
  });

  it("reads undefined, short rows and Invalid Date as null", async () => {
    const rows = [
      [undefined, new Date(NaN), "x"],
      [1, new Date(5)],
    ];
    const frame = danfo.fromNative(new DataFrame(rows, { columns: ["a", "t", "s"] }));
    expect(frame.schema).toEqual({ a: "float64", t: datetime("ms"), s: "string" });
    expect(await columnsOf(frame)).toEqual({
      a: [null, 1],
      t: [null, new Date(5)],
      s: ["x", null],
    });
  });

  it("reads the NaN of an unmatched row as null, except among numbers", async () => {
    const left = new DataFrame({ k: [1, 2] });
    const right = new DataFrame({ k: [1], s: ["x"], n: [0.5] });
    const frame = danfo.fromNative(merge({ left, right, on: ["k"], how: "left" }));
    expect(await columnsOf(frame)).toEqual({ k: [1, 2], s: ["x", null], n: [0.5, NaN] });
  });

  it("keeps objects through select, filter, sort and join", async () => {
    const things = [{ x: 1 }, [2], null];
    const frame = danfo.fromNative(new DataFrame({ k: [3, 2, 1], thing: things }));
    expect(frame.schema.thing).toBe("unknown");
    const result = frame
      .filter(col("k").gt(0))
      .join(danfo.fromColumns({ k: [1, 2, 3] }), { on: "k" })
      .sort("k", { ascending: false })
      .select("thing");
    const { values } = await result.toNative();
    values.forEach(([thing], row) => expect(thing).toBe(things[row]));
    expect(values).toHaveLength(3);
    expect(() => frame.select(col("thing").add(1))).toThrow(errorNamed("DTypeError"));
  });

  it("obeys a declared dtype, or names the value that does not fit", async () => {
    const native = new DataFrame({ a: [1, 300] });
    const frame = danfo.fromNative(native, { schema: { a: "int64" } });
    expect(await columnsOf(frame, { exact: true })).toEqual({ a: [1n, 300n] });
    expect(() => danfo.fromNative(native, { schema: { a: "int8" } })).toThrow(
      errorNamed("ValueError", /"a".*300 in row 1/),
    );
  });

  it("takes a mix as unknown, or as text if it is declared or cast so", async () => {
    const native = new DataFrame({ title: ["Up", 1776, NaN, true] });
    const title = ["Up", "1776", null, "true"];
    const frame = danfo.fromNative(native);
    expect(frame.schema).toEqual({ title: "unknown" });
    expect(await columnsOf(frame.select(col("title").cast("string")))).toEqual({ title });
    const declared = danfo.fromNative(native, { schema: { title: "string" } });
    expect(await columnsOf(declared)).toEqual({ title });
  });

  it.each([[null], [[{ a: 1 }]], [{ a: [1] }], [new Series([1])]])(
    "refuses non-frame %#",
    (value) => {
      expect(() => danfo.fromNative(value)).toThrow(errorNamed("ValueError", /needs a Danfo/));
    },
  );

  it("reads a row that is longer than the frame is wide as the library's verbs do", async () => {
    const native = new DataFrame([{ a: 1 }, { a: 2, b: 3 }]);
    const back = await danfo.fromNative(native).toNative();
    expect(back.values).toEqual(native.query([true, true]).values);
  });

  it("reads a frame with a column that hides one of its members", async () => {
    const frame = danfo.fromNative(new DataFrame({ values: [1], index: ["x"] }));
    expect(await columnsOf(frame)).toEqual({ values: [1], index: ["x"] });
  });

  it("sees what fillNa has changed in the rows alone", async () => {
    const native = new DataFrame({ a: [null, 1] });
    native.fillNa([7], { columns: ["a"] });
    expect(await columnsOf(danfo.fromNative(native))).toEqual({ a: native.values.flat() });
  });

  it("shares nothing with the frame that it takes or the one that it gives", async () => {
    const native = new DataFrame({ a: [2, 1], b: ["x", "y"] });
    const frame = danfo.fromNative(native);
    const given = await frame.toNative();
    await frame.sort("a").assign(col("a").add(1)).collect();
    expect(native.values).toEqual([
      [2, "x"],
      [1, "y"],
    ]);
    for (const changed of [native, given]) {
      changed.values[0][0] = "changed";
      concat({ dfList: [changed, new DataFrame({ a: [9], b: ["z"] })], axis: 0 });
    }
    expect(await columnsOf(frame)).toEqual({ a: [2, 1], b: ["x", "y"] });
  });
});

describe("toNative", () => {
  it("gives numbers for counts and integer sums, under the right labels", async () => {
    const frame = danfo.fromColumns({ k: ["007", "007"], n: new Int32Array([2 ** 31 - 1, 1]) });
    const native = await frame.groupBy("k").aggregate(len(), col("n").sum()).toNative();
    expect(native).toBeInstanceOf(DataFrame);
    expect(native.values).toEqual([["007", 2, 2 ** 31]]);
    expect(native.dtypes).toEqual(["string", "int32", "float32"]);
  });

  it("keeps the columns of an empty result", async () => {
    const native = await danfo
      .fromColumns({ a: [1], s: ["x"] })
      .head(0)
      .toNative();
    expect([native.shape, native.columns]).toEqual([
      [0, 2],
      ["a", "s"],
    ]);
    expect(danfo.fromNative(native).schema).toEqual({ a: "float64", s: "string" });
  });

  it("gives a working frame whatever the names", async () => {
    const names = ["values", "columns", "$data", "column values", "", "2", "__proto__"];
    const frame = danfo.fromColumns(new Map(names.map((name, at) => [name, [at]])));
    const native = await frame.toNative();
    expect(native.columns).toEqual(names);
    expect(names.map((name) => native.column(name).values[0])).toEqual([0, 1, 2, 3, 4, 5, 6]);
  });

  it.each([
    ["int8", -5],
    ["uint64", 2n ** 53n],
    ["float32", 0.5],
    ["bool", null],
    ["date", 19_000],
    [datetime("ns", "Asia/Tokyo"), 1_700_000_000_000_000_000n],
    [duration("us"), 1_500n],
  ])("keeps the dtype %j on a round trip", async (dtype, value) => {
    const frame = danfo.fromColumns({ a: [value, null] }, { schema: { a: dtype } });
    const back = danfo.fromNative(await frame.toNative());
    expect(back.schema).toEqual({ a: dtype });
    expect(await columnsOf(back, { exact: true })).toEqual({ a: [value, null] });
  });

  it.each(["int32", "float32"])("forgets %s once a value no longer fits it", async (dtype) => {
    const native = await danfo.fromColumns({ a: [1] }, { schema: { a: dtype } }).toNative();
    native.values[0][0] = 0.1;
    expect(await columnsOf(danfo.fromNative(native))).toEqual({ a: [0.1] });
  });

  it.each([
    ["int64", 2n ** 53n + 1n],
    [datetime("us"), 1n],
    [duration("ns"), 2n ** 62n + 1n],
  ])("refuses a %j that it would have to round", async (dtype, value) => {
    const frame = danfo.fromColumns({ a: [value] }, { schema: { a: dtype } });
    await expect(frame.toNative()).rejects.toEqual(errorNamed("UnsupportedError", /"a"/));
  });
});
