/** What `toIPC` writes of Arrow's own files, as readers that share nothing with it see that. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromIPC, toIPC } from "@isoframe/arrow";
import * as flechette from "@uwdata/flechette";
import * as arrowJs from "apache-arrow";
import pl from "nodejs-polars";
import { describe, expect, it } from "vitest";
import { connect } from "./duckdb-connection.ts";

const FOLDER = process.env.ISOFRAME_DATA && join(process.env.ISOFRAME_DATA, "arrow");
const NAMES = (FOLDER ? readdirSync(FOLDER) : []).filter(
  (name) => name.endsWith(".arrow_file") && !/duplicate/.test(name),
);

const text = (value) =>
  JSON.stringify(value, (_, part) => {
    if (ArrayBuffer.isView(part)) return [...part];
    return typeof part === "bigint" || typeof part === "number" ? String(part) : part;
  });

let connection;

async function readByDuckDb(stream) {
  connection ??= await connect();
  connection.query("DROP TABLE IF EXISTS written");
  connection.insertArrowFromIPCStream(stream, { name: "written" });
  return connection.query("SELECT CAST(written AS VARCHAR) FROM written").toArray().map(text);
}

function readByFlechette(bytes) {
  const options = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
  return flechette.tableFromIPC(bytes, options).toArray().map(text);
}

/** The files that a reader cannot read as Arrow itself wrote them. */
const BEYOND = { Polars: /custom_metadata|union/, DuckDB: /datetime|duration|union/ };

/** Each gives one text for each row. */
const READERS = {
  Flechette: ({ file }) => readByFlechette(file),
  "Arrow JS": ({ file }) => arrowJs.tableFromIPC(file).toArray().map(text),
  // Polars has no JS values for bytes or decimals, so it tells what it has read by writing it.
  Polars: ({ file }) => readByFlechette(new Uint8Array(pl.readIPC(Buffer.from(file)).writeIPC())),
  DuckDB: ({ stream }) => readByDuckDb(stream),
};

describe.skipIf(FOLDER === undefined).each(Object.keys(READERS))("%s", (reader) => {
  it.each(NAMES.filter((name) => !BEYOND[reader]?.test(name)))(
    "reads the same from %s once it has been written again",
    async (name) => {
      const file = readFileSync(join(FOLDER, name));
      const stream = readFileSync(join(FOLDER, name.replace("arrow_file", "stream")));
      const original = await READERS[reader]({
        file: new Uint8Array(file),
        stream: new Uint8Array(stream),
      });
      const frame = fromIPC(file);
      for (const [result, rows] of [
        [frame, original],
        [await frame.sliceRows(1).collect(), original.slice(1)],
      ]) {
        const written = { file: toIPC(result, { format: "file" }), stream: toIPC(result) };
        expect(await READERS[reader](written)).toEqual(rows);
      }
    },
  );
});
