import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";

export const SUPPORTED: SupportedVersions = {
  library: "@duckdb/duckdb-wasm",
  oldest: "1.31.0",
  advised: "1.32.0",
};

/** The DuckDB within the oldest package. A connection tells only this version. */
export const OLDEST_DUCKDB = "1.4.0";
