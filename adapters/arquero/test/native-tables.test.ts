import { col, datetime, duration, len } from "@isoframe/standard";
import * as arrow from "apache-arrow";
import * as aq from "arquero";
import { describe, expect, it } from "vitest";
import { arquero } from "../src/index.ts";

const columnsOf = async (frame, options?) => (await frame.collect()).toColumns(options);
const named = (name) => expect.objectContaining({ name });

describe("fromNative", () => {
  it("takes the visible rows of a filtered, ordered and grouped table, in its order", async () => {
    const table = aq
      .table({ k: ["a", "b", "a", "b"], x: [1, 4, 3, "hidden"] })
      .filter("d => d.x !== 'hidden'")
      .groupby("k")
      .orderby(aq.desc("x"));
    const frame = arquero.fromNative(table);
    expect(await columnsOf(frame)).toEqual({ k: ["b", "a", "a"], x: [4, 3, 1] });
    expect(await columnsOf(frame.select(col("x").sum()))).toEqual({ x: [8] });
  });

  it("gives a collected frame its own copy of a plain array", async () => {
    const x = [1, null];
    const frame = await arquero.fromNative(aq.table({ x })).collect();
    x[0] = 5;
    frame.toColumns().x[1] = 6;
    expect(frame.toRows()).toEqual([{ x: 1 }, { x: null }]);
  });

  it("keeps the order that a dropped column gave", async () => {
    const table = aq
      .table({ by: [2, 1], x: ["b", "a"] })
      .orderby("by")
      .select("x");
    expect(await columnsOf(arquero.fromNative(table))).toEqual({ x: ["a", "b"] });
  });

  it("reads a table from CSV", async () => {
    const frame = arquero.fromNative(aq.fromCSV("n,day,ok,s\n1,2020-01-02,true,x\n,,,"));
    expect(frame.schema).toEqual({ n: "float64", day: datetime("ms"), ok: "bool", s: "string" });
    expect(await columnsOf(frame.select("n", col("day").dt.day()))).toEqual({
      n: [1, null],
      day: [2, null],
    });
  });

  it("reads undefined, holes and Invalid Date as null", async () => {
    const holes = Object.assign(new Array(2), { 1: "x" });
    const table = aq.table({ a: [undefined, 1], b: holes, c: [new Date(NaN), new Date(5)] });
    const frame = arquero.fromNative(table);
    expect((await frame.collect()).toRows()[0]).toStrictEqual({ a: null, b: null, c: null });
    expect(await columnsOf(frame.select(col("a").isIn([null])))).toEqual({ a: [true, false] });
  });

  it("keeps the types of typed arrays", async () => {
    const table = aq.table({ a: Int8Array.of(1), b: BigUint64Array.of(2n ** 63n) });
    const frame = arquero.fromNative(table);
    expect(frame.schema).toEqual({ a: "int8", b: "uint64" });
    expect(await columnsOf(frame.select(col("b").add(1)), { exact: true })).toEqual({
      b: [2n ** 63n + 1n],
    });
  });

  it("carries objects through select, filter, sort and join", async () => {
    const [first, second] = [{ id: 1 }, [2]];
    const frame = arquero.fromNative(aq.table({ k: [2, 1, 0], o: [first, second, null] }));
    expect(frame.schema.o).toBe("unknown");
    const result = await frame
      .filter(col("k").gt(0))
      .join(arquero.fromColumns({ k: [1, 2] }), { on: "k" })
      .sort("k")
      .select("o")
      .toNative();
    expect(result.get("o", 0)).toBe(second);
    expect(result.get("o", 1)).toBe(first);
  });

  it("carries objects beside a cast", async () => {
    const object = { id: 1 };
    const frame = arquero.fromNative(aq.table({ s: ["2020-01-02"], o: [object] }));
    const result = await frame.assign(col("s").cast("date")).sort("s").toNative();
    expect(result.objects()).toEqual([{ s: new Date("2020-01-02"), o: object }]);
  });

  it("obeys a declared dtype or refuses the value", async () => {
    const table = aq.table({ a: [1, null], b: Float64Array.of(1, 1.5) });
    expect(arquero.fromNative(table).schema.a).toBe("float64");
    expect(arquero.fromNative(table, { schema: { a: "int8" } }).schema.a).toBe("int8");
    expect(arquero.fromNative(table).schema.a).toBe("float64");
    expect(() => arquero.fromNative(table, { schema: { b: "int32" } })).toThrow(
      named("ValueError"),
    );
  });

  it("takes a mix as unknown, or as text if it is declared or cast so", async () => {
    const table = aq.table({ title: ["Up", 1776, undefined, true] });
    const title = ["Up", "1776", null, "true"];
    const frame = arquero.fromNative(table);
    expect(frame.schema).toEqual({ title: "unknown" });
    expect(await columnsOf(frame.select(col("title").cast("string")))).toEqual({ title });
    const declared = arquero.fromNative(table, { schema: { title: "string" } });
    expect(await columnsOf(declared)).toEqual({ title });
  });

  it.each([null, undefined, [{ a: 1 }], { a: [1] }, "a,b"])("refuses %j", (input) => {
    expect(() => arquero.fromNative(input)).toThrow(/needs an Arquero table/);
  });

  it("refuses columns of different lengths", () => {
    expect(() => arquero.fromNative(aq.table({ a: [1, 2], b: [1] }))).toThrow(named("ShapeError"));
  });

  it("looks afresh at an array that was changed and put in a new table", async () => {
    const a = [1, 2];
    await arquero.fromNative(aq.table({ a })).select(col("a").add(1)).collect();
    a[0] = null;
    const frame = arquero.fromNative(aq.table({ a }));
    expect(await columnsOf(frame.select(col("a").add(1)))).toEqual({ a: [null, 3] });
  });

  it("leaves the table as it was", async () => {
    const a = Object.freeze([3, undefined, 1]);
    const table = Object.freeze(aq.table({ a }).params({ mine: 1 }).orderby("a"));
    await arquero.fromNative(table).assign(col("a").add(1)).sort("a").take([null, 0]).toNative();
    expect(table.params()).toEqual({ mine: 1 });
    expect(table.column("a")).toBe(a);
  });
});

