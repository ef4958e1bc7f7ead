import { createRequire } from "node:module";
import { reference } from "@isoframe/reference";
import { col } from "@isoframe/standard";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { duckdb } from "../src/index.ts";
import { blockingDatabase, columnsOf, spyOn } from "./databases.ts";

vi.setConfig({ testTimeout: 120_000, hookTimeout: 180_000 });

const [LOW, HIGH] = ["0a", "f0"].map((start) => `${start}000000-0000-4000-8000-000000000001`);
const typesOf = (table) => table.schema.fields.map(({ type }) => String(type));

let database, connection, db;
beforeAll(async () => {
  database = await blockingDatabase();
  ({ connection } = database);
  db = await duckdb(connection);
});

describe("a UUID", () => {
  const query = `SELECT id::UUID AS id, [id::UUID] AS ids FROM (VALUES ('${HIGH}'), ('${LOW}'), ('${HIGH}')) AS t(id)`;

  it("is a key, and compares and computes as text", async () => {
    const frame = await db.sql(query);
    expect(await columnsOf(frame.groupBy("id").size().sort("id"))).toEqual({
      id: [LOW, HIGH],
      size: [1, 2],
    });
    const names = db.fromColumns({ id: [LOW, "no UUID"], name: ["low", "other"] });
    expect((await columnsOf(frame.join(names, { on: "id" }))).name).toEqual(["low"]);
    const outer = await frame.join(names, { on: "id", how: "outer" }).sort("id").toNative();
    expect([...outer.getChild("id")]).toEqual([LOW, HIGH, HIGH, "no UUID"]);
    const found = frame.select(
      col("id").eq("no UUID").rename("same"),
      col("id").str.startsWith("f0").rename("starts"),
      col("ids").list.get(0).eq(LOW),
    );
    expect(await columnsOf(found)).toEqual({
      same: [false, false, false],
      starts: [true, false, true],
      ids: [false, true, false],
    });
  });
});

describe("an ENUM", () => {
  const query = `SELECT size::ENUM('small', 'it''s', 'large') AS size FROM (VALUES ('large'), (NULL)) AS t(size)`;

  it("has its categories in their declared order, until it is computed on", async () => {
    for (const frame of [await db.sql(query), db.fromNative(connection.query(query))]) {
      const moved = await frame.sort("size").collect();
      expect(await moved.col("size").categories()).toEqual(["small", "it's", "large"]);
      const back = await moved.toNative();
      expect(back.getChild("size").data[0].dictionary.toJSON()).toEqual(["small", "it's", "large"]);
      const filled = frame.assign({ size: col("size").fillNull("none") });
      expect(await filled.col("size").categories()).toBe(null);
      expect((await filled.toNative()).getChild("size").toJSON()).toEqual(["large", "none"]);
    }
  });
});

describe("columns with no dtype", () => {
  it("keeps the type of a column of nulls", async () => {
    const query = "SELECT NULL::VARCHAR AS s, NULL::UUID AS id, NULL::DATE AS day";
    for (const frame of [await db.sql(query), db.fromNative(connection.query(query))])
      expect(frame.schema).toEqual({ s: "string", id: "string", day: "date" });
  });

  it("reads those that DuckDB cannot send, and names them in toNative", async () => {
    const frame = await db.sql(
      "SELECT 1 AS n, ['10:30:00.000000005'::TIME_NS] AS t, 2::VARIANT AS v",
    );
    for (const one of [frame, await frame.collect()]) {
      expect(await columnsOf(one)).toEqual({ n: [1], t: [["10:30:00.000000005"]], v: ["2"] });
      await expect(one.toNative()).rejects.toThrow(/"t" is a TIME_NS\[\]/);
      expect((await one.select("n").toNative()).numRows).toBe(1);
    }
  });

  it("loses no member of a struct without field names", async () => {
    const query = "SELECT row(1.5, 'a', TIMETZ '10:30:00+02') AS pair";
    const frame = await db.sql(query);
    for (const one of [frame, frame.persist()])
      expect(await columnsOf(one)).toEqual({ pair: [{ 0: "1.5", 1: "a", 2: "10:30:00+02" }] });
    for (const one of [frame, await frame.collect()])
      expect(typesOf(await one.toNative())).toEqual(typesOf(connection.query(query)));
  });

  it("carries mixed and odd JS values from another backend", async () => {
    const odd = [new URL("file:///a"), { a: 1 }, null];
    const rows = [1776, "Up", true].map((title, id) => ({ id, title, odd: odd[id] }));
    const frame = (await db.from(reference.fromNative(rows))).sort("id", { ascending: false });
    const read = await columnsOf(frame);
    expect(read.title).toEqual([true, "Up", 1776]);
    expect(read.odd[2]).toBe(odd[0]);
    expect(await columnsOf(frame.select(col("title").cast("string")))).toEqual({
      title: ["true", "Up", "1776"],
    });
    await expect(frame.toNative()).rejects.toThrow(/"odd".*Drop it/s);
    const back = db.fromNative(await frame.drop("odd").toNative());
    expect((await columnsOf(back)).title).toEqual([true, "Up", 1776]);
  });
});

