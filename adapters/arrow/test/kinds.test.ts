import { createRequire } from "node:module";
import { reference } from "@isoframe/reference";
import { col, concat, datetime, list } from "@isoframe/standard";
import { unpackColumn } from "@isoframe/standard/data/column-data";
import { tableToArrowJs } from "@isoframe/standard/interchange/arrow-js-table";
import { isArrowTable, isFlechetteTable } from "@isoframe/standard/interchange/arrow-shapes";
import { adoptArrowColumn, tableFromArrow } from "@isoframe/standard/interchange/arrow-table";
import * as f from "@uwdata/flechette";
import * as aq from "arquero";
import * as current from "apache-arrow";
import { describe, expect, it } from "vitest";
import { backendFor } from "../src/for-table.ts";
import { arrow, fromIPC, toIPC } from "../src/index.ts";
import { adoptIpc } from "../src/ipc-bytes.ts";

const require = createRequire(import.meta.url);
const older = createRequire(require.resolve("@duckdb/duckdb-wasm"))("apache-arrow");
const keys = (length) => Int32Array.from({ length }, (_, row) => row);
const afterFirst = (table) => arrow.fromNative(table).filter(col("key").gt(0));
const valuesOf = async (frame) => (await frame.collect()).toColumns({ exact: true });

describe("recognition", () => {
  const ofArrow = current.tableFromArrays({ a: keys(1) });
  const ofFlechette = f.tableFromArrays({ a: keys(1) });

  it("tells the libraries apart, with or without rows and columns", () => {
    const arrows = [
      ofArrow,
      ofArrow.batches[0],
      new current.Table(),
      older.tableFromArrays({ a: [1] }),
    ];
    const flechettes = [ofFlechette, f.tableFromArrays({}), f.tableFromArrays({ a: [] })];
    for (const table of [...arrows, ...flechettes]) {
      expect(isArrowTable(table)).toBe(arrows.includes(table));
      expect(isFlechetteTable(table)).toBe(flechettes.includes(table));
      expect(backendFor(table)).toBe(arrow);
    }
  });

  it("refuses by name what only resembles them", async () => {
    class Result {
      schema = ofFlechette.schema;
      numRows = 1;
      getChildAt = (at) => ofFlechette.getChildAt(at);
    }
    expect(() => arrow.fromNative(new Result())).toThrow(
      /this Result .* neither Arrow JS nor Flechette/,
    );
    await expect(reference.from(new Result())).rejects.toThrow(/this Result/);
  });
});

describe("Flechette", () => {
  it("gives the values of the table that Arquero hands out", async () => {
    const table = aq.table({ n: [-5, null, 7] }).toArrow();
    expect((await reference.from(table)).toColumns()).toEqual({ n: [-5, null, 7] });
    expect((await arrow.fromNative(table).toNative()).toColumns()).toEqual({ n: [-5, null, 7] });
  });

  it("gives computed columns the options of the table, and bigints where numbers would fail", async () => {
    const day = new Date("2020-02-03");
    const table = f.tableFromArrays({ day: [day], n: [2] }, { useDate: true });
    const frame = arrow.fromNative(table).select(
      col("day").dt.truncate("month"),
      col("n")
        .cast("int64")
        .mul(2n ** 60n),
    );
    expect((await frame.toNative()).toArray()).toEqual([
      { day: new Date("2020-02-01"), n: 2n ** 61n },
    ]);
  });

  it("has one column read only when it is needed", () => {
    const values = Int16Array.of(1, 2);
    const { field, column } = adoptArrowColumn("a", f.columnFromArray(values));
    values[0] = 9;
    expect([field.dtype, unpackColumn(column)]).toEqual(["int16", [9, 2]]);
    const other = adoptArrowColumn("b", older.vectorFromArray(["x", null]));
    expect([unpackColumn(other.field.categories), unpackColumn(other.column)]).toEqual([
      ["x"],
      ["x", null],
    ]);
  });
});

