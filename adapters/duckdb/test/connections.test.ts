import { col, collectAll } from "@isoframe/standard";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { duckdb } from "../src/index.ts";
import { asyncDatabase, blockingDatabase, columnsOf, tableNames, upTo } from "./databases.ts";

vi.setConfig({ testTimeout: 180_000, hookTimeout: 180_000 });

describe.each([
  ["a blocking", blockingDatabase],
  ["an async", asyncDatabase],
])("on %s connection", (_, open) => {
  let database, connection;
  beforeAll(async () => {
    database = await open();
    ({ connection } = database);
    await connection.query("CREATE TABLE mine AS SELECT range::INTEGER AS n FROM range(4)");
  });
  afterAll(() => database.terminate?.());

  it("reads the user's table as it is at each execution", async () => {
    const db = await duckdb(connection);
    await connection.query("CREATE TABLE growing AS SELECT 1 AS n");
    const total = (await db.table("growing")).col("n").sum();
    expect(await total.value()).toBe(1);
    await connection.query("INSERT INTO growing VALUES (2)");
    expect(await total.value()).toBe(3);
    await connection.query("DROP TABLE growing");
  });

  it("keeps concurrent collects apart, even when some fail", async () => {
    const db = await duckdb(connection);
    const results = await Promise.allSettled(
      upTo(40).map((offset) => {
        const frame = db.fromColumns({ a: upTo(200).map((value) => value + offset) });
        return (offset % 5 === 0 ? frame.cast({ a: "int8" }) : frame).col("a").min().value();
      }),
    );
    expect(results.map((result) => result.value ?? result.reason.name)).toEqual(
      upTo(40).map((offset) => (offset % 5 === 0 ? "OverflowError" : offset)),
    );
    await db.close();
  });

  it("drops only its own tables on close, and then refuses work", async () => {
    const [db, other] = [await duckdb(connection), await duckdb(connection)];
    const kept = other
      .fromColumns({ a: upTo(200) })
      .select(col("a").sum())
      .persist();
    await kept.collect();
    const before = await tableNames(connection);
    const frame = db.fromColumns({ a: upTo(200) });
    const collected = await frame.collect();
    expect(await tableNames(connection)).not.toEqual(before);

    await db.close();
    await db.close();
    expect(await tableNames(connection)).toEqual(before);
    await expect(frame.collect()).rejects.toThrow(/has been closed/);
    await expect(db.table("mine")).rejects.toThrow(/has been closed/);
    expect(collected.toColumns().a).toEqual(upTo(200));
    expect(await columnsOf(kept)).toEqual({ a: [19_900] });
    await other.close();
    expect(await tableNames(connection)).toEqual(["mine"]);
  });

  it("uploads again what a rollback took away", async () => {
    const db = await duckdb(connection);
    const total = db
      .fromColumns({ a: upTo(200) })
      .col("a")
      .sum();
    await connection.query("BEGIN");
    await total.value();
    await connection.query("ROLLBACK");
    expect(await total.value()).toBe(19_900);
    await db.close();
  });
});

describe("with a database of the user's own making", () => {
  let database;
  beforeAll(async () => void (database = await blockingDatabase()));

  it("holds a bounded number of tables, and old frames stay usable", async () => {
    const { connection } = database;
    const db = await duckdb(connection);
    const query = `SELECT random() AS r, [1, NULL] AS list, {'k': 'x, ''y'''} AS struct, 'a'::BLOB AS bytes,
      1.50::DECIMAL(9, 2) AS price, 9007199254740993 AS big, DATE '2020-02-29' AS day, NULL::BOOLEAN AS flag`;
    const persisted = (await db.sql(query)).persist();
    const first = String(await persisted.toNative());
    const frames = [];
    for (const round of upTo(1000)) {
      const frame = db.fromColumns({ a: new Float64Array(130).fill(round) });
      frames.push(round % 10 === 0 ? frame.select(col("a").max()).persist() : frame);
      await frames.at(-1).collect();
    }
    expect((await tableNames(connection)).length).toBeLessThanOrEqual(16);

    expect(String(await persisted.toNative())).toBe(first);
    const old = await collectAll(frames.slice(0, 20).map((frame) => frame.select(col("a").max())));
    expect(old.map((frame) => frame.toColumns().a[0])).toEqual(upTo(20));
    await db.close();
    expect(await tableNames(connection)).toEqual([]);
  });

  it("loses nothing to options that round results", async () => {
    const query = {
      castBigIntToDouble: true,
      castDecimalToDouble: true,
      castTimestampToDate: true,
    };
    const db = await duckdb(database.reopen({ query }));
    const frame = await db.sql(
      "SELECT 9007199254740993 AS big, 12345678901234567.10::DECIMAL(30, 2) AS price, TIMESTAMP '1970-01-01 00:00:00.000001' AS at",
    );
    expect(await columnsOf(frame, { exact: true })).toEqual({
      big: [9007199254740993n],
      price: ["12345678901234567.10"],
      at: [1n],
    });
    for (const name of frame.columnNames)
      await expect(frame.select(name).toNative()).rejects.toMatchObject({
        name: "UnsupportedError",
      });
  });
});

describe("duckdb()", () => {
  it("starts a database that refuses to fetch an extension", async () => {
    const db = await duckdb();
    expect(db.libraryVersion).toMatch(/^\d+\.\d+\.\d+/);
    await expect(db.sql("SELECT to_json(1)")).rejects.toThrow(/json extension/);
    const access = await db.sql("SELECT current_setting('enable_external_access') AS open");
    expect(await columnsOf(access)).toEqual({ open: [false] });
    await db.close();
  });

  it("says what it takes", async () => {
    await expect(duckdb({ connect() {} })).rejects.toThrow(/database\.connect\(\)/);
  });
});
