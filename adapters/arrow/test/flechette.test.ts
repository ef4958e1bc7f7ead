import { reference } from "@isoframe/reference";
import { col, list } from "@isoframe/standard";
import { unpackColumn } from "@isoframe/standard/data/column-data";
import { tableToArrowJs } from "@isoframe/standard/interchange/tables/arrow-js-table";
import { adoptArrowColumn } from "@isoframe/standard/interchange/tables/arrow-adopt";
import { tableFromArrow } from "@isoframe/standard/interchange/tables/arrow-table";
import * as f from "@uwdata/flechette";
import * as current from "apache-arrow";
import * as aq from "arquero";
import { describe, expect, it } from "vitest";
import { arrow, fromIPC, toIPC } from "../src/index.ts";
import { afterFirst, keys, older } from "./keyed-tables.ts";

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
