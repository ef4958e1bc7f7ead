import { col } from "@isoframe/standard";
import { beforeAll, expect, it } from "vitest";
import { translateError } from "../src/driver/errors.ts";
import { duckdb } from "../src/index.ts";
import { blockingDatabase, upTo } from "./databases.ts";

let connection, db;
beforeAll(async () => {
  ({ connection } = await blockingDatabase());
  db = await duckdb(connection);
});

const side = (name, length) =>
  db.fromColumns({ k: new Int32Array(length), [name]: Int32Array.from(upTo(length)) });
const squared = (length, how) => side("a", length).join(side("b", length), { on: "k", how });

it.each([
  ["an inner join", () => squared(100_000, "inner")],
  ["a sum over an outer join", () => squared(100_000, "outer").select(col("a").sum())],
  ["a kept left join", () => squared(100_000, "left").persist().head(1)],
  ["a cross join", () => side("a", 100_000).join(side("b", 100_000).select("b"), { how: "cross" })],
])("refuses %s of ten billion rows, and goes on working", async (_, frame) => {
  await expect(frame().collect()).rejects.toMatchObject({
    name: "LimitError",
    message: expect.stringContaining("would have 10000000000 rows"),
  });
  expect(await squared(3, "inner").col("a").sum().value()).toBe(9);
});

it("runs a join that is large enough to be counted first, also within a transaction", async () => {
  const total = squared(6000, "inner").col("a").sum();
  expect(await total.value()).toBe(6000 * 2999.5 * 6000);
  connection.query("BEGIN");
  expect(await total.value()).toBe(6000 * 2999.5 * 6000);
  connection.query("SELECT 1; COMMIT");
});

it("gives the error of a late row, and not the rows before it", async () => {
  const frame = db.fromColumns({ a: Int32Array.from(upTo(600_000)) });
  const overflowing = frame.select(col("a").add(2 ** 31 - 590_000));
  await expect(overflowing.collect()).rejects.toMatchObject({ name: "OverflowError" });
  await expect(overflowing.toNative()).rejects.toMatchObject({ name: "OverflowError" });
});

it("makes a LimitError of each way in which memory runs out", async () => {
  connection.query("SET memory_limit = '20MB'");
  const sorted = (await db.sql("FROM range(100000000) AS t(n)")).sort("n", { ascending: false });
  await expect(sorted.collect()).rejects.toMatchObject({ name: "LimitError" });
  connection.query("RESET memory_limit");
  expect(translateError(new Error("malloc of size 2147483648 failed"), []).name).toBe("LimitError");
});
