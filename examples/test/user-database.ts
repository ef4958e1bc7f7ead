import { createRequire } from "node:module";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import { duckdb } from "isoframe/duckdb";

const require = createRequire(import.meta.url);
const wasm = require("@duckdb/duckdb-wasm/blocking");

/** Puts the rows in a table of a user's own database, and gives `use` a frame on that table. */
export async function withUserDatabase(rows, use) {
  const bundle = (name) => ({
    mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${name}.wasm`),
  });
  const database = await wasm.createDuckDB(
    { mvp: bundle("mvp"), eh: bundle("eh") },
    new wasm.VoidLogger(),
    wasm.NODE_RUNTIME,
  );
  await database.instantiate();
  const connection = database.connect();
  const columns = Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]);
  connection.insertArrowFromIPCStream(tableToIPC(tableFromArrays(Object.fromEntries(columns))), {
    name: "data",
  });
  const db = await duckdb(connection);
  try {
    return await use(await db.table("data"));
  } finally {
    await db.close();
    connection.close();
  }
}
