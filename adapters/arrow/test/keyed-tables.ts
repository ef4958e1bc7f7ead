/** Tables with a column of row numbers, by which a test moves the rows of the others. */
import { createRequire } from "node:module";
import { col } from "@isoframe/standard";
import { arrow } from "../src/index.ts";

export const require = createRequire(import.meta.url);
/** The copy of Arrow JS that DuckDB brings. */
export const older = createRequire(require.resolve("@duckdb/duckdb-wasm"))("apache-arrow");
export const keys = (length) => Int32Array.from({ length }, (_, row) => row);
export const afterFirst = (table) => arrow.fromNative(table).filter(col("key").gt(0));
export const valuesOf = async (frame) => (await frame.collect()).toColumns({ exact: true });
