/** Real tables, as each library's own reader makes them, come back as its own filter leaves them. */
import { createReadStream, readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { col } from "@isoframe/standard";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import * as aq from "arquero";
import * as dfd from "danfojs";
import pl from "nodejs-polars";
import { afterAll, describe, expect, it } from "vitest";
import { startEmbedded } from "../../duckdb/src/driver/embedded.ts";
import { fromNative } from "../src/index.ts";

const FOLDER = resolve("node_modules/vega-datasets/data");
const text = (path) => readFileSync(path, "utf8");
const json = (path) => JSON.parse(text(path));
const delimiterOf = (path) => (path.endsWith(".tsv") ? "\t" : ",");
const isRecords = (data) => Array.isArray(data) && data.every((row) => row?.constructor === Object);

const files = readdirSync(FOLDER).filter((name) => {
  const path = join(FOLDER, name);
  if (statSync(path).size >= 5e6) return false;
  return name.endsWith(".json") ? isRecords(json(path)) : /\.(csv|tsv|arrow|parquet)$/.test(name);
});

const database = await startEmbedded();
afterAll(() => database.close());

const keysOf = (rows) => [...new Set(rows.flatMap(Object.keys))];
const columnsOf = (rows) =>
  Object.fromEntries(keysOf(rows).map((key) => [key, rows.map((row) => row[key])]));
const plain = (value) => value?.toJSON?.() ?? value;

/** Neither kind of Arrow table has a filter, so their own is to pick among the values that they read. */
const arrowLike = (read, typeOf) => ({
  read,
  names: (table) => table.schema.fields.map(({ name }) => name),
  values: (table, name) => [...table.getChild(name)],
  contents: (table, mask) => ({
    isFlechette: "toColumns" in table,
    columns: table.schema.fields.map((field) => [
      field.name,
      typeOf(field.type),
      [...table.getChild(field.name)]
        .filter((_, row) => mask?.[row] ?? true)
        .map((value) => (value instanceof Date ? value : plain(value))),
    ]),
  }),
});

/** `contents` gives all that can be read from a table, or from the library's filter of it by `mask`. */
const LIBRARIES = {
  rows: {
    read: { ".json": json },
    names: keysOf,
    values: (rows, name) => rows.map((row) => row[name]),
    contents: (rows, mask) => rows.filter((_, row) => mask?.[row] ?? true),
  },
  columns: {
    read: { ".json": (path) => columnsOf(json(path)) },
    names: Object.keys,
    values: (columns, name) => columns[name],
    contents: (columns, mask) =>
      Object.entries(columns).map(([name, values]) => [
        name,
        values.filter((_, row) => mask?.[row] ?? true),
      ]),
  },
  Arquero: {
    read: {
      ".csv": (path) => aq.fromCSV(text(path), { delimiter: delimiterOf(path) }),
      ".json": (path) => aq.fromJSON(text(path)),
      ".arrow": (path) => aq.fromArrow(readFileSync(path)),
    },
    names: (table) => table.columnNames(),
    values: (table, name) => table.array(name),
    contents: (table, mask) =>
      (mask
        ? table.params({ mask }).filter("(d, $) => $.mask[op.row_number() - 1]")
        : table
      ).objects(),
  },
  "Danfo.js": {
    read: {
      ".csv": (path) =>
        dfd.readCSV(createReadStream(path, "utf8"), { delimiter: delimiterOf(path) }),
      // This is all that readJSON does with a file, which it can open only in a browser.
      ".json": (path) => new dfd.DataFrame(json(path)),
    },
    names: (frame) => frame.columns,
    values: (frame, name) => frame.column(name).values,
    contents: (frame, mask) => {
      // A column named "index" hides the frame's own, on which its filter would then fail.
      const names = frame.columns.map((name) => `_${name}`);
      const source = frame.columns.includes("index")
        ? new dfd.DataFrame(frame.values, { columns: names, dtypes: frame.dtypes })
        : frame;
      const { dtypes, values } = mask ? source.query(mask) : source;
      return { columns: frame.columns, dtypes, values };
    },
  },
  Polars: {
    read: {
      ".csv": (path) =>
        pl.readCSV(path, { sep: delimiterOf(path), inferSchemaLength: 1e6, tryParseDates: true }),
      ".json": (path) => pl.readJSON(path, { format: "json", inferSchemaLength: 1e6 }),
      ".arrow": (path) => pl.readIPC(path),
      ".parquet": (path) => pl.readParquet(path),
    },
    names: (frame) => frame.columns,
    values: (frame, name) => frame.getColumn(name).toArray(),
    contents: (frame, mask) => {
      const kept = mask
        ? frame
            .hstack([pl.Series("?", mask, pl.Bool)])
            .filter(pl.col("?"))
            .drop("?")
        : frame;
      return [JSON.stringify(kept.schema), kept.toObject()];
    },
  },
  "Arrow JS": arrowLike(
    {
      ".json": (path) => arrow.tableFromJSON(json(path)),
      ".arrow": (path) => arrow.tableFromIPC(readFileSync(path)),
    },
    String,
  ),
  Flechette: arrowLike(
    {
      ".csv": (path) => aq.fromCSV(text(path), { delimiter: delimiterOf(path) }).toArrow(),
      ".json": (path) => flechette.tableFromArrays(columnsOf(json(path))),
      ".arrow": (path) => flechette.tableFromIPC(readFileSync(path)),
    },
    (type) => JSON.stringify(type, (key, value) => (key === "id" ? undefined : value)),
  ),
  DuckDB: arrowLike(
    {
      ".csv": (path) =>
        database.connection.query(
          `FROM read_csv('${path.replaceAll("'", "''")}', sample_size = -1)`,
        ),
    },
    String,
  ),
};

/** A filter that keeps some rows and drops others, on the first column of plain values that has one. */
function chooseFilter(library, table) {
  for (const name of library.names(table)) {
    const values = Array.from(library.values(table, name));
    const present = values.filter((value) => value != null);
    const pivot = present[present.length >> 1];
    // Arrow's libraries show a date or a timestamp as a number.
    const type = table.schema?.fields?.find((field) => field.name === name).type;
    const isTime = [arrow.Type.Date, arrow.Type.Timestamp].includes(type?.typeId);
    const isPlain = ["number", "bigint", "string"].includes(typeof pivot) && !isTime;
    if (!isPlain || present.some((value) => typeof value !== typeof pivot)) continue;
    const mask = values.map((value) => value != null && value !== pivot);
    if (mask.includes(true)) return { condition: col(name).ne(pivot), mask };
  }
  throw new Error("no column to filter on");
}

it("finds the tables", () => {
  expect(files).toEqual(expect.arrayContaining(["movies.json", "airports.csv", "cars.json"]));
});

/** The files that a library's own reader refuses. */
const UNREADABLE = {
  Polars: ["flights-200k.arrow"],
  "Arrow JS": ["gallery-examples.json", "weekly-weather.json"],
  Flechette: ["movies.json"],
};

describe.each(Object.entries(LIBRARIES))("%s", (title, library) => {
  const readerFor = (name) => library.read[extname(name).replace(".tsv", ".csv")];
  it.each(files.filter(readerFor))("%s", async (name) => {
    const read = () => readerFor(name)(join(FOLDER, name));
    if (UNREADABLE[title]?.includes(name)) return expect(read).toThrow();
    const table = await read();
    const { condition, mask } = chooseFilter(library, table);
    const filtered = (await fromNative(table)).filter(condition);
    const found = library.contents(await filtered.toNative());
    const expected = library.contents(table, mask);
    // The matcher is far slower, so it is only asked to describe a difference.
    if (!isDeepStrictEqual(found, expected)) expect(found).toStrictEqual(expected);
    expect((await filtered.collect()).shape[0]).toBe(mask.filter(Boolean).length);
  });
});
