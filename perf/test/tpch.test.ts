import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { arquero } from "@isoframe/arquero";
import { arrow } from "@isoframe/arrow";
import { danfo } from "@isoframe/danfo";
import { duckdb } from "@isoframe/duckdb";
import { polars } from "@isoframe/polars";
import { reference } from "@isoframe/reference";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { frameOf, mapValues, rowCount } from "../src/cases/table.ts";
import { generateTables, SMALLEST_SCALE } from "../src/tpch/generate.ts";
import { QUERIES } from "../src/tpch/queries.ts";
import { dayOf, SCHEMAS } from "../src/tpch/schema.ts";

const { ISOFRAME_DATA } = process.env;
const db = await duckdb();
afterAll(() => db.close());

const read = (file) => readFileSync(join(ISOFRAME_DATA, "tpch", file));
const PARSERS = { int32: Number, float64: Number, date: dayOf, string: String };

function readTable(schema, name) {
  const lines = gunzipSync(read(`tables/${name}.tbl.gz`))
    .toString()
    .trimEnd()
    .split("\n");
  const cells = lines.map((line) => line.split("|"));
  const columns = Object.entries(schema).map(([column, dtype], at) => [
    column,
    cells.map((row) => PARSERS[dtype](row[at])),
  ]);
  return { schema, columns: Object.fromEntries(columns) };
}

/** The value as the answers write it. A float within a relative 1e-9 becomes the expected one. */
function comparable(value, expected) {
  if (value instanceof Date) return value.toISOString().slice(0, 10);
  const isClose =
    typeof value === "number" &&
    typeof expected === "number" &&
    Math.abs(value - expected) <= 1e-9 * Math.abs(expected);
  return isClose ? expected : value;
}

describe.skipIf(!ISOFRAME_DATA)("the TPC-H answers at scale 0.01", () => {
  let tables, answers;
  beforeAll(() => {
    tables = mapValues(SCHEMAS, readTable);
    answers = JSON.parse(read("answers.json").toString());
  });

  for (const backend of [reference, arquero, danfo, db, arrow, polars]) {
    describe(backend.name, () => {
      let frames;
      beforeAll(() => {
        frames = mapValues(tables, (table) => frameOf(backend, table));
      });

      it.each(Object.keys(QUERIES))("%s", async (name) => {
        const { columns, rows } = answers[name];
        const result = await QUERIES[name](frames, 0.01).collect();
        expect(result.columnNames).toEqual(columns);
        const received = result
          .toRows()
          .map((row, at) =>
            columns.map((column, index) => comparable(row[column], rows[at]?.[index])),
          );
        expect(received).toEqual(rows);
      });
    });
  }
});

describe("generated TPC-H tables", () => {
  it("depend on the seed and on nothing else", () => {
    const prices = (seed) => generateTables(SMALLEST_SCALE, seed).orders.columns.o_totalprice;
    expect(prices(1)).toEqual(prices(1));
    expect(prices(1)).not.toEqual(prices(2));
  });

  it("have the sizes of their scale, and lines that name a part's own supplier", async () => {
    const tables = generateTables(0.004, 1);
    const { lineitem: lines, ...others } = mapValues(tables, ({ columns }) => rowCount(columns));
    expect(others).toEqual({
      region: 5,
      nation: 25,
      supplier: 40,
      customer: 600,
      part: 800,
      partsupp: 3200,
      orders: 6000,
    });
    expect(lines / 24_000).toBeCloseTo(1, 1);
    const matched = frameOf(reference, tables.lineitem).join(frameOf(reference, tables.partsupp), {
      leftOn: ["l_partkey", "l_suppkey"],
      rightOn: ["ps_partkey", "ps_suppkey"],
    });
    expect((await matched.collect()).shape[0]).toBe(lines);
  });

  it.each([1, 2, 3, 42])("give every query something to find, with seed %i", async (seed) => {
    const frames = mapValues(generateTables(SMALLEST_SCALE, seed), (table) =>
      frameOf(reference, table),
    );
    for (const [name, query] of Object.entries(QUERIES)) {
      const [first = {}] = (await query(frames, SMALLEST_SCALE).collect()).toRows();
      expect(Object.values(first).some(Boolean), name).toBe(true);
    }
  });
});
