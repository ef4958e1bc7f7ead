import { createRequire } from "node:module";
import { reference } from "@isoframe/reference";
import { col, INTERCHANGE } from "@isoframe/standard";
import * as current from "apache-arrow";
import { describe, expect, it } from "vitest";
import { arrow, fromIPC, toIPC } from "../src/index.ts";

const older = createRequire(createRequire(import.meta.url).resolve("@duckdb/duckdb-wasm"))(
  "apache-arrow",
);
const backToArrow = async (frame) => (await arrow.from(frame)).toNative();
const range = (length) => Array.from({ length }, (_, at) => at);

it("has two versions of Arrow JS to test with", () => {
  expect(older.Table).not.toBe(current.Table);
  expect(arrow.libraryVersion).toMatch(/^21\./);
});

describe.each([
  ["17", older],
  ["21", current],
])("a table of Arrow JS %s", (_, library) => {
  const columns = {
    int: range(20).map((at) => (at % 3 === 0 ? null : at)),
    text: range(20).map((at) => (at % 4 === 0 ? null : `é${at}`)),
    flag: range(20).map((at) => (at % 5 === 0 ? null : at % 2 === 0)),
    level: range(20).map((at) => ["low", null, "high"][at % 3]),
  };
  const types = {
    int: new library.Int32(),
    text: new library.Utf8(),
    flag: new library.Bool(),
    level: new library.Dictionary(new library.Utf8(), new library.Int8()),
  };
  const table = new library.Table(
    Object.fromEntries(
      Object.entries(columns).map(([name, values]) => [
        name,
        library.vectorFromArray(values, types[name]),
      ]),
    ),
  );
  const sliced = (start, end) =>
    Object.fromEntries(
      Object.entries(columns).map(([name, values]) => [name, values.slice(start, end)]),
    );

  it.each([
    [0, 20],
    [3, 14],
    [8, 9],
    [11, 20],
    [5, 5],
  ])("is read right from row %i to %i, in and out", async (start, end) => {
    const frame = await reference.from(table.slice(start, end));
    expect(frame.toColumns()).toEqual(sliced(start, end));
    expect(
      (await reference.from({ [INTERCHANGE]: () => frame[INTERCHANGE]() })).toColumns(),
    ).toEqual(sliced(start, end));
    const native = await backToArrow(frame);
    expect(
      Object.fromEntries(Object.keys(columns).map((name) => [name, [...native.getChild(name)]])),
    ).toEqual(sliced(start, end));
    for (const format of ["stream", "file"])
      expect(fromIPC(toIPC(frame, { format })).toColumns()).toEqual(sliced(start, end));
  });

  it("is read across its batches, also by a consumer that takes each column whole", async () => {
    const frame = await reference.from(
      table.slice(0, 3).concat(table.slice(3, 11), table.slice(11)),
    );
    const offered = frame[INTERCHANGE]();
    expect([frame.toColumns(), offered.numChunks()]).toEqual([columns, 3]);
    expect(() => offered.getChunks(4)).toThrow(/multiple of numChunks/);
    const whole = {
      ...offered,
      numChunks: () => 1,
      getColumn: (at) => ({ ...offered.getColumn(at), numChunks: () => 1 }),
    };
    expect((await reference.from({ [INTERCHANGE]: () => whole })).toColumns()).toEqual(columns);
  });

  it.each(["stream", "file"])("is read from its IPC %s, wherever the bytes lie", async (format) => {
    const bytes = library.tableToIPC(table, format);
    const unaligned = Buffer.concat([Buffer.alloc(3), bytes]).subarray(3);
    for (const source of [bytes, unaligned, bytes.slice().buffer])
      expect((await reference.from(source)).toColumns()).toEqual(columns);
  });
});

