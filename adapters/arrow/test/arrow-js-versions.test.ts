import { col, concat, datetime, list } from "@isoframe/standard";
import { tableToArrowJs } from "@isoframe/standard/interchange/tables/arrow-js-table";
import { tableFromArrow } from "@isoframe/standard/interchange/tables/arrow-table";
import * as f from "@uwdata/flechette";
import * as current from "apache-arrow";
import { describe, expect, it } from "vitest";
import { arrow, fromIPC, toIPC } from "../src/index.ts";
import { afterFirst, keys, older, require, valuesOf } from "./keyed-tables.ts";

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
