/** What a user may do on a connection that a backend shares. */
import { reference } from "@isoframe/reference";
import { col, collectAll, concat } from "@isoframe/standard";
import { afterEach, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { duckdb } from "../src/index.ts";
import { blockingDatabase, columnsOf, tableNames, upTo } from "./databases.ts";

let database, connection, db;
beforeAll(async () => void (database = await blockingDatabase()));
beforeEach(async () => {
  connection = database.reopen({});
  db = await duckdb(connection);
});
afterEach(() => db.close());

const failureOf = (frame) =>
  frame.collect().then(
    () => undefined,
    (error) => error,
  );

describe("a table that is made again", () => {
  const framesOn = async (query) => {
    connection.query(`CREATE TABLE t AS ${query}`);
    return [await db.sql("SELECT * FROM t"), await db.table("t")];
  };

  it("is read by the names of its columns", async () => {
    const frames = await framesOn("SELECT 1 AS a, 2 AS b");
    const twice = await db.sql("SELECT * FROM t, (SELECT 3 AS A)");
    connection.query("CREATE OR REPLACE TABLE t AS SELECT 0 AS c, 20 AS b, 10 AS a");
    for (const frame of frames) expect(await columnsOf(frame)).toEqual({ a: [10], b: [20] });
    expect(await columnsOf(twice)).toEqual({ a: [10], b: [20], A: [3] });
  });

  it.each([
    ["1", "1.25::DOUBLE", col("a").sum()],
    ["1", "'01'", col("a").eq(1)],
    ["1.5::DECIMAL(2, 1)", "1.25::DECIMAL(3, 2)", col("a")],
    ["[1]", "[1.5::DOUBLE]", col("a").list.sum()],
  ])("is refused if %s has become %s", async (before, after, expression) => {
    const frames = await framesOn(`SELECT ${before} AS a`);
    connection.query(`CREATE OR REPLACE TABLE t AS SELECT ${after} AS a`);
    for (const frame of frames) {
      expect(await failureOf(frame.select(expression))).toMatchObject({
        name: "DTypeError",
        message: expect.stringMatching(/column "a" holds .* Take it again/),
      });
    }
  });

  it("is refused if it has lost a column", async () => {
    const frames = await framesOn("SELECT 1 AS a, 2 AS b");
    connection.query("CREATE OR REPLACE TABLE t AS SELECT 1 AS a, 2 AS c");
    for (const frame of frames)
      expect((await failureOf(frame)).message).toMatch(/lost a column[^]*"b"/);
  });
});

it.each([
  ["SELECT 1, 1 + 1, (SELECT 3), 'x'", [1, 2, 3, "x"]],
  ["PIVOT (SELECT '' AS k, 4 AS v) ON k IN ('') USING max(v)", [4]],
  ["SELECT unnest({'a': 1, 'b': 2}), 3 AS query, 4 AS rowid", [1, 2, 3, 4]],
])("finds the columns of %s by the names that DuckDB gives them", async (query, values) => {
  expect(
    Object.values(await columnsOf(await db.sql(query)))
      .flat()
      .sort(),
  ).toEqual(values);
});

describe("a setting that would change an answer", () => {
  const data = { s: ["a", "A", "b"], x: [1, 0, -1], n: Int32Array.of(1, 1, 2) };
  const [s, x] = [col("s"), col("x")];
  const harmless = (df) => df.filter(x.ge(0)).assign({ h: x.div(2), r: col("n").rank() });

  it.each([
    ["default_collation", "'nocase'", (df) => df.filter(s.eq("a"))],
    ["default_collation", "'nocase'", (df) => df.sort("s")],
    ["default_collation", "'nocase'", (df) => df.select(s.nUnique())],
    ["default_collation", "'nocase'", (df) => df.select(x.sum().over("s"))],
    ["default_collation", "'nocase'", (df) => df.join(df.select("s"), { on: "s" }).sort("x")],
    ["default_collation", "'nocase'", (df) => df.filter(s.isIn(["a"])).persist()],
    ["integer_division", "true", (df) => df.select(x.div(x))],
    ["ieee_floating_point_ops", "false", (df) => df.select(x.div(0))],
    ["ieee_floating_point_ops", "false", (df) => df.select(x.mod(x))],
  ])("is named, with advice that works: %s", async (name, value, program) => {
    connection.query(`SET ${name} = ${value}`);
    const expected = (steps) => columnsOf(steps(reference.fromColumns(data)));
    const frame = program(db.fromColumns(data));
    const error = await failureOf(frame);
    expect(error).toMatchObject({ name: "UnsupportedError" });
    expect(error.message).toContain(name);
    expect(await columnsOf(harmless(db.fromColumns(data)))).toEqual(await expected(harmless));
    connection.query(/SET SESSION \w+ = '\w*'/.exec(error.message)[0]);
    expect(await columnsOf(frame)).toEqual(await expected(program));
  });
});

describe("a transaction", () => {
  const stored = (value) => db.fromColumns({ a: new Float64Array(200).fill(value) });

  it("that is rolled back leaves every frame usable, and no table behind", async () => {
    const frames = [stored(0), stored(1).select(col("a").max()).persist()];
    for (const frame of frames) await frame.collect();
    connection.query("BEGIN");
    for (const value of upTo(20)) await stored(value).collect();
    frames.push(stored(2).select(col("a").max()).persist());
    await frames[2].collect();
    connection.query("ROLLBACK");
    for (const [at, frame] of frames.entries()) expect(await frame.col("a").max().value()).toBe(at);
    await db.close();
    expect(await tableNames(connection)).toEqual([]);
  });

  it.each([
    ["OverflowError", async () => stored(300).cast({ a: "int8" })],
    ["ValueError", () => db.sql("SELECT CAST(range || 'x' AS INTEGER) AS a FROM range(2)")],
  ])("is said to be lost with an %s", async (name, frameOf) => {
    const frame = await frameOf();
    expect((await failureOf(frame)).message).not.toMatch(/transaction/);
    connection.query("BEGIN");
    const lost = expect.stringMatching(/transaction on this connection is lost[^]*ROLLBACK/);
    expect(await failureOf(frame)).toMatchObject({ name, message: lost });
    expect(await failureOf(stored(1))).toMatchObject({ message: lost });
    await expect(db.sql("SELECT 1")).rejects.toMatchObject({ message: lost });
    connection.query("ROLLBACK");
    expect(await stored(1).col("a").sum().value()).toBe(200);
  });

  it("is not said to be lost while it stands", async () => {
    connection.query("BEGIN; CREATE TABLE kept AS SELECT 1 AS a");
    await expect(db.sql("SELECT nothing")).rejects.not.toThrow(/transaction/);
    connection.query("COMMIT");
    expect(await tableNames(connection)).toEqual(["kept"]);
  });
});

it.each([
  ["two parts", (frame) => [frame.head(8), frame.sliceRows(8)]],
  ["itself and a part", (frame) => [frame, frame.head(0)]],
  ["two selections", (frame) => [frame.select("n").head(8), frame.select("n").sliceRows(8)]],
  ["one concat", (frame) => [concat([frame.head(8), frame.sliceRows(8)])]],
])("runs a query once in an execution of %s", async (_, framesOf) => {
  connection.query("CREATE SEQUENCE counter");
  const query = "SELECT nextval('counter')::INTEGER AS n, 1 AS other FROM range(20)";
  const frames = framesOf(await db.sql(query));
  for (const start of [1, 21]) {
    const parts = await collectAll(frames);
    expect(parts.flatMap((part) => part.toColumns().n)).toEqual(upTo(20).map((at) => start + at));
  }
});