describe("a table from Arrow", () => {
  const withNull = (type, values) =>
    arrow.makeVector(
      arrow.makeData({ type, length: 2, nullCount: 1, nullBitmap: Uint8Array.of(1), data: values }),
    );
  const source = new arrow.Table({
    word: arrow.vectorFromArray(
      ["x", null],
      new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()),
    ),
    text: arrow.vectorFromArray([null, null], new arrow.Utf8()),
    small: withNull(new arrow.Uint16(), Uint16Array.of(7, 0)),
    large: withNull(new arrow.Int64(), BigInt64Array.of(2n ** 60n + 1n, 0n)),
    at: withNull(
      new arrow.TimestampNanosecond("Europe/Paris"),
      BigInt64Array.of(2n ** 60n + 1n, 0n),
    ),
    day: withNull(new arrow.DateDay(), Int32Array.of(-1, 0)),
    span: withNull(new arrow.DurationSecond(), BigInt64Array.of(2n, 0n)),
    price: withNull(new arrow.Decimal(3, 10, 128), Uint32Array.of(-1234, -1, -1, -1, 0, 0, 0, 0)),
  });
  const twice = source.concat(source);

  describe.each([
    ["Apache Arrow", () => aq.fromArrow(twice)],
    ["IPC bytes", () => aq.fromArrow(arrow.tableToIPC(twice))],
  ])("by way of %s", (_, make) => {
    it("keeps its types and exact values", async () => {
      const frame = arquero.fromNative(make());
      expect(frame.schema).toEqual({
        word: "string",
        text: "string",
        small: "uint16",
        large: "int64",
        at: datetime("ns", "Europe/Paris"),
        day: "date",
        span: duration("ms"),
        price: "unknown",
      });
      const last = frame.assign(col("price").cast("float64")).sliceRows(2, 4);
      expect(await columnsOf(last, { exact: true })).toEqual({
        word: ["x", null],
        text: [null, null],
        small: [7, null],
        large: [2n ** 60n + 1n, null],
        at: [2n ** 60n + 1n, null],
        day: [-1, null],
        span: [2000n, null],
        price: [-1.234, null],
      });
    });

    it("gives a decimal back as Arquero showed it", async () => {
      const table = make();
      const result = await arquero.fromNative(table).sort("small").select("price").toNative();
      expect(result.get("price", 0)).toEqual(table.get("price", 0));
      expect(result.get("price", 3)).toBeNull();
    });
  });
});

describe("toNative", () => {
  it("gives plain values, with null for what is missing and columns in order", async () => {
    const left = arquero.fromColumns(
      new Map([
        ["k", [1, 2]],
        ["2", [new Date(0), null]],
      ]),
    );
    const right = arquero.fromColumns({ k: [1], "": [true] });
    const table = await left.join(right, { on: "k", how: "left" }).sort("k").toNative();
    expect(table.columnNames()).toEqual(["k", "2", ""]);
    expect(table.objects()).toStrictEqual([
      { k: 1, 2: new Date(0), "": true },
      { k: 2, 2: null, "": null },
    ]);
  });

  it("gives counts as numbers, and bigints where they came as such or must be", async () => {
    const frame = arquero.fromNative(aq.table({ n: [1n, 2n], x: Int32Array.of(2 ** 30, 2 ** 30) }));
    const table = await frame.select(len(), col("n").max(), col("x").prod()).toNative();
    expect(table.objects()).toEqual([{ len: 2, n: 2n, x: 2n ** 60n }]);
  });

  it("keeps dtypes on the way back in", async () => {
    const schema = { a: "int8", b: "date", c: datetime("us", "Asia/Tokyo"), d: duration("us") };
    const columns = { a: [1, 2], b: [0, 1], c: [1000n, null], d: [1500n, null] };
    const frame = arquero.fromColumns(columns, { schema }).filter(col("a").eq(1));
    const table = await frame.toNative();
    expect(table.objects()).toEqual([{ a: 1, b: new Date(0), c: new Date(1), d: 1.5 }]);
    expect(arquero.fromNative(table).schema).toEqual(schema);
    expect(arquero.fromNative(table, { schema: { a: "int16" } }).schema).toEqual({
      ...schema,
      a: "int16",
    });
    expect(await columnsOf(arquero.fromNative(table.slice(), { schema }), { exact: true })).toEqual(
      await columnsOf(frame, { exact: true }),
    );
  });

  it("refuses what a table cannot hold, but not in a row that was filtered out", async () => {
    const times = arquero.fromColumns({ t: [1n, 1000n] }, { schema: { t: datetime("us") } });
    await expect(times.toNative()).rejects.toThrow(named("UnsupportedError"));
    const whole = await times.filter(col("t").cast("int64").gt(1)).toNative();
    expect(whole.array("t")).toEqual([new Date(1)]);
    const odd = arquero.fromColumns(new Map([["__proto__", [1]]]));
    await expect(odd.toNative()).rejects.toThrow(named("UnsupportedError"));
  });
});
