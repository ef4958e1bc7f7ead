/** Databases as users open them, with no way to the network. */
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";

const require = createRequire(import.meta.url);
const distribution = (file) => require.resolve(`@duckdb/duckdb-wasm/dist/${file}`);
const OFFLINE = "SET autoload_known_extensions = false; SET enable_external_access = false";

export async function blockingDatabase(config = {}) {
  const { createDuckDB, VoidLogger, NODE_RUNTIME } = require("@duckdb/duckdb-wasm/blocking");
  const build = { mainModule: distribution("duckdb-eh.wasm") };
  const database = await createDuckDB({ mvp: build, eh: build }, new VoidLogger(), NODE_RUNTIME);
  await database.instantiate();
  const reopen = (options) => {
    database.open(options);
    const connection = database.connect();
    connection.query(OFFLINE);
    return connection;
  };
  return { connection: reopen(config), reopen };
}

/** Node has no Web Worker, so a thread stands in for one on both sides. */
export async function asyncDatabase() {
  const { AsyncDuckDB, VoidLogger } = require("@duckdb/duckdb-wasm");
  const thread = new Worker(
    `const { parentPort, workerData } = require("node:worker_threads");
     globalThis.postMessage = (message, transfer) => parentPort.postMessage(message, transfer);
     require(workerData);
     parentPort.on("message", (data) => globalThis.onmessage({ data }));`,
    { eval: true, workerData: distribution("duckdb-node-eh.worker.cjs") },
  );
  const database = new AsyncDuckDB(new VoidLogger(), {
    addEventListener: (type, listener) => thread.on(type, (data) => listener({ data })),
    postMessage: (message, transfer) => thread.postMessage(message, transfer),
    terminate: () => thread.terminate(),
  });
  await database.instantiate(distribution("duckdb-eh.wasm"));
  const connection = await database.connect();
  await connection.query(OFFLINE);
  return { connection, terminate: () => database.terminate() };
}

/** The same connection, and the statements that go through it, but for those that ask about its state. */
export function spyOn(connection) {
  const statements = [];
  return {
    statements,
    query(sql) {
      if (!/^SELECT CAST\((current_setting|txid_current)/.test(sql)) statements.push(sql);
      return connection.query(sql);
    },
    insertArrowFromIPCStream: (bytes, options) =>
      connection.insertArrowFromIPCStream(bytes, options),
  };
}

export async function tableNames(connection) {
  const found = await connection.query("SELECT table_name FROM duckdb_tables() ORDER BY 1");
  return [...found.getChildAt(0)];
}

export async function columnsOf(frame, options) {
  return (await frame.collect()).toColumns(options);
}

export const upTo = (count) => Array.from({ length: count }, (_, at) => at);
