export type { DuckDBConnection } from "./driver/connection.ts";
export { duckdb, type DuckDBBackend, type DuckDBResult } from "./duckdb.ts";
