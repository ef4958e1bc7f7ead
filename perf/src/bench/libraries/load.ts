import type { ColumnData, TableData } from "@isoframe/standard/data/column-data";
import type { Connection } from "./duckdb.ts";
import type { Library } from "./library.ts";
import { loops } from "./loops.ts";

/** Imports only the library that is asked for. DuckDB needs the connection that its adapter has. */
export async function loadLibrary(
  name: string,
  connection?: unknown,
): Promise<Library | undefined> {
  const loaders: Record<string, () => Promise<object>> = {
    arquero: async () => (await import("./arquero.ts")).library,
    danfo: async () => (await import("./danfo.ts")).library,
    duckdb: async () => (await import("./duckdb.ts")).libraryOn(connection as Connection),
    polars: async () => (await import("./polars.ts")).library,
    loops: async () => loops,
  };
  return (await loaders[name]?.()) as Library | undefined;
}

/** Reads every array, since a column of the reference engine may gather its rows only then. */
function touch({ values, validity, children = [] }: ColumnData): number {
  return children.reduce(
    (sum, child) => sum + touch(child),
    values.length + (validity?.length ?? 0),
  );
}

export function forceReferenceTable(table: unknown): unknown {
  (table as TableData).columns.forEach(touch);
  return table;
}
