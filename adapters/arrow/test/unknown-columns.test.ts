import { reference } from "@isoframe/reference";
import * as f from "@uwdata/flechette";
import { describe, expect, it } from "vitest";
import { arrow } from "../src/index.ts";
import { afterFirst, keys, valuesOf } from "./keyed-tables.ts";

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

  it("give values within an unknown column that can be read as those of Arrow JS are", async () => {
    const { binary, list, map, struct, tableFromArrays, utf8 } = f;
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
});
