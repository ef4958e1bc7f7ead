import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { arquero } from "@isoframe/arquero";
import { arrow } from "@isoframe/arrow";
import { danfo } from "@isoframe/danfo";
import { duckdb } from "@isoframe/duckdb";
import { polars } from "@isoframe/polars";
import { reference } from "@isoframe/reference";
import { col, INTERCHANGE } from "@isoframe/standard";
import { tableFromArrays, decimal, list, utf8, map } from "@uwdata/flechette";
import * as arrowJs from "apache-arrow";
import { afterAll, describe, expect, it } from "vitest";
import { listedColumns } from "./arrow-json.ts";
import { connect } from "./duckdb-connection.ts";

const DATA = process.env.ISOFRAME_DATA;
const read = (...path) => readFileSync(join(DATA, ...path));
const connection = await connect();
const db = await duckdb(connection);
afterAll(() => db.close());

/** The values after they have been in the backend's own library. */
const through = async (backend, source) => (await backend.from(source)).lazy().collect();

const WITH_BOTH_FORMATS = [
  "primitive",
  "primitive_no_batches",
  "primitive_zerolength",
  "datetime",
  "duration",
  "dictionary",
  "dictionary_unsigned",
  "binary",
  "binary_view",
  "large_binary",
  "decimal",
  "map",
  "union",
  "null",
  "custom_metadata",
  "nested",
  "nested_large_offsets",
  "recursive_nested",
];
const FILES = [
  ...WITH_BOTH_FORMATS.flatMap((name) => [
    [name, "stream"],
    [name, "arrow_file"],
  ]),
  ["lz4", "stream"],
  ["zstd", "stream"],
];

function pandasColumn({
  size,
  buffers,
  describeCategorical,
  describeNull: [kind, value],
  ...column
}) {
  const typed = (buffer) => {
    const bytes = buffer && new Uint8Array(Buffer.from(buffer.base64, "base64"));
    return buffer && [{ bytes, bufsize: bytes.length, device: "cpu" }, buffer.dtype];
  };
  return {
    ...column,
    size: () => size,
    describeNull: [kind, value === null ? null : kind === 2 ? BigInt(value) : Number(value)],
    describeCategorical: describeCategorical && {
      ...describeCategorical,
      categories: pandasColumn(describeCategorical.categories),
    },
    numChunks: () => 1,
    getBuffers: () => ({
      data: typed(buffers.data),
      validity: typed(buffers.validity),
      offsets: typed(buffers.offsets),
    }),
  };
}

function pandasFrame(chunks) {
  return {
    version: 0,
    numColumns: () => chunks[0].length,
    numRows: () => chunks.reduce((total, [first]) => total + first.size, 0),
    numChunks: () => chunks.length,
    columnNames: () => chunks[0].map(({ name }) => name),
    getColumn: (at) => pandasColumn(chunks[0][at]),
    getChunks: () => chunks.map((chunk) => pandasFrame([chunk])),
  };
}

describe.skipIf(DATA === undefined).each([reference, arquero, danfo, db, arrow, polars])(
  "$name",
  (backend) => {
    it.each(FILES)(
      "reads the Arrow integration file %s.%s to its listed values",
      async (name, format) => {
        const listed = listedColumns(
          JSON.parse(gunzipSync(read("arrow", `generated_${name}.json.gz`))),
        );
        const frame = await through(backend, read("arrow", `generated_${name}.${format}`));
        expect(frame.columnNames).toEqual(listed.map((column) => column.name));
        for (const { name: column, dtype, values } of listed) {
          expect(frame.schema[column], column).toEqual(dtype);
          expect(frame.col(column).toValues({ exact: true }), column).toEqual(values);
        }
      },
    );

    it("refuses the file with duplicate names", async () => {
      await expect(
        backend.from(read("arrow", "generated_duplicate_fieldnames.stream")),
      ).rejects.toMatchObject({ name: "DuplicateColumnError" });
    });

    it("casts the decimals of a file to float64", async () => {
      const frame = await backend.from(read("arrow", "generated_decimal.stream"));
      const [name] = frame.columnNames;
      const floats = await frame.select(col(name).cast("float64")).collect();
      expect(floats.col(name).toValues()).toEqual(
        frame
          .col(name)
          .toValues()
          .map((text) => text && Number(text)),
      );
    });

    it("reads what pandas hands out", async () => {
      for (const { chunks, expected } of Object.values(
        JSON.parse(read("interchange", "pandas.json")),
      )) {
        const frame = await through(backend, { [INTERCHANGE]: () => pandasFrame(chunks) });
        const asListed = (name) => (value) =>
          value !== null && /int|datetime/.test(JSON.stringify(frame.schema[name]))
            ? String(value)
            : value;
        const received = Object.entries(frame.toColumns({ exact: true })).map(([name, values]) => [
          name,
          values.map(asListed(name)),
        ]);
        expect(received).toEqual(Object.entries(expected));
      }
    });
  },
);

it.each([reference, arquero, danfo, db, arrow, polars])(
  "$name reads a Flechette table",
  async (backend) => {
    const columns = {
      n: [-5, null, 7],
      prices: [[1.5, 2.25], null, []],
      tags: [[["a", "b"]], [], null],
    };
    const types = { prices: list(decimal(5, 2)), tags: map(utf8(), utf8()) };
    const frame = await through(backend, tableFromArrays(columns, { types }));
    expect(frame.toColumns()).toEqual({
      n: [-5, null, 7],
      prices: [["1.50", "2.25"], null, []],
      tags: [new Map([["a", "b"]]), new Map(), null],
    });
  },
);

it("reads a result of DuckDB's own Arrow JS, and gives it back in the installed one", async () => {
  const result = connection.query(
    "SELECT n, to_days(n::INTEGER) AS wait, [1.5, 2.25] AS prices, MAP {'at': TIMESTAMP '2020-01-02 10:30'} AS times FROM range(4, 6) AS numbers(n)",
  );
  const frame = arrow.fromNative(result).filter(col("n").eq(5));
  const rows = [
    {
      n: 5,
      wait: { months: 0, days: 5, nanoseconds: 0n },
      prices: ["1.50", "2.25"],
      times: new Map([["at", new Date("2020-01-02T10:30Z")]]),
    },
  ];
  expect((await frame.collect()).toRows()).toEqual(rows);
  expect((await db.fromNative(result).filter(col("n").eq(5)).collect()).toRows()).toEqual(rows);
  expect((await arrow.from(result.slice(1))).toRows()).toEqual(rows);
  expect((await arrow.from(arrowJs.tableToIPC(await frame.toNative()))).toRows()).toEqual(rows);
});
