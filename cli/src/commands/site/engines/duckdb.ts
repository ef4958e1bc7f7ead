import { AsyncDuckDB, VoidLogger } from "@duckdb/duckdb-wasm";
import { duckdb } from "@isoframe/duckdb";
import { answerWith } from "./answer.ts";

/** Left to itself, DuckDB fetches an extension from its makers' host when a query needs one. */
const OFFLINE = `
  SET autoinstall_known_extensions = false;
  SET autoload_known_extensions = false;
  SET enable_external_access = false`;

answerWith(async () => {
  const beside = (file: string): string => new URL(file, location.href).href;
  const worker = new Worker(beside("duckdb-browser-eh.worker.js"));
  const database = new AsyncDuckDB(new VoidLogger(), worker);
  await database.instantiate(beside("duckdb-eh.wasm"));
  const connection = await database.connect();
  await connection.query(OFFLINE);
  return duckdb(connection);
});
