import { col, concat, datetime, duration } from "@isoframe/standard";
import * as arrow from "apache-arrow";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { duckdb } from "../src/index.ts";
import { blockingDatabase, columnsOf, tableNames, upTo } from "./databases.ts";

vi.setConfig({ testTimeout: 120_000, hookTimeout: 180_000 });

let connection, db;
beforeAll(async () => {
  ({ connection } = await blockingDatabase());
  db = await duckdb(connection);
  connection.query(`
    CREATE SCHEMA "my schema";
    CREATE TABLE "my schema".t AS SELECT 1 AS n;
    CREATE TABLE "dotted.name" AS SELECT 2 AS n;
    CREATE TABLE step1 AS SELECT range::INTEGER AS n FROM range(10);
    CREATE VIEW top AS SELECT * FROM step1 LIMIT 3;
    CREATE TABLE words (word VARCHAR COLLATE NOCASE);
    INSERT INTO words VALUES ('a'), ('A'), ('B');
    CREATE TABLE typed AS SELECT * FROM (VALUES
      (2, 1.234::DECIMAL(10, 3), 170141183460469231731687303715884105727::HUGEINT, 'b'::ENUM('b', 'a'), unhex('0102'), INTERVAL 1 MONTH, -0.5::DECIMAL(2, 2)),
      (1, NULL, -1, 'a'::ENUM('b', 'a'), NULL, NULL, NULL)
    ) AS t(id, price, huge, kind, bytes, span, share)`);
});

describe("table() and sql()", () => {
  it.each([
    ["my schema.t", 1],
    ['memory."my schema"."t"', 1],
    ["dotted.name", 2],
    ["MAIN.STEP1", 0],
  ])("finds %s", async (name, first) => {
    expect((await columnsOf(await db.table(name))).n[0]).toBe(first);
  });

  it.each(["missing", "", "data.parquet", 'x"; DROP TABLE step1; --', "wrong.step1"])(
    "refuses the table name %j",
    async (name) => {
      await expect(db.table(name)).rejects.toMatchObject({ name: "ValueError" });
      expect(await tableNames(connection)).toContain("step1");
    },
  );

  it("sees what has become of a table that it has found before", async () => {
    connection.query("CREATE TABLE changing AS SELECT 1 AS n");
    expect(await columnsOf(await db.table("changing"))).toEqual({ n: [1] });
    connection.query("DROP TABLE changing; CREATE VIEW changing AS SELECT 'a' AS s");
    expect(await columnsOf((await db.table("changing")).sort("s"))).toEqual({ s: ["a"] });
    connection.query("DROP VIEW changing");
    await expect(db.table("changing")).rejects.toThrow('has no table or view "changing"');
  });

  it.each([";", " ; -- the end", " -- it's; over", " /* a /* nested; */ one */ ;;\n"])(
    "takes a query that ends in %j, and keeps its order",
    async (ending) => {
      const frame = await db.sql(`SELECT n, ';' AS "--" FROM step1 ORDER BY n DESC${ending}`);
      expect(
        await columnsOf(frame.filter(col("n").gt(6)).select(col("n").cumulativeSum())),
      ).toEqual({
        n: [9, 17, 24],
      });
    },
  );

  it.each(["SELECT 1; DROP TABLE step1", "DROP TABLE step1", " -- nothing", "SELEC 1"])(
    "refuses the query %j",
    async (query) => {
      await expect(db.sql(query)).rejects.toMatchObject({ name: "ValueError" });
      expect(await tableNames(connection)).toContain("step1");
    },
  );

  it("keeps names that differ only in case", async () => {
    const frame = await db.sql('SELECT 1 AS a, 2 AS "A", 3 AS rowid');
    expect(await columnsOf(frame.sort("A"))).toEqual({ a: [1], A: [2], rowid: [3] });
  });

  it("joins to the rows of a view with a LIMIT, and of a query with a UNION", async () => {
    const five = db.fromColumns({ n: Int32Array.of(5) });
    expect(await columnsOf((await db.table("top")).join(five, { on: "n" }))).toEqual({ n: [] });
    const both = await db.sql("FROM top UNION ALL FROM top");
    expect(await columnsOf(both.select(col("n").cumulativeSum()))).toEqual({
      n: [0, 1, 3, 3, 4, 6],
    });
  });

  it("compares text by code point whatever its collation", async () => {
    const words = await db.table("words");
    expect(await columnsOf(words.groupBy("word").size().sort("word"))).toEqual({
      word: ["A", "B", "a"],
      size: [1, 1, 1],
    });
  });

  it("notices a column whose type has changed", async () => {
    connection.query("CREATE TABLE changing AS SELECT 1 AS n");
    const frame = await db.table("changing");
    connection.query("CREATE OR REPLACE TABLE changing AS SELECT 1.5e0 AS n");
    await expect(frame.collect()).rejects.toThrow(/"n" holds DOUBLE, but held INTEGER/);
  });
});