describe("between Arrow and the reference", () => {
  const vectorOf = (values, nullBitmap) =>
    current.makeVector(current.makeData({ type: new current.Float64(), data: values, nullBitmap }));

  it("fixed-width columns share their values and masks, both ways", async () => {
    const [values, mask] = [Float64Array.from(range(16)), Uint8Array.of(0b1111_0111, 0xff)];
    const frame = await reference.from(new current.Table({ a: vectorOf(values, mask) }).slice(3), {
      allowCopy: false,
    });
    const native = await backToArrow(await frame.rename({ a: "b" }).collect());
    const [data] = native.getChild("b").data;
    expect(data.values.buffer).toBe(values.buffer);
    expect(data.nullBitmap.buffer).toBe(mask.buffer);
    expect(
      frame[INTERCHANGE]({ allowCopy: false }).getColumn(0).getBuffers().data[0].bytes.buffer,
    ).toBe(values.buffer);
    expect([...native.getChild("b")].slice(0, 2)).toEqual([null, 4]);
  });

  it("no value is read on the way, so the cost does not depend on the rows", async () => {
    const [values, mask] = [new Float64Array(4096), new Uint8Array(512)];
    const native = await backToArrow(
      await reference.from(new current.Table({ a: vectorOf(values, mask) })),
    );
    // Anything that had copied, counted or summarised the buffers would miss this.
    values[4000] = 7;
    mask[500] = 1;
    expect([native.getChild("a").get(4000), native.getChild("a").nullCount]).toEqual([7, 4095]);
  });

  it("the order of categories and the metadata survive", async () => {
    const type = new current.Dictionary(new current.Utf8(), new current.Int8(), null, true);
    const dictionary = current.vectorFromArray(["small", "unused", "large"], new current.Utf8());
    const field = new current.Field("size", type, true, new Map([["unit", "shirts"]]));
    const schema = new current.Schema([field], new Map([["source", "shop"]]));
    const children = [current.makeData({ type, data: Int8Array.of(2, 0), dictionary })];
    const table = new current.Table(
      new current.RecordBatch(
        schema,
        current.makeData({ type: new current.Struct([field]), children }),
      ),
    );
    const frame = await reference.from(table);
    for (const back of [
      await backToArrow(frame),
      await backToArrow({ [INTERCHANGE]: () => frame[INTERCHANGE]() }),
      current.tableFromIPC(toIPC(frame)),
    ]) {
      const [{ type: backType, metadata }] = back.schema.fields;
      expect([
        backType.isOrdered,
        metadata.get("unit"),
        back.schema.metadata.get("source"),
      ]).toEqual([true, "shirts", "shop"]);
      expect([...back.getChild("size").data[0].dictionary]).toEqual(["small", "unused", "large"]);
      expect([...back.getChild("size")]).toEqual(["large", "small"]);
    }
  });

  it("chunks with dictionaries of their own get a joint one", async () => {
    const type = new current.Dictionary(new current.Utf8(), new current.Int8());
    const part = (values) => current.vectorFromArray(values, type);
    const frame = await reference.from(
      new current.Table({ a: part(["x", "y"]).concat(part(["z", null, "x"])) }),
    );
    expect(fromIPC(toIPC(frame, { format: "file" })).toColumns().a).toEqual([
      "x",
      "y",
      "z",
      null,
      "x",
    ]);
  });

  it("what would need a copy is refused under allowCopy: false", async () => {
    const numbers = current.tableFromArrays({ a: Int32Array.of(1) });
    await expect(reference.from(numbers.concat(numbers), { allowCopy: false })).rejects.toThrow(
      /"a".*several chunks/,
    );
    await expect(
      reference.from(current.tableFromArrays({ s: ["x"] }), { allowCopy: false }),
    ).rejects.toThrow(/"s" cannot be shared/);
  });
});

describe("the arrow backend", () => {
  it("reports its steps as emulated", () => {
    expect(
      arrow
        .fromColumns({ a: [1] })
        .filter(col("a").gt(0))
        .explain(),
    ).toMatch(/filter .*\[emulated/);
  });

  it("carries decimal and binary columns through a sort, and back to Arrow", async () => {
    const price = current.makeVector(
      current.makeData({
        type: new current.Decimal(3, 10, 128),
        length: 2,
        data: Uint32Array.of(1234, 0, 0, 0, -5, -1, -1, -1),
      }),
    );
    const blob = current.vectorFromArray([Uint8Array.of(1), null], new current.Binary());
    const frame = arrow
      .fromNative(new current.Table({ k: current.vectorFromArray([2, 1]), price, blob }))
      .sort("k");
    const back = await arrow.fromNative(await frame.toNative()).collect();
    expect(back.toColumns()).toEqual({
      k: [1, 2],
      price: ["-0.005", "1.234"],
      blob: [null, Uint8Array.of(1)],
    });
    expect(() => frame.select(col("price").add(1))).toThrow(/price.*Decimal/);
    expect(() => back[INTERCHANGE]().getColumnByName("blob")).toThrow(/"blob".*outside the dtypes/);
  });

  it("refuses a lone surrogate rather than alter it", async () => {
    await expect(arrow.fromColumns({ s: ["\ud800"] }).toNative()).rejects.toThrow(
      /"s" holds a lone surrogate/,
    );
  });
});

describe("lists and structs", () => {
  const rows = range(12).map((at) => ({
    jets:
      at % 5 === 1
        ? null
        : range(at % 4).map((jet) =>
            jet === 1 ? null : { pt: at + jet, tags: jet ? null : ["é", `${at}`] },
          ),
    met: at % 3 === 0 ? null : { big: at % 2 === 0 },
  }));
  const write = async () => backToArrow(reference.fromRows(rows));

  it.each([
    [0, 12],
    [3, 11],
    [6, 7],
    [4, 4],
  ])("keep their nulls at every level from row %i to %i", async (start, end) => {
    const frame = await reference.from((await write()).slice(start, end));
    expect(frame.toRows()).toEqual(rows.slice(start, end));
    expect(fromIPC(toIPC(frame)).toRows()).toEqual(rows.slice(start, end));
  });

  it("are joined across batches, and cut beside a column that has several", async () => {
    const table = await write();
    const numbered = table.assign(current.tableFromArrays({ n: Int32Array.from(range(12)) }));
    const frame = await reference.from(numbered.slice(0, 3).concat(numbered.slice(3)));
    const expected = rows.map((row, n) => ({ ...row, n }));
    expect(frame.toRows()).toEqual(expected);
    expect(fromIPC(toIPC(frame, { format: "file" })).toRows()).toEqual(expected);
    expect((await reference.from({ [INTERCHANGE]: () => frame[INTERCHANGE]() })).toRows()).toEqual(
      expected,
    );
  });
});