describe("list views, runs and text views", () => {
  const batch = (type, parts) =>
    new f.Column([
      new (f.batchType(type))({
        type,
        length: 3,
        nullCount: 0,
        validity: new Uint8Array(0),
        ...parts,
      }),
    ]);
  const elements = f.columnFromArray([1, 2, 3, 4], f.int8()).data;
  const long = "longer than twelve bytes";
  const views = Int32Array.of(1, 97, 0, 0, long.length, 0x676e6f6c, 0, 0, 0, 0, 0, 0);
  const table = f.tableFromColumns({
    key: f.columnFromArray(keys(3)),
    small: batch(f.listView(f.int8()), {
      offsets: Int32Array.of(2, 0, 1),
      sizes: Int32Array.of(2, 3, 1),
      children: elements,
    }),
    large: batch(f.largeListView(f.int8()), {
      offsets: BigInt64Array.of(3n, 0n, 0n),
      sizes: BigInt64Array.of(1n, 0n, 2n),
      children: elements,
    }),
    runs: f.columnFromArray(["x", "x", null], f.runEndEncoded(f.int16(), f.utf8())),
    text: batch(f.utf8View(), {
      values: new Uint8Array(views.buffer),
      data: [new TextEncoder().encode(long)],
    }),
  });
  const expected = {
    key: [1, 2],
    small: [[1, 2, 3], [2]],
    large: [[], [1, 2]],
    runs: ["x", null],
    text: [long, ""],
  };
  const plain = (result) =>
    JSON.parse(
      JSON.stringify(result.toArray(), (_, part) => (ArrayBuffer.isView(part) ? [...part] : part)),
    );
  const rows = [0, 1].map((row) =>
    Object.fromEntries(Object.entries(expected).map(([name, values]) => [name, values[row]])),
  );

  it.each(["stream", "file"])(
    "are read from an IPC %s, and written as they came",
    async (format) => {
      const frame = await fromIPC(f.tableToIPC(table, { format }))
        .filter(col("key").gt(0))
        .collect();
      expect([frame.toColumns(), frame.schema.small]).toEqual([expected, list("int8")]);
      const back = f.tableFromIPC(toIPC(frame, { format }));
      expect([back.schema.fields, plain(back)]).toEqual([table.schema.fields, rows]);
    },
  );

  it("become types that a copy of Arrow JS has", async () => {
    const data = tableFromArrow(await afterFirst(table).toNative());
    for (const [library, text] of [
      [current, "Utf8View"],
      [older, "Utf8"],
    ]) {
      const result = library.tableFromIPC(library.tableToIPC(tableToArrowJs(data, library)));
      expect(plain(result)).toEqual(rows);
      expect(result.schema.fields.map(({ type }) => String(type))).toEqual([
        "Int32",
        "List<Int8>",
        "List<Int8>",
        "Utf8",
        text,
      ]);
    }
  });
});

