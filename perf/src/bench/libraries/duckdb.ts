/** Hand-written SQL, on a blocking connection to DuckDB-Wasm. */
import * as arrow from "@uwdata/flechette";
import { LINES_PER_SCALE } from "../../tpch/schema.ts";
import { SQL } from "../../tpch/sql.ts";
import { SOUGHT_WORD, TOP_COUNT, WINDOW_SIZE } from "../ops/inputs.ts";
import type { OperationName } from "../ops/operations.ts";
import { type BenchTable, type Columns, columnsOf, mapValues, rowsOf } from "../../cases/table.ts";
import type { HandWritten, Library } from "./library.ts";

interface ArrowResult {
  readonly schema: { readonly fields: readonly { readonly name: string; readonly type: object }[] };
  getChild(name: string): Iterable<unknown> & { nullCount: number; toArray(): ArrayLike<unknown> };
}

export interface Connection {
  query(sql: string): ArrowResult;
  insertArrowFromIPCStream(bytes: Uint8Array, options: { name: string }): void;
}

const groupBy = (keys: string): string =>
  `SELECT ${keys}, avg(x) AS mean, count(*) AS size FROM facts GROUP BY ALL`;

/** A partitioned window gives its rows in any order, so those queries put them back in theirs. */
const OPERATIONS: Record<OperationName, string> = {
  "filter/float": "SELECT * FROM facts WHERE x < 0.5",
  "filter/string": `SELECT * FROM facts WHERE word = '${SOUGHT_WORD}'`,
  "arithmetic/float": "SELECT x * y + x / 2 AS z FROM facts",
  "arithmetic/integer": "SELECT many * 3 + few AS z FROM facts",
  "reduce/summary": "SELECT sum(x) AS sum, avg(x) AS mean, min(x) AS min, max(x) AS max FROM facts",
  "reduce/deviation": "SELECT stddev(x) AS std FROM facts",
  "reduce/filtered-product": "SELECT sum(x * y) AS sum FROM facts WHERE x < 0.5",
  "group-by/few-keys": groupBy("few"),
  "group-by/many-keys": groupBy("many"),
  "group-by/string-keys": groupBy("word"),
  "group-by/two-keys": groupBy("few, word"),
  "sort/float": "SELECT * FROM facts ORDER BY x",
  "sort/string-and-float": "SELECT * FROM facts ORDER BY word, x",
  "top-k/float": `SELECT * FROM facts ORDER BY x DESC LIMIT ${TOP_COUNT}`,
  "join/inner-small": "SELECT * FROM facts JOIN lookup USING (code)",
  "join/left-large": "SELECT * FROM facts LEFT JOIN lookup USING (many)",
  "window/group-mean": "SELECT x / avg(x) OVER (PARTITION BY few) AS z FROM facts ORDER BY rowid",
  "window/group-rank":
    "SELECT rank() OVER (PARTITION BY few ORDER BY x) AS z FROM facts ORDER BY rowid",
  "window/cumulative-sum":
    "SELECT CASE WHEN x IS NOT NULL THEN sum(x) OVER (ROWS UNBOUNDED PRECEDING) END AS z FROM facts",
  "window/rolling-mean": `SELECT avg(x) OVER (ROWS ${WINDOW_SIZE - 1} PRECEDING) AS z FROM facts`,
};

/** Day numbers go in as integers, and become dates in the database. */
const TYPES = { int32: arrow.int32, date: arrow.int32, float64: arrow.float64, string: arrow.utf8 };

const arrowType = (dtype: unknown): arrow.DataType => TYPES[dtype as keyof typeof TYPES]();

/** Arrow's `toArray` is the fast way, but turns a null into 0 and leaves a date as it is stored. */
function read(result: ArrowResult): Columns {
  const columns = result.schema.fields.map(({ name, type }) => {
    const vector = result.getChild(name);
    if (String(type).startsWith("Date"))
      return [name, Array.from(vector, (instant) => new Date(instant as number))];
    return [name, Array.from(vector.nullCount > 0 ? vector : vector.toArray())];
  });
  return Object.fromEntries(columns) as Columns;
}

/** Tables are stored under their names, which the queries use. */
export function libraryOn(connection: Connection): Library<string, ArrowResult> {
  const unload = (name: string): void => void connection.query(`DROP TABLE ${name}`);
  const all = (name: string): ArrowResult => connection.query(`SELECT * FROM ${name}`);

  function load({ columns, schema }: BenchTable, name: string): string {
    const table = arrow.tableFromArrays(columns as never, { types: mapValues(schema, arrowType) });
    connection.insertArrowFromIPCStream(arrow.tableToIPC(table, { format: "stream" })!, { name });
    for (const column of Object.keys(schema).filter((each) => schema[each] === "date"))
      connection.query(
        `ALTER TABLE ${name} ALTER ${column} TYPE DATE USING DATE 'epoch' + ${column}`,
      );
    return name;
  }

  function fromColumns(table: BenchTable): ArrowResult {
    const result = all(load(table, "converted"));
    unload("converted");
    return result;
  }

  return {
    hasDates: true,
    load,
    unload,
    read,
    code: {
      ...mapValues(OPERATIONS, (sql) => () => connection.query(sql)),
      ...mapValues(
        SQL,
        (sql): HandWritten<string, ArrowResult> =>
          (_, { rows }) =>
            connection.query(sql(rows / LINES_PER_SCALE)),
      ),
    },
    conversions: {
      fromRows: (rows, schema) => fromColumns({ schema, columns: columnsOf(rows) }),
      fromColumns,
      toRows: (name) => rowsOf(read(all(name))),
      toColumns: (name) => read(all(name)),
    },
  };
}
