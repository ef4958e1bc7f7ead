import { reference } from "@isoframe/reference";
import { col, concat, datetime, duration } from "@isoframe/standard";
import * as arrow from "@uwdata/flechette";
import pl from "nodejs-polars";
import { describe, expect, it } from "vitest";
import { polars } from "../src/index.ts";
import { col as polarsColumn } from "../src/library/expr.ts";

const columnsOf = async (frame, options) => (await frame.collect()).toColumns(options);
const ipcOf = (frame) =>
  arrow.tableFromIPC(frame.writeIPCStream(), { useBigInt: true, useDecimalInt: true });
const contentsOf = (frame) => ({
  types: ipcOf(frame).schema.fields.map(({ name, type }) => [name, type]),
  rows: ipcOf(frame).toArray(),
});
const castTo = (name, type) =>
  pl.Expr.deserialize(Buffer.from(JSON.stringify(polarsColumn(name).cast(type).inline())), "json");

describe("fromNative", () => {
  it("takes a frame of several chunks, sliced, with nulls", async () => {
    const part = (from) => {
      const n = Array.from({ length: 10 }, (_, row) => (row === 4 ? null : from + row));
      return pl.DataFrame({
        n,
        s: n.map((one) => one && `s${one}`),
        b: n.map((one) => one && one % 2 === 0),
      });
    };
    const native = part(1).vstack(part(11)).slice(9, 6);
    expect(await columnsOf(polars.fromNative(native))).toEqual({
      n: [10, 11, 12, 13, 14, null],
      s: ["s10", "s11", "s12", "s13", "s14", null],
      b: [true, false, true, false, true, null],
    });
  });

  it("knows the schema of a LazyFrame without running it", async () => {
    const failing = pl
      .DataFrame({ a: ["x"] })
      .lazy()
      .select(pl.col("a").cast(pl.Int16, true));
    const frame = polars.fromNative(failing);
    expect(frame.schema).toEqual({ a: "int16" });
    expect(frame.filter(col("a").gt(1)).explain()).toContain("FILTER");
    await expect(frame.collect()).rejects.toThrow(/Polars could not run the query: conversion/);
  });

  it("reads a Categorical as strings, which sort and join as text", async () => {
    const native = pl.DataFrame([pl.Series("c", ["z", null, "a"], pl.Categorical)]);
    const frame = polars.fromNative(native);
    expect(frame.schema).toEqual({ c: "string" });
    expect(await columnsOf(frame.sort("c"))).toEqual({ c: ["a", "z", null] });
    expect(await columnsOf(frame.join(polars.fromColumns({ c: ["a"] }), { on: "c" }))).toEqual({
      c: ["a"],
    });
  });

  it("reads an Enum as strings", async () => {
    const values = arrow.tableFromArrays(
      { e: ["low", "high"] },
      { types: { e: arrow.dictionary(arrow.utf8(), arrow.uint8()) } },
    );
    values.schema.fields[0].metadata = new Map([["_PL_ENUM_VALUES2", "3;low4;high"]]);
    const native = pl.readIPCStream(Buffer.from(arrow.tableToIPC(values)));
    expect(native.toString()).toContain("enum");
    expect(await columnsOf(polars.fromNative(native).sort("e"))).toEqual({ e: ["high", "low"] });
  });

  it("keeps zones, units and every tick", async () => {
    const ticks = 2n ** 60n + 1n;
    const native = pl
      .DataFrame({ n: BigInt64Array.of(ticks) })
      .withColumns(
        pl.col("n").cast(pl.Datetime("ns", "Asia/Kathmandu")).alias("t"),
        pl.col("n").cast(pl.Duration("us")).alias("d"),
      );
    const frame = polars.fromNative(native);
    expect(frame.schema).toEqual({
      n: "int64",
      t: datetime("ns", "Asia/Kathmandu"),
      d: duration("us"),
    });
    expect(await columnsOf(frame, { exact: true })).toEqual({ n: [ticks], t: [ticks], d: [ticks] });
    expect((await frame.toNative()).schema).toEqual(native.schema);
  });

  it("takes patterns and the empty string as plain names, and gives them back", async () => {
    const names = ["*", "^a$", "", "a", "§0", '"x".alias("0")\n'];
    const native = pl.DataFrame(Object.fromEntries(names.map((_, at) => [`c${at}`, [at, at + 1]])));
    native.columns = names;
    const result = await polars.fromNative(native).filter(col("*").gt(0)).sort("^a$").toNative();
    expect(result.columns).toEqual(names);
    expect(result.rows()).toEqual([[1, 2, 3, 4, 5, 6]]);
  });

  it("neither changes the user's frame nor sees later changes to it", async () => {
    const native = pl.DataFrame({ a: [2, 1] });
    const frame = polars.fromNative(native);
    await frame.rename({ a: "b" }).sort("b").toNative();
    (await frame.toNative()).columns = ["c"];
    expect(native.toObject()).toEqual({ a: [2, 1] });
    native.columns = ["d"];
    expect(await columnsOf(frame)).toEqual({ a: [2, 1] });
  });

  it("takes a frame with no columns", async () => {
    expect((await polars.fromNative(pl.DataFrame()).collect()).shape).toEqual([0, 0]);
  });

  it.each([[null], [[{ a: 1 }]], [pl.Series("a", [1])], ["a.csv"]])(
    "refuses what is not a frame (%#)",
    (value) => {
      expect(() => polars.fromNative(value)).toThrow(
        /needs a nodejs-polars DataFrame or LazyFrame/,
      );
    },
  );

  it("says why a LazyFrame has no schema", () => {
    const broken = pl
      .DataFrame({ a: [1] })
      .lazy()
      .select("b");
    expect(() => polars.fromNative(broken)).toThrow(/cannot plan this LazyFrame.*"b"/);
  });
});

