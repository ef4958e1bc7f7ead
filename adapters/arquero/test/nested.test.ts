import { col, datetime, list, struct, UnsupportedError } from "@isoframe/standard";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import * as aq from "arquero";
import { describe, expect, it } from "vitest";
import { arquero } from "../src/index.ts";

const exact = async (frame) => (await frame.collect()).toColumns({ exact: true });

describe("arrays and objects", () => {
  const orders = aq.table({
    id: [1, 2, 3],
    items: [[{ price: 2, at: new Date(5) }, { price: 3 }], undefined, []],
    bytes: [Uint8Array.of(1), null, null],
  });

  it("are lists and structs", async () => {
    const frame = arquero.fromNative(orders);
    expect(frame.schema).toEqual({
      id: "float64",
      items: list(struct({ price: "float64", at: datetime("ms") })),
      bytes: "unknown",
    });
    expect(await exact(frame.select(col("items").field("price").list.sum()))).toEqual({
      items: [5, null, 0],
    });
  });

  it("take a declared dtype, also with no value to show it", async () => {
    const schema = { l: list("int8"), none: list("string") };
    const frame = arquero.fromNative(aq.table({ l: [[1]], none: [null] }), { schema });
    expect(frame.schema).toEqual(schema);
    expect(await exact(frame)).toEqual({ l: [[1]], none: [null] });
  });

  it("are unrolled, measured and read by Arquero itself", async () => {
    const items = col("items");
    const frame = arquero
      .fromNative(orders)
      .assign({
        count: items.list.concat(items).list.len(),
        last: items.list.get(-1).field("price"),
      })
      .explode("items")
      .select("id", "count", "last", items.field("at").dt.year());
    expect(frame.explain()).not.toContain("emulated");
    expect(await exact(frame)).toEqual({
      id: [1, 1],
      count: [4, 4],
      last: [3, 3],
      items: [1970, null],
    });
  });

  it("go out as plain values, or not at all", async () => {
    const schema = { l: list(struct({ n: "int64", at: datetime("ns") })) };
    const l = [[{ n: 1n, at: 5_000_000n }], [{ n: 2n, at: 1n }]];
    const frame = arquero.fromColumns({ k: [1, 2], l }, { schema });
    await expect(frame.toNative()).rejects.toThrow(UnsupportedError);
    const native = await frame.filter(col("k").eq(1)).toNative();
    expect(native.objects()).toEqual([{ k: 1, l: [{ n: 1, at: new Date(5) }] }]);
    expect(arquero.fromNative(native).schema.l).toEqual(schema.l);
  });
});

describe("Arrow's lists and structs", () => {
  const columns = {
    l: [[{ n: 2n ** 60n + 1n, word: "a" }, null], null, [], [{ n: null, word: "b" }]],
    fixed: [[1, 2], null, [3, null], [5, 6]],
  };
  const word = flechette.dictionary(flechette.utf8());
  const types = {
    l: flechette.list(flechette.struct({ n: flechette.int64(), word })),
    fixed: flechette.fixedSizeList(flechette.int16(), 2),
    blobs: flechette.list(flechette.binary()),
  };
  const blobs = [[Uint8Array.of(1)], null, null, null];
  const table = flechette.tableFromArrays({ ...columns, blobs }, { types, maxBatchRows: 3 });
  const bytes = flechette.tableToIPC(table, { format: "stream" });

  it.each([
    ["Flechette", () => bytes, 0],
    ["Apache Arrow", () => arrow.tableFromIPC(bytes), 0],
    ["a slice of Apache Arrow", () => arrow.tableFromIPC(bytes).slice(1), 1],
  ])("have their dtypes and exact values from %s", async (_, input, start) => {
    const frame = arquero.fromNative(aq.fromArrow(input()));
    expect(frame.schema).toEqual({
      l: list(struct({ n: "int64", word: "string" })),
      fixed: list("int16"),
      blobs: "unknown",
    });
    expect(await exact(frame.drop("blobs"))).toEqual({
      l: columns.l.slice(start),
      fixed: columns.fixed.slice(start),
    });
  });
});