describe("native types", () => {
  it("gives decimals as exact text, and casts them to float64", async () => {
    const typed = await db.table("typed");
    expect(typed.schema).toMatchObject({ price: "unknown", huge: "unknown", kind: "string" });
    for (const frame of [typed, await typed.collect()]) {
      expect(await columnsOf(frame.sort("kind").select("price", "huge", "share", "span"))).toEqual({
        price: [null, "1.234"],
        huge: ["-1", String(2n ** 127n - 1n)],
        share: [null, "-0.50"],
        span: [null, "1 month"],
      });
      const floats = frame.select(col("price").cast("float64"), col("huge").cast("float64"));
      expect(await columnsOf(floats)).toEqual({ price: [1.234, null], huge: [2 ** 127, -1] });
      const native = await frame.select("price").toNative();
      expect(native.schema.fields[0].type).toMatchObject({ precision: 10, scale: 3 });
    }
  });

  it("carries other types through joins, emulated steps and collect", async () => {
    const zoned = db.fromColumns(
      { id: Int32Array.of(1, 2), at: [new Date(0), new Date(0)] },
      { schema: { at: datetime("ms", "Europe/Paris") } },
    );
    const joined = (await db.table("typed")).select("id", "bytes").join(zoned, { on: "id" });
    const frame = joined.assign({ at: col("at").dt.hour() }).sort("id");
    expect(frame.explain()).toContain("emulated: named time zones");
    const again = concat([await frame.collect(), frame]).filter(col("id").gt(0));
    const { bytes, at } = await columnsOf(again);
    expect(bytes.map((items) => items && [...items])).toEqual([null, [1, 2], null, [1, 2]]);
    expect(at).toEqual([1, 1, 1, 1]);
    const native = await frame.toNative();
    expect([...native.getChild("bytes")]).toEqual([null, Uint8Array.of(1, 2)]);
  });

  it("reads timestamps of every unit, zoned and infinite ones too", async () => {
    const at = "'1969-12-31 23:59:59'";
    const frame = await db.sql(`SELECT ${at}::TIMESTAMP_S AS s, ${at}::TIMESTAMP_MS AS ms,
      ${at}::TIMESTAMP_NS AS ns, to_timestamp(-1) AS zoned, 'infinity'::TIMESTAMP AS never`);
    const expected = {
      s: [-1000n],
      ms: [-1000n],
      ns: [-(10n ** 9n)],
      zoned: [-(10n ** 6n)],
      never: [2n ** 63n - 1n],
    };
    expect(frame.schema.zoned).toEqual(datetime("us", "UTC"));
    expect(await columnsOf(frame, { exact: true })).toEqual(expected);
    expect(await columnsOf(frame.select(col("zoned").dt.hour()))).toEqual({ zoned: [23] });
    const back = db.fromNative(await frame.toNative());
    expect(back.schema).toEqual(frame.schema);
    expect(await columnsOf(back, { exact: true })).toEqual(expected);
  });
});

describe("Arrow tables", () => {
  it("gives the real names and natural types", async () => {
    const columns = { "": [1], a: ["x"], A: [true], "n\0": [new Date(5)] };
    const frame = db.fromColumns(columns, { schema: { "n\0": datetime("ns", "Asia/Tokyo") } });
    const native = await frame.toNative();
    expect(native.schema.fields.map(String)).toEqual([
      ": Float64",
      "a: Utf8",
      "A: Bool",
      "n\0: Timestamp<NANOSECOND, Asia/Tokyo>",
    ]);
    expect(native.toArray()[0].toJSON()).toEqual({ "": 1, a: "x", A: true, "n\0": 5 });
    expect(native.getChild("A").get(0)).toBe(true);
  });

  it("refuses what DuckDB has no type for", async () => {
    const spans = db.fromColumns({ span: [1n] }, { schema: { span: duration("ns") } });
    await expect(spans.toNative()).rejects.toThrow(/"span" holds durations/);
    const far = db.fromColumns({ at: [2n ** 62n] }, { schema: { at: datetime("ms") } });
    await expect(far.toNative()).rejects.toMatchObject({ name: "UnsupportedError" });
  });

  it("takes a table of DuckDB's own Arrow, and one of the current Arrow", async () => {
    const own = connection.query("SELECT range::DOUBLE AS n FROM range(5000)");
    for (const table of [own, arrow.tableFromArrays({ n: Float64Array.from(upTo(5000)) })])
      expect(await columnsOf(db.fromNative(table.slice(4997)))).toEqual({ n: [4997, 4998, 4999] });
    expect(() => db.fromNative("step1")).toThrow(/table\(name\)/);
  });
});
