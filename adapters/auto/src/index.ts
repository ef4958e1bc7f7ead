import { reference } from "@isoframe/reference";
import type { Backend, DataFrame } from "@isoframe/standard";
import { isPlainObject } from "@isoframe/standard/api/arguments";
import { relationOf } from "@isoframe/standard/api/internal";
import type { SchemaOption } from "@isoframe/standard/backend/backend";
import { declaredFields } from "@isoframe/standard/backend/constructors";
import { withDeclaredDtypes } from "@isoframe/standard/backend/declared-dtypes";
import { show, ValueError } from "@isoframe/standard/errors";
import { isArrowTable } from "@isoframe/standard/interchange/arrow-table";
import { isProducer } from "@isoframe/standard/interchange/consumer";
import { loadAdapter } from "./load-adapter.ts";

function hasMethods(value: unknown, ...names: string[]): boolean {
  return names.every(
    (name) => typeof (value as Record<string, unknown> | null | undefined)?.[name] === "function",
  );
}

/** Libraries are told apart by shape, so that none has to be loaded to rule it out. */
async function backendFor(value: unknown): Promise<Backend | undefined> {
  if (hasMethods(value, "rollup", "reify"))
    return (await loadAdapter("arquero", import("@isoframe/arquero"))).arquero;
  if (hasMethods(value, "groupby", "iloc"))
    return (await loadAdapter("danfojs", import("@isoframe/danfo"))).danfo;
  if (hasMethods(value, "withColumns", "joinAsof"))
    return (await loadAdapter("nodejs-polars", import("@isoframe/polars"))).polars;
  if (isArrowTable(value))
    return (await loadAdapter("apache-arrow", import("@isoframe/arrow"))).arrow;
  return undefined;
}

/**
 * A frame on the backend of whichever library made `value`: Arquero, Danfo.js, Polars or Arrow, which
 * is also what DuckDB returns. An array of rows, an object of columns, an interchange producer and
 * IPC bytes go to the reference, and a frame stays on its backend. Loads only the adapter it needs.
 */
export async function fromNative(value: unknown, options?: SchemaOption): Promise<DataFrame> {
  const withDeclared = (frame: DataFrame): DataFrame =>
    withDeclaredDtypes(frame, declaredFields("fromNative", options));
  if (relationOf(value) !== undefined) return withDeclared(value as DataFrame);
  const backend = await backendFor(value);
  if (backend !== undefined) return backend.fromNative(value as never, options);
  if (isProducer(value) || value instanceof Uint8Array || value instanceof ArrayBuffer)
    return withDeclared(await reference.from(value));
  if (Array.isArray(value)) return reference.fromRows(value as object[], options);
  if (isPlainObject(value) || value instanceof Map)
    return reference.fromColumns(value as Map<string, unknown[]>, options);
  throw new ValueError(
    `fromNative does not recognise ${value instanceof Promise ? "a promise" : show(value)} as a table.`,
    hasMethods(value, "insertArrowTable")
      ? 'For a DuckDB connection, use (await duckdb(connection)).table(name) from "isoframe/duckdb".'
      : "It takes a table of Arquero, Danfo.js, Polars or Arrow, an interchange producer, IPC bytes, an array of rows or an object of columns.",
  );
}