describe.each([
  ["17", older],
  ["21", current],
  ["21 as CommonJS", require("apache-arrow")],
])("Arrow JS %s", (_, library) => {
  const { Field, Table, vectorFromArray: vector } = library;
  const withKey = (columns, length = 3) =>
    new Table({ key: library.makeVector(keys(length)), ...columns });

  it("has what its builders leave unwritten under a null read as null", async () => {
    const text = new Field("text", new library.Utf8(), true);
    const point = new library.Struct([text, new Field("on", new library.Bool(), true)]);
    const columns = {
      pair: [["a", "b"], null, ["c", null], null],
      point: [{ text: "a", on: true }, null, { text: null, on: false }, null],
      points: [[{ text: "a", on: true }, null], [], null, [null]],
    };
    const table = withKey(
      {
        pair: vector(columns.pair, new library.FixedSizeList(2, text)),
        point: vector(columns.point, point),
        points: vector(columns.points, new library.List(new Field("item", point, true))),
      },
      4,
    );
    expect(await valuesOf(arrow.fromNative(table))).toMatchObject(columns);
    expect(JSON.stringify((await afterFirst(table).toNative()).toArray())).toBe(
      JSON.stringify(table.toArray().slice(1)),
    );
  });

  it("reads every type that it builds when all null, lengthened by assign, or empty", async () => {
    const item = new Field("item", new library.Utf8(), true);
    const entries = new Field(
      "entries",
      new library.Struct([new Field("key", new library.Utf8(), false), item.clone()]),
      false,
    );
    const samples = [
      [new library.Bool(), true],
      [new library.Int32(), 5],
      [new library.Utf8(), "a"],
      [new library.Binary(), Uint8Array.of(1)],
      [new library.Dictionary(new library.Utf8(), new library.Int8()), "a"],
      [new library.List(item), ["a"]],
      [new library.Struct([item]), { item: "a" }],
      [new library.Map_(entries), new Map([["k", "a"]])],
    ];
    for (const [type, value] of samples) {
      const nulls = (length) => Array(length).fill(null);
      const allNull = withKey({ a: vector(nulls(3), type) });
      const cases = [
        [allNull, nulls(3)],
        [library.tableToIPC(allNull), nulls(3)],
        [withKey({}, 100).assign(new Table({ a: vector([value], type) })), [value, ...nulls(99)]],
        [withKey({ a: vector([], type) }, 0), []],
      ];
      for (const [source, values] of cases) {
        const frame = await arrow.from(source);
        expect(frame.toColumns().a, String(type)).toEqual(values);
        expect(fromIPC(toIPC(frame)).toColumns().a).toEqual(values);
        expect((await arrow.from(await frame.toNative())).toColumns().a).toEqual(values);
      }
    }
  });

  it("keeps the time of day in a 64-bit date, also where only one batch has one", async () => {
    const dates = [new Date("2020-01-01"), new Date("2020-01-02"), new Date("2020-01-03T10:30Z")];
    const type = new library.DateMillisecond();
    const listType = new library.List(new Field("item", type, true));
    const part = (some) =>
      withKey(
        {
          at: vector(some, type),
          all: vector(
            some.map((one) => [one]),
            listType,
          ),
        },
        some.length,
      );
    const frame = await arrow
      .fromNative(part(dates.slice(0, 2)).concat(part(dates.slice(2))))
      .collect();
    expect(frame.schema).toMatchObject({ at: datetime("ms"), all: list(datetime("ms")) });
    expect(frame.toColumns()).toMatchObject({ at: dates, all: dates.map((one) => [one]) });
    const back = (await frame.filter(col("key").eq(0)).toNative()).getChild("at");
    expect([String(back.type), ...back]).toEqual([String(type), +dates[0], +dates[2]]);
  });

  it("takes a Null column as untyped, and gives it back", async () => {
    const table = withKey({ none: vector([null, null, null], new library.Null()) });
    const frame = afterFirst(table);
    expect(frame.schema.none).toBe("float64");
    expect(await valuesOf(frame.select(col("none").eq("a")))).toEqual({ none: [null, null] });
    const back = (await frame.toNative()).getChild("none");
    expect([String(back.type), ...back]).toEqual(["Null", null, null]);
  });

  it("keeps unused categories, and widens codes that a concat outgrows", async () => {
    const words = (prefix) => Array.from({ length: 100 }, (_, at) => prefix + at);
    const [first, second] = ["a", "b"].map((prefix) =>
      arrow.fromNative(
        withKey(
          {
            word: vector(
              words(prefix),
              new library.Dictionary(new library.Utf8(), new library.Int8()),
            ),
          },
          100,
        ),
      ),
    );
    const few = first.filter(col("key").eq(7));
    expect(await few.col("word").categories()).toEqual(words("a"));
    expect([...(await few.toNative()).getChild("word").data[0].dictionary]).toEqual(words("a"));
    const both = (await concat([first, second]).toNative()).getChild("word");
    expect([String(both.type), ...both]).toEqual([
      "Dictionary<Int32, Utf8>",
      ...words("a"),
      ...words("b"),
    ]);
  });

  it("makes a column nullable only where a join has put nulls in it", async () => {
    const side = (name, length) =>
      arrow.fromNative(
        withKey({ [name]: library.makeVector(keys(length)) }, length).select(["key", name]),
      );
    const strict = (frame) =>
      frame.toNative().then((table) => {
        const schema = new library.Schema(
          table.schema.fields.map((field) => field.clone({ nullable: false })),
        );
        return arrow.fromNative(
          new Table(
            schema,
            table.data.map((data) => new library.RecordBatch(schema, data)),
          ),
        );
      });
    const [left, right] = await Promise.all([side("a", 3), side("b", 2)].map(strict));
    const { schema } = await left.join(right, { on: "key", how: "left" }).toNative();
    expect(schema.fields.slice(1).map(({ nullable }) => nullable)).toEqual([false, true]);
  });

  it("gives a Table for a RecordBatch, and for a table with no batches", async () => {
    const table = withKey({});
    for (const [source, rows] of [
      [table.batches[0], 2],
      [new Table(table.schema), 0],
      [library.tableFromIPC(library.tableToIPC(new Table(table.schema))), 0],
    ]) {
      const result = await afterFirst(source).toNative();
      expect([
        result.constructor,
        library.tableFromIPC(library.tableToIPC(result)).numRows,
      ]).toEqual([Table, rows]);
    }
  });

  it("writes new types with only the classes that a table leads to", async () => {
    const { RecordBatch, Schema, Vector, Data, Struct } = library;
    const columns = {
      n: [1n, null],
      text: ["é", null],
      flags: [[true], null],
      at: [{ x: 0.5 }, null],
      word: ["x", "x"],
    };
    const source = f.tableFromArrays(columns, { types: { text: f.utf8(), n: f.int64() } });
    const result = tableToArrowJs(tableFromArrow(source), {
      Table,
      RecordBatch,
      Schema,
      Field,
      Vector,
      Data,
      Struct,
    });
    expect(result.schema.fields.map(({ type }) => String(type))).toEqual([
      "Int64",
      "Utf8",
      "FixedSizeList[1]<Bool>",
      "Struct<{x:Float64}>",
      "Dictionary<Int32, Utf8>",
    ]);
    expect([result.getChild("n").toArray()[0], result.get(0).flags.toJSON()]).toEqual([1n, [true]]);
    for (const format of ["stream", "file"])
      expect(fromIPC(library.tableToIPC(result, format)).toColumns({ exact: true })).toEqual(
        columns,
      );
  });
});