describe("copies of Arrow JS", () => {
  const query =
    "SELECT range::INTEGER AS n, [to_days(n)] AS spans, 'a'::ENUM('a') AS e FROM range(3000)";

  it("gives a table that both the application and the connection can write", async () => {
    const required = createRequire(import.meta.url)("apache-arrow");
    const frames = [await db.sql(query), db.fromNative(connection.query(query))];
    for (const [at, frame] of frames.entries()) {
      const native = await frame.toNative();
      for (const copy of [arrow, required]) {
        const read = reference.from(arrow.tableFromIPC(copy.tableToIPC(native.slice(2999))));
        expect((await read).toColumns()).toEqual({
          n: [2999],
          spans: [[{ months: 0, days: 2999, nanoseconds: 0n }]],
          e: ["a"],
        });
      }
      connection.insertArrowTable(native, { name: `copy${at}` });
      const same = connection.query(`FROM copy${at} WHERE spans = [to_days(n)]`);
      expect(same.numRows).toBe(3000);
    }
  });

  it("reads a slice of a result", async () => {
    const slice = connection.query("SELECT to_days(range::INTEGER) AS x FROM range(5)").slice(3, 4);
    expect(await columnsOf(db.fromNative(slice))).toEqual({
      x: [{ months: 0, days: 3, nanoseconds: 0n }],
    });
  });

  it("gives back Arrow types that DuckDB does not have", async () => {
    const table = new arrow.Table({
      n: arrow.vectorFromArray([1, 2], new arrow.Int32()),
      half: arrow.vectorFromArray([0.5, 1.5], new arrow.Float16()),
      span: arrow.vectorFromArray([1n, 2n], new arrow.DurationSecond()),
      time: arrow.vectorFromArray([1, 2], new arrow.TimeSecond()),
      large: arrow.vectorFromArray(["a", "b"], new arrow.LargeUtf8()),
      word: arrow.vectorFromArray(["a", "b"]),
      none: arrow.vectorFromArray([null, null], new arrow.Null()),
    });
    const spied = await duckdb(spyOn(connection));
    const native = await spied.fromNative(table).filter(col("n").gt(1)).toNative();
    const back = arrow.tableFromIPC(arrow.tableToIPC(native));
    expect(typesOf(back)).toEqual(typesOf(table));
    expect(back.get(0).toJSON()).toEqual(table.get(1).toJSON());
  });

  it("gives a Flechette table for one, with the types of a query that is joined to it", async () => {
    const table = flechette.tableFromArrays({ n: Int32Array.of(-5, 7) });
    const times = await db.sql("SELECT 7 AS n, TIME '00:00:01' AS t");
    const back = await db.fromNative(table).join(times, { on: "n" }).toNative();
    expect(back).toBeInstanceOf(flechette.Table);
    expect(back.toArray()).toEqual([{ n: 7, t: 1_000_000 }]);
  });
});

describe("the options of a database", () => {
  const casts = { castBigIntToDouble: true, castDecimalToDouble: true, castTimestampToDate: true };

  it("rounds nothing within a column that has no dtype", async () => {
    const rounding = await duckdb(database.reopen({ query: casts }));
    const frame = await rounding.sql(`SELECT [{big: 9007199254740993, price: 1234567890123456.78,
      "at": TIMESTAMP '1970-01-01 00:00:00.000001'}] AS x, [0.25::DECIMAL(2, 2)] AS y`);
    expect(await columnsOf(frame)).toEqual({
      x: [
        [
          {
            big: "9007199254740993",
            price: "1234567890123456.78",
            at: "1970-01-01 00:00:00.000001",
          },
        ],
      ],
      y: [["0.25"]],
    });
  });

  it.each([{ query: casts }, { arrowLosslessConversion: true }])(
    "gives untouched columns as a query does with %j",
    async (config) => {
      const opened = database.reopen(config);
      const configured = await duckdb(opened);
      const query = `SELECT 5::BIGINT AS n, true AS flag, 1.25 AS price, 7::HUGEINT AS huge, [1.5] AS prices,
        TIMESTAMP_S '2020-01-01' AS s, to_timestamp(1) AS zoned, '${LOW}'::UUID AS id, TIME '10:30:00' AS t`;
      const own = opened.query(query);
      const frame = await configured.sql(query);
      expect(await columnsOf(frame.select("n", "flag", "id"))).toEqual({
        n: [5],
        flag: [true],
        id: [LOW],
      });
      for (const one of [frame, await frame.collect(), configured.fromNative(own)]) {
        const native = await one.filter(col("n").gt(0)).toNative();
        expect(typesOf(native)).toEqual(typesOf(own));
        expect(String(native)).toBe(String(own));
      }
    },
  );
});

describe("versions", () => {
  it("refuses a connection to a DuckDB that is too old", async () => {
    const opened = database.reopen({});
    const old = {
      ...spyOn(opened),
      query: (sql) => opened.query(sql.replace("version()", "'v1.3.2'")),
    };
    await expect(duckdb(old)).rejects.toThrow(/DuckDB v1\.3\.2.*duckdb-wasm@1\.32\.0/s);
  });
});
