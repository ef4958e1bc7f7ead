import { reference } from "@isoframe/reference";
import { col, concat } from "@isoframe/standard";
import { beforeAll, expect, it, vi } from "vitest";
import { duckdb } from "../src/index.ts";
import { blockingDatabase, columnsOf, upTo } from "./databases.ts";

vi.setConfig({ testTimeout: 120_000, hookTimeout: 180_000 });

let connection, db;
beforeAll(async () => {
  ({ connection } = await blockingDatabase());
  db = await duckdb(connection);
});

const rows = (from, to) =>
  `SELECT range::INTEGER AS n, (range * 7 % 5)::INTEGER AS k FROM range(${from}, ${to})`;

async function expectOrderKept(frame) {
  const copy = reference.fromColumns(await columnsOf(frame));
  for (const query of [
    (df) => df.sort("k"),
    (df) => df.sort("k", { ascending: false }).head(7),
    (df) => df.assign({ size: col("n").count().over("k") }),
    (df) => df.tail(3),
  ])
    expect(await columnsOf(query(frame))).toEqual(await columnsOf(query(copy)));
}

it("keeps the order of a table with deleted rows and rows not yet committed", async () => {
  connection.query(`CREATE TABLE edited AS ${rows(0, 3000)}; DELETE FROM edited WHERE n % 3 = 0`);
  const frame = await db.table("edited");
  connection.query(`BEGIN; INSERT INTO edited ${rows(-3000, 0)}`);
  try {
    await expectOrderKept(frame);
  } finally {
    connection.query("ROLLBACK");
  }
});

it("does not take a column named rowid for the row ids", async () => {
  connection.query(`CREATE TABLE named AS SELECT *, -n::BIGINT AS "RowId" FROM (${rows(0, 300)})`);
  const frame = await db.table("named");
  await expectOrderKept(frame);
  await expectOrderKept(db.fromColumns(await columnsOf(frame)));
});

it("tells a view from the table of the same name that it hides", async () => {
  connection.query(`CREATE TABLE twin AS ${rows(0, 300)}; CREATE TEMP VIEW twin AS ${rows(5, 99)}`);
  await expectOrderKept(await db.table("twin"));
});

it.each([
  ["ties, NaN and zeros", (n) => [NaN, null, -0, 0, 1, -Infinity][(n * n) % 7] ?? null],
  ["only nulls at the start", (n) => (n < 2000 ? null : n % 11)],
  ["its nulls at the end", (n) => (n < 2990 ? n % 900 : null)],
  ["rising values", (n) => n],
])("finds the stable top of a column with %s", async (_, value) => {
  const data = { n: upTo(3000), bound: upTo(3000).map(value) };
  for (const ascending of [true, false])
    for (const nulls of ["first", "last"]) {
      const top = (backend) =>
        columnsOf(
          backend
            .fromColumns(data, { schema: { n: "int32", bound: "float64" } })
            .sort("bound", { ascending, nullsPosition: nulls })
            .head(4),
        );
      expect(await top(db)).toEqual(await top(reference));
    }
});

it("keeps every order when the connection does not promise that of a scan", async () => {
  // DuckDB holds back a chunk that a filter has left nearly empty, and lets a fuller one pass it.
  const uneven =
    "SELECT range::INTEGER AS n, range % if(range // 2048 % 2 = 0, 200, 2) = 0 AS keep";
  connection.query(`CREATE TABLE uneven AS ${uneven} FROM range(9000)`);
  const copy = reference.fromColumns(await columnsOf(await db.table("uneven")));
  connection.query("SET preserve_insertion_order = false");
  try {
    for (const frame of [await db.table("uneven"), await db.sql("FROM uneven")])
      for (const steps of [
        (df) => df,
        (df) => df.head(15),
        (df) => df.tail(1100).persist(),
        (df) => df.select(col("n").sortedIndices()),
        (df) => df.select(col("n").shift(1)),
        (df) => df.select(col("n").rollingSum(2)),
        (df) => concat([df.sliceRows(5), df]),
      ]) {
        const program = (df) => columnsOf(steps(df.filter(col("keep"))));
        expect(await program(frame)).toEqual(await program(copy));
      }
  } finally {
    connection.query("RESET preserve_insertion_order");
  }
});

it("counts no component of an infinite date", async () => {
  connection.query("CREATE TABLE ends AS SELECT unnest(['infinity', '2020-01-01'])::DATE AS d");
  const d = (await db.table("ends")).col("d");
  for (const part of ["year", "month", "day", "isoWeekday"])
    expect(await d.dt[part]().count().value()).toBe(1);
});
