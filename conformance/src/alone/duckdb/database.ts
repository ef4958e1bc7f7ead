/** The database that every script starts, as text and as the one that the runner keeps. */
import type { Importer } from "../phrasebook.ts";

const BUNDLE = "@duckdb/duckdb-wasm/blocking";
const MODULE = "@duckdb/duckdb-wasm/dist/duckdb-eh.wasm";

/** DuckDB fetches some extensions even with autoloading off, and waits for ever if it cannot. */
const OFFLINE = "SET autoload_known_extensions = false; SET enable_external_access = false";

/** After such an error DuckDB refuses every query. */
const INVALIDATES = /^(?:FATAL|INTERNAL) Error/;

export const OPENING = `import { createDuckDB, NODE_RUNTIME, VoidLogger } from "${BUNDLE}";

const mainModule = new URL(import.meta.resolve("${MODULE}"));
const db = await createDuckDB({ eh: { mainModule } }, new VoidLogger(), NODE_RUNTIME);
await db.instantiate();
const connection = db.connect();
connection.query("${OFFLINE}");`;

interface Connection {
  query(sql: string): unknown;
}

interface Database {
  instantiate(): Promise<unknown>;
  open(config: object): void;
  connect(): Connection;
}

interface Bundle {
  createDuckDB(bundles: object, logger: object, runtime: object): Promise<Database>;
  readonly VoidLogger: new () => object;
  readonly NODE_RUNTIME: object;
}

interface Modules {
  createRequire(from: string): { (name: string): unknown; resolve(name: string): string };
}

function connect(database: Database): Connection {
  database.open({});
  const connection = database.connect();
  connection.query(OFFLINE);
  return connection;
}

/** The library is required, as the adapter requires it, so both get the copy that is under test. */
export async function open(importer: Importer): Promise<{ connection: Connection }> {
  const modules = (await importer("node:module")) as Modules;
  const require = modules.createRequire(import.meta.url);
  const bundle = require(BUNDLE) as Bundle;
  const builds = { eh: { mainModule: require.resolve(MODULE) } };
  const database = await bundle.createDuckDB(builds, new bundle.VoidLogger(), bundle.NODE_RUNTIME);
  await database.instantiate();
  let current = connect(database);
  const query = (sql: string): unknown => {
    try {
      return current.query(sql);
    } catch (error) {
      if (error instanceof Error && INVALIDATES.test(error.message)) current = connect(database);
      throw error;
    }
  };
  return { connection: { query } };
}
