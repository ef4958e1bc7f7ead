/** Batches that are not what their schema says, and bytes that are not Arrow. */
import { gzipSync } from "node:zlib";
import { reference } from "@isoframe/reference";
import { col, datetime, duration, list, struct } from "@isoframe/standard";
import * as f from "@uwdata/flechette";
import * as a from "apache-arrow";
import { describe, expect, it } from "vitest";
import { arrow, fromIPC, toIPC } from "../src/index.ts";

const keys = (length) => Int32Array.from({ length }, (_, row) => row);
const exact = async (frame) => (await frame.collect()).toColumns({ exact: true });
const plain = (values) => structuredClone(Array.from(values));
const batch = (values, type) => f.columnFromArray(values, type, { useBigInt: true });
const inArrowJs = (x) => a.tableFromIPC(f.tableToIPC(f.tableFromColumns({ x }), {}));

async function expectColumn(table, dtype, values) {
  const frame = arrow.fromNative(table);
  const moved = frame.tail(values.length - 1);
  for (const [one, expected] of [
    [frame, values],
    [moved, values.slice(1)],
  ]) {
    const doors = [
      one,
      arrow.fromNative(await one.toNative()),
      fromIPC(toIPC(await one.collect())),
    ];
    for (const door of doors) {
      expect(door.schema.x).toEqual(dtype);
      expect(plain((await exact(door)).x)).toEqual(expected);
    }
  }
}

describe("a field that setChild has left behind", () => {
  it.each([
    [a.vectorFromArray([1.5, 2.5]), "float64", [1.5, 2.5]],
    [a.vectorFromArray(["a", null]), "string", ["a", null]],
    [a.vectorFromArray([[1.5], [2]]), list("float64"), [[1.5], [2]]],
  ])("gives way to the type of the data: %#", (vector, dtype, values) =>
    expectColumn(a.tableFromArrays({ x: keys(2) }).setChild("x", vector), dtype, values),
  );

  it("does so within a struct", () => {
    const type = new a.Struct([new a.Field("n", new a.Int32(), true)]);
    const data = a.makeData({ type, length: 2, children: a.vectorFromArray([1.5, 2.5]).data });
    const table = new a.Table({ x: new a.Vector([data]) });
    return expectColumn(table, struct({ n: "float64" }), [{ n: 1.5 }, { n: 2.5 }]);
  });
});

describe.each([
  ["Arrow JS", ([first, second]) => inArrowJs(first).concat(inArrowJs(second))],
  [
    "Flechette",
    (parts) => f.tableFromColumns({ x: new f.Column(parts.flatMap(({ data }) => data)) }),
  ],
])("batches of unlike types in %s", (_, stack) => {
  const big = 2n ** 60n + 1n;
  const [second, milli, micro, nano] = [0, 1, 2, 3];
  it.each([
    [[1, null], f.int32(), [2.5], f.float64(), "float64", [1, null, 2.5]],
    [[-1], f.int8(), [255], f.uint8(), "int16", [-1, 255]],
    [[big], f.int64(), [2.5, null], f.float64(), "unknown", [big, 2.5, null]],
    [[-1n], f.int64(), [2n ** 63n], f.uint64(), "unknown", [-1n, 2n ** 63n]],
    [[1.5], f.decimal(2, 1), [2.25], f.decimal(3, 2), "unknown", ["1.50", "2.25"]],
    [[7], f.int32(), [2.25], f.decimal(3, 2), "unknown", ["7.00", "2.25"]],
    [[5], f.timestamp(micro), [5], f.timestamp(milli), datetime("us"), [5000n, 5000n]],
    [[0], f.dateDay(), [5], f.timestamp(milli), datetime("ms"), [0n, 5n]],
    [[2n], f.duration(second), [3n], f.duration(nano), duration("ns"), [2_000_000_000n, 3n]],
    [[2], f.timeSecond(), [3n], f.timeMicrosecond(), "unknown", [2_000_000n, 3n]],
    [["a"], f.dictionary(f.utf8()), ["b", null], f.utf8(), "string", ["a", "b", null]],
    [[1, 2], f.int32(), ["b"], f.dictionary(f.utf8()), "unknown", [1, 2, "b"]],
    [[null], f.nullType(), ["b"], f.utf8(), "string", [null, "b"]],
    [
      [[1], null],
      f.list(f.int32()),
      [[2.5]],
      f.list(f.float64()),
      list("float64"),
      [[1], null, [2.5]],
    ],
    [[[1]], f.list(f.int32()), [["b"]], f.list(f.utf8()), "unknown", [[1], ["b"]]],
    [
      [{ p: 1 }],
      f.struct({ p: f.int8() }),
      [{ q: 2 }],
      f.struct({ q: f.int8() }),
      "unknown",
      [{ p: 1 }, { q: 2 }],
    ],
  ])("are each read by their own: %#", (early, earlyType, late, lateType, dtype, values) =>
    expectColumn(stack([batch(early, earlyType), batch(late, lateType)]), dtype, values),
  );

  it("are refused where counts of different units have no common one", () => {
    const table = stack([batch([big], f.duration(second)), batch([1n], f.duration(nano))]);
    expect(() => arrow.fromNative(table)).toThrow(/"x" has batches of Duration<SECOND> and/);
  });
});

describe.each([
  ["an interval", [new Int32Array(2), new Int32Array(2), new Int32Array(2)], f.interval(1)],
  ["a number", [1, 2, 3], f.float64()],
])("%s column with a short buffer", (_, values, type) => {
  const bad = f.columnFromArray(values, type);
  bad.data[0].values = bad.data[0].values.slice(0, 1);
  const table = f.tableFromColumns({ k: f.columnFromArray(keys(3)), bad });
  const refusal = /"bad" is malformed: its data buffer/;

  it.each([
    ["a table", () => arrow.fromNative(table)],
    ["bytes", () => fromIPC(f.tableToIPC(table, {}))],
    ["from", () => reference.from(table)],
  ])("is refused only when it is needed, in %s", async (_, open) => {
    const frame = await open();
    const moved = frame.filter(col("k").gt(0)).sort("k");
    expect(await exact(moved.drop("bad"))).toEqual({ k: [1, 2] });
    for (const one of [frame, moved]) {
      await expect(exact(one)).rejects.toThrow(refusal);
      await expect((async () => toIPC(await one.collect()))()).rejects.toThrow(refusal);
    }
    await expect((async () => exact(frame.select(col("bad").isNull())))()).rejects.toThrow(refusal);
  });

  it("is refused at once where nothing confirms the number of rows", () => {
    const nulls = f.columnFromArray([null, null, null], f.nullType());
    expect(() => arrow.fromNative(f.tableFromColumns({ nulls, bad }))).toThrow(refusal);
  });
});

it.each([
  ["a,b\n1,2\n", /but look like CSV/],
  ["\ufeffnaïve\tb\n1\t2\n", /but look like CSV/],
  [' [{"a": 1}]', /but look like JSON/],
  ['{"a": [1]}', /but look like JSON/],
  ["<!doctype html>", /but look like HTML/],
  ["PAR1\x15\x04\0", /but look like a Parquet file/],
  ["PK\x03\x04\x14\0", /but look like a zip archive/],
  [gzipSync("a,b"), /but look like gzip/],
  [Uint8Array.of(1, 2, 3, 4, 5), /since they begin as neither/],
])("says that bytes of another format are not Arrow IPC: %#", (content, format) => {
  const read = () => fromIPC(Buffer.from(content));
  expect(read).toThrow(/they are not Arrow IPC/);
  expect(read).toThrow(format);
});