describe("unknown columns", () => {
  it("keep the branch of a union whose children hold the same values", async () => {
    const type = f.union(f.UnionMode.Dense, [f.int8(), f.int32()], [0, 1], (_, row) => row % 2);
    const table = f.tableFromArrays(
      { key: keys(4), either: [1, 1, 1, 1] },
      { types: { either: type } },
    );
    expect([...(await afterFirst(table).toNative()).getChild("either").data[0].typeIds]).toEqual([
      1, 0, 1,
    ]);
  });

  it("give a time that no Date holds as its ticks, and a repeated key as pairs", async () => {
    const type = f.map(f.utf8(), f.timestamp(f.TimeUnit.NANOSECOND));
    const given = [
      [["a", 1n]],
      [
        ["a", 2_000_000n],
        ["a", 3n],
      ],
    ];
    const table = f.tableFromArrays(
      { key: keys(2), at: given },
      { types: { at: type }, useBigIntTimestamp: true },
    );
    expect((await reference.from(table)).toColumns().at).toEqual([
      new Map([["a", 1n]]),
      [
        ["a", new Date(2)],
        ["a", 3n],
      ],
    ]);
    expect([...(await afterFirst(table).toNative()).getChild("at")]).toEqual(given.slice(1));
  });

  it("from JS values get a type that holds them, or are refused", async () => {
    const write = async (a) => (await arrow.from(reference.fromNative({ a }))).toNative();
    const mixed = (await write([1, "one", null, true])).getChild("a");
    expect([String(mixed.type), ...mixed]).toEqual([
      "Union<Float64 | Utf8 | Bool>",
      1,
      "one",
      null,
      true,
    ]);
    await expect(write([Symbol.iterator])).rejects.toThrow(/"a".*cannot be written to Arrow/);
  });

  it("in a zone that no dtype has do not block their table", async () => {
    const table = f.tableFromArrays(
      { key: keys(2), at: [0, 5] },
      { types: { at: f.timestamp(1, "Mars/Olympus") } },
    );
    expect(await valuesOf(afterFirst(table))).toEqual({ key: [1], at: [new Date(5)] });
  });
});

describe("IPC bytes", () => {
  const table = f.tableFromArrays({ a: Int32Array.of(1, 2) });

  it.each(["stream", "file"])("go back as the same kind of %s", async (format) => {
    const bytes = f.tableToIPC(table, { format });
    for (const given of [bytes, Buffer.from(bytes), bytes.slice().buffer]) {
      const { data, giveBack } = adoptIpc(given);
      const back = await giveBack(data);
      expect([back.constructor, new Uint8Array(back)[0]]).toEqual([given.constructor, bytes[0]]);
      expect([...current.tableFromIPC(new Uint8Array(back)).getChild("a")]).toEqual([1, 2]);
    }
  });

  it("that are big-endian are refused by their byte order", () => {
    const { Builder } = createRequire(require.resolve("apache-arrow"))("flatbuffers");
    const { Message } = require("apache-arrow/fb/message");
    const { Schema } = require("apache-arrow/fb/schema");
    const builder = new Builder();
    Schema.startSchema(builder);
    Schema.addEndianness(builder, f.Endianness.Big);
    builder.finish(
      Message.createMessage(builder, f.Version.V5, 1, Schema.endSchema(builder), 0n, 0),
    );
    const message = builder.asUint8Array();
    const bytes = Buffer.concat([
      new Uint8Array(Int32Array.of(-1, message.length).buffer),
      message,
      new Uint8Array(4),
    ]);
    expect(() => fromIPC(bytes)).toThrow(/big-endian.*byte order/);
  });
});

it("gives values within an unknown column that can be read as those of Arrow JS are", async () => {
  const { binary, list, map, struct, tableFromArrays, utf8 } = await import("@uwdata/flechette");
  const bytes = Uint8Array.of(1);
  const table = tableFromArrays(
    { l: [[bytes]], s: [{ b: bytes }], m: [new Map([["k", "v"]])] },
    { types: { l: list(binary()), s: struct({ b: binary() }), m: map(utf8(), utf8()) } },
  );
  const [{ l, s, m }] = (await arrow.fromNative(table).collect()).toRows();
  expect([l, s, m]).toEqual([[bytes], { b: bytes }, new Map([["k", "v"]])]);
  expect([l.get(0), l.toArray(), s.toJSON(), [...s]]).toEqual([
    bytes,
    [bytes],
    { b: bytes },
    [["b", bytes]],
  ]);
  expect([m.k, m.toJSON(), m.toArray()]).toEqual(["v", { k: "v" }, ["v"]]);
});
