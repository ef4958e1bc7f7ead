import { runSuite } from "isoframe/conformance";

async function duckdbInWorker() {
  const [{ duckdb }, { AsyncDuckDB, VoidLogger }, { default: worker }, { default: module }] =
    await Promise.all([
      import("isoframe/duckdb"),
      import("@duckdb/duckdb-wasm"),
      import("@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url"),
      import("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url"),
    ]);
  const database = new AsyncDuckDB(new VoidLogger(), new Worker(worker));
  await database.instantiate(module);
  return duckdb(await database.connect());
}

const BACKENDS = {
  reference: async () => (await import("isoframe/reference")).reference,
  arquero: async () => (await import("isoframe/arquero")).arquero,
  danfo: async () => (await import("isoframe/danfo")).danfo,
  arrow: async () => (await import("isoframe/arrow")).arrow,
  duckdb: duckdbInWorker,
};

function mayGenerateCode() {
  try {
    return new Function("return true")();
  } catch {
    return false;
  }
}

async function judge(query) {
  const [{ results }] = (
    await runSuite(BACKENDS[query.get("backend")], { runs: Number(query.get("runs")) })
  ).runs;
  return {
    total: results.length,
    failures: results.filter(({ status }) => status !== "pass"),
    mayGenerateCode: mayGenerateCode(),
  };
}

globalThis.verdict = judge(new URLSearchParams(location.search));
