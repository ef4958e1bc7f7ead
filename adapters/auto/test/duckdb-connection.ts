import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A connection to a new database, made as a user of DuckDB-Wasm makes one. */
export async function connect() {
  const require = createRequire(import.meta.url);
  const duckdb = require("@duckdb/duckdb-wasm/blocking");
  const mainModule = join(dirname(require.resolve("@duckdb/duckdb-wasm")), "duckdb-eh.wasm");
  const bundles = { mvp: { mainModule }, eh: { mainModule } };
  const database = await duckdb.createDuckDB(bundles, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
  return (await database.instantiate()).connect();
}
