/** DuckDB-Wasm's connections by their shape, so that neither its types nor Arrow's are needed. */
import type { Awaitable } from "@isoframe/standard/contract/contract";

/** A blocking or an async connection of `@duckdb/duckdb-wasm`. */
export interface DuckDBConnection {
  query(text: string): unknown;
  insertArrowFromIPCStream(
    buffer: Uint8Array,
    options: { name: string; create?: boolean },
  ): Awaitable<void>;
}

export function isConnection(value: unknown): value is DuckDBConnection {
  const { query, insertArrowFromIPCStream } = (value ?? {}) as Record<string, unknown>;
  return typeof query === "function" && typeof insertArrowFromIPCStream === "function";
}
