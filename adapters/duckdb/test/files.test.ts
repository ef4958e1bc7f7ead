import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { duckdb } from "../src/index.ts";
import { columnsOf } from "./databases.ts";

vi.setConfig({ testTimeout: 120_000, hookTimeout: 180_000 });

const FILES = {
  "top.csv": 1,
  "work/data.csv": 2,
  "work/it's.csv": 3,
  "work/sub/data.csv": 4,
  "[odd] (name)/data.csv": 5,
};
const start = process.cwd();
let root, db;
const numbers = async (query) => (await columnsOf(await db.sql(query))).n;

beforeAll(async () => {
  root = mkdtempSync(join(tmpdir(), "isoframe-files-"));
  for (const [path, n] of Object.entries(FILES)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `n\n${n}\n`);
  }
  db = await duckdb();
});
beforeEach(() => process.chdir(join(root, "work")));
afterAll(async () => {
  process.chdir(start);
  await db.close();
  rmSync(root, { recursive: true });
});

describe("files on the embedded database", () => {
  it.each([
    ["FROM read_csv('data.csv')", [2]],
    ["FROM read_csv('./data.csv')", [2]],
    ["FROM read_csv('sub/../../top.csv')", [1]],
    ["FROM read_csv(['../top.csv', 'sub/data.csv', 'it''s.csv'])", [1, 4, 3]],
    ["FROM read_csv('*.csv') ORDER BY n", [2, 3]],
    ["FROM read_csv('**/data.csv') ORDER BY n", [2, 4]],
    ["FROM 'data.csv' UNION ALL FROM read_csv($$data.csv$$)", [2, 2]],
    ['SELECT data.n FROM "data.csv"', [2]],
    ["FROM data.csv", [2]],
  ])("reads %s", async (query, expected) => {
    expect(await numbers(query)).toEqual(expected);
  });

  it("leaves alone the same text where it is no path", async () => {
    const frame = await db.sql(`SELECT 'data.csv' AS "data.csv", n FROM read_csv('data.csv')`);
    expect(await columnsOf(frame)).toEqual({ "data.csv": ["data.csv"], n: [2] });
  });

  it("starts from the working directory at the time of sql()", async () => {
    const earlier = await db.sql("FROM 'data.csv'");
    process.chdir(join(root, "[odd] (name)"));
    expect(await numbers("FROM 'data.csv'")).toEqual([5]);
    expect(await numbers("FROM '*.csv'")).toEqual([5]);
    expect(await columnsOf(earlier)).toEqual({ n: [2] });
  });

  it("reads a file as it is at each execution", async () => {
    writeFileSync("growing.txt", "n\n1\n");
    const frame = await db.sql("FROM read_csv('growing.txt')");
    expect(await columnsOf(frame)).toEqual({ n: [1] });
    appendFileSync("growing.txt", "2\n");
    expect(await columnsOf(frame)).toEqual({ n: [1, 2] });
  });

  it("says why it cannot read a path", async () => {
    await expect(db.sql("FROM read_csv('missing.csv')")).rejects.toThrow(/No files found/);
    await expect(db.sql("FROM read_csv('data' || '.csv')")).rejects.toThrow(/as one string/);
  });
});