describe("Polars' own unknown columns", () => {
  const native = pl
    .DataFrame({ id: [2, 1, 3], s: ["1.25", null, "-7.50"], list: [[1, 2], [], [3]] })
    .select(
      "id",
      castTo("list", { List: "Float16" }),
      castTo("s", { Decimal: [10, 2] }).alias("decimal"),
      castTo("s", "Binary").alias("binary"),
      castTo("id", "Int128").alias("wide"),
      castTo("id", "Float16").alias("half"),
      pl.col("id").cast(pl.Int64).cast(pl.Time).alias("time"),
      pl.struct([castTo("id", "Float16"), pl.col("s").cast(pl.Categorical)]).alias("struct"),
    );
  const frame = polars.fromNative(native);
  const id = col("id");
  // Flechette reads no 128-bit integers.
  const comparable = (result) => contentsOf(result.withColumns(pl.col("wide").cast(pl.String)));
  const firstTwo = comparable(native.filter(pl.col("id").lt(3)).sort("id"));

  it("have the dtype unknown", () => {
    expect(new Set(Object.values(frame.drop("id").schema))).toEqual(new Set(["unknown"]));
  });

  it.each([
    ["a filter", async () => frame.filter(id.lt(3))],
    ["a join", async () => frame.join(polars.fromColumns({ id: [1, 2] }), { on: "id" })],
    ["a take", async () => frame.take(polars.columnFrom([1, 0], { dtype: "int32" }))],
    ["a concat", async () => concat([frame.filter(id.eq(2)), frame.filter(id.eq(1))])],
    ["an emulated step", async () => frame.filter(id.mod(3).gt(0))],
    ["a collect", async () => (await frame.collect()).filter(id.lt(3))],
    [
      "a concat with collected rows",
      async () => concat([(await frame.collect()).head(1), frame.filter(id.eq(1))]),
    ],
  ])("survive %s and a sort", async (_, query) => {
    expect(comparable(await (await query()).sort("id").toNative())).toEqual(firstTwo);
  });

  it("read as JS values", async () => {
    expect((await frame.head(1).collect()).toRows()).toEqual([
      {
        id: 2,
        list: [1, 2],
        decimal: "1.25",
        binary: new TextEncoder().encode("1.25"),
        wide: "2",
        half: 2,
        time: 2n,
        struct: { id: 2, s: "1.25" },
      },
    ]);
  });

  it("cast to float64 if they are decimals, also after a collect", async () => {
    for (const source of [frame, await frame.collect()]) {
      expect(await columnsOf(source.select(col("decimal").cast("float64")))).toEqual({
        decimal: [1.25, null, -7.5],
      });
    }
  });
});

describe("unknown columns of another library", () => {
  const bytes = [Uint8Array.of(1), null, Uint8Array.of(3)];
  const table = arrow.tableFromArrays(
    { id: [3, 2, 1], bytes },
    { types: { id: arrow.float64(), bytes: arrow.binary() } },
  );

  it("keep their values through steps", async () => {
    const frame = await polars.from(arrow.tableToIPC(table));
    const expected = await columnsOf(await reference.from(arrow.tableToIPC(table)));
    const twice = concat([frame, frame.filter(col("id").gt(2))]).rename({ bytes: "b" });
    const [first, second, third] = expected.bytes;
    expect((await columnsOf(twice.sort("id"))).b).toEqual([third, second, first, first]);
    expect((await columnsOf(frame.filter(col("bytes").isNull()))).id).toEqual([2]);
  });

  it("are refused by toNative", async () => {
    const frame = await polars.from(arrow.tableToIPC(table));
    await expect(frame.toNative()).rejects.toMatchObject({
      name: "UnsupportedError",
      message: /"bytes"/,
    });
  });
});

describe("toNative", () => {
  it("refuses a zone that Polars lacks, and spells a known one as Polars does", async () => {
    const inZone = (zone) =>
      polars.fromColumns({ t: [new Date(0)] }, { schema: { t: datetime("ms", zone) } });
    await expect(inZone("+05:30").toNative()).rejects.toThrow(/no time zone "\+05:30"/);
    expect((await inZone("europe/paris").toNative()).schema.t.timeZone).toBe("Europe/Paris");
  });

  it("refuses a lone surrogate in a value or a name", async () => {
    await expect(polars.fromColumns({ a: ["\ud800"] }).toNative()).rejects.toThrow(/surrogate/);
    await expect(polars.fromColumns({ "\ud800": [1] }).toNative()).rejects.toThrow(/surrogate/);
  });
});
