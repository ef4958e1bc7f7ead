/** The manual's own "take any table" function, on every kind of table. */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { concat } from "@isoframe/standard";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import * as aq from "arquero";
import * as dfd from "danfojs";
import pl from "nodejs-polars";
import { afterAll, describe, expect, it } from "vitest";
import { startEmbedded } from "../../duckdb/src/driver/embedded.ts";
import { fromNative } from "../src/index.ts";

const SCRATCH = resolve("out/any-table-test");
mkdirSync(SCRATCH, { recursive: true });
writeFileSync(
  `${SCRATCH}/centred.ts`,
  /## Take any table[^]*?```ts\n([^]*?)```/.exec(readFileSync("docs/portable-code.md", "utf8"))[1],
);
const { centred } = await import(`${SCRATCH}/centred.ts`);
const database = await startEmbedded();
afterAll(async () => {
  rmSync(SCRATCH, { recursive: true });
  await database.close();
});

const mass = [1, null, 3];
const tag = ["Up", 1917, true];
const rowsOf = (columns) =>
  (Object.values(columns)[0] ?? []).map((_, row) =>
    Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[row]])),
  );
const union = () =>
  flechette.union(
    flechette.UnionMode.Dense,
    [flechette.utf8(), flechette.float64(), flechette.bool()],
    [0, 1, 2],
    (value) => ["string", "number", "boolean"].indexOf(typeof value),
  );
const withUnion = () => flechette.tableFromArrays({ mass, tag }, { types: { tag: union() } });
const arrowRows = (table) => table.toArray().map((row) => row.toJSON());
const query = (sql) => database.connection.query(sql);

const KINDS = {
  rows: { full: () => rowsOf({ mass, tag }), empty: [() => []], rows: (rows) => rows },
  columns: { full: () => ({ mass, tag }), empty: [() => ({ mass: [] }), () => ({})], rows: rowsOf },
  Arquero: {
    full: () => aq.table({ mass, tag }),
    empty: [() => aq.from([]), () => aq.table({ mass, tag }).filter("false")],
    rows: (table) => table.objects(),
  },
  "Danfo.js": {
    full: () => new dfd.DataFrame({ mass, tag }),
    empty: [() => new dfd.DataFrame([], { columns: ["mass"] }), () => new dfd.DataFrame([])],
    rows: (frame) => frame.values.map(([mass, tag]) => ({ mass, tag })),
  },
  Flechette: {
    full: withUnion,
    empty: [() => flechette.tableFromArrays({ mass: [] }), () => flechette.tableFromArrays({})],
    rows: (table) => table.toArray(),
  },
  "Arrow JS": {
    full: () => arrow.tableFromIPC(flechette.tableToIPC(withUnion())),
    empty: [() => arrow.tableFromArrays({ mass: [] }), () => new arrow.Table()],
    rows: arrowRows,
  },
  DuckDB: {
    // A result of DuckDB's own copy of Arrow JS goes back in the application's copy.
    Class: arrow.Table,
    full: () =>
      query(
        `SELECT mass, tag FROM (VALUES (1, 'Up'::UNION(s VARCHAR, n INT, b BOOL)),
           (NULL, 1917::UNION(s VARCHAR, n INT, b BOOL)), (3, true::UNION(s VARCHAR, n INT, b BOOL))) t(mass, tag)`,
      ),
    empty: [() => query("SELECT 1 AS mass WHERE false")],
    rows: arrowRows,
  },
  // A column of Polars has one type, so its odd column is of decimals.
  Polars: {
    full: () =>
      pl.DataFrame({ mass, tag: [1.5, 2, 3] }).withColumns(pl.col("tag").cast(pl.Decimal(4, 2))),
    empty: [() => pl.DataFrame({ mass }).head(0), () => pl.DataFrame({})],
    rows: (frame) => frame.withColumns(pl.col("tag").cast(pl.Utf8)).toRecords(),
    tag: ["1.50", "2.00", "3.00"],
  },
};

const kindOf = (table) => [
  Array.isArray(table),
  ...["getChild", "rollup", "iloc", "lazy"].map((name) => typeof table[name]),
];

describe.each(Object.entries(KINDS))("%s", (_, kind) => {
  it("comes back centred, with its mixed column as it was", async () => {
    const table = await kind.full();
    const result = await centred(table, "mass");
    expect(kindOf(result)).toEqual(kindOf(table));
    expect(kind.Class ? result instanceof kind.Class : table instanceof result.constructor).toBe(
      true,
    );
    expect(kind.rows(result)).toEqual(rowsOf({ mass: [-1, null, 1], tag: kind.tag ?? tag }));
  });

  it.each(kind.empty)("comes back empty (%#)", async (make) => {
    const table = await make();
    const result = await centred(table, "mass");
    expect(kindOf(result)).toEqual(kindOf(table));
    expect(result.height ?? kind.rows(result).length).toBe(0);
  });
});

it.each(["rows", "Arquero", "Danfo.js"])(
  "%s: a mixed page stacks on a page of text",
  async (name) => {
    const make = { rows: rowsOf, Arquero: aq.table, "Danfo.js": (page) => new dfd.DataFrame(page) }[
      name
    ];
    const pages = [["Jaws", null, "Heat"], tag, [null, null, null]];
    const frames = await Promise.all(pages.map((page) => fromNative(make({ mass, tag: page }))));
    const all = concat(frames);
    expect(KINDS[name].rows(await all.toNative()).map((row) => row.tag)).toEqual(pages.flat());
    expect((await all.col("tag").cast("string").collect()).toValues()).toEqual(
      pages.flat().map((value) => value && String(value)),
    );
  },
);
