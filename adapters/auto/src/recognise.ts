/** Tells kinds of table apart by their shape, so that no library has to be loaded to rule it out. */
import { isPlainObject } from "@isoframe/standard/basics/arguments";
import { isArrayOfValues } from "@isoframe/standard/api/recipes/inputs";
import { operandState } from "@isoframe/standard/api/recipes/internal";
import { show, ValueError } from "@isoframe/standard/basics/errors";
import { isArrowTable, isFlechetteTable } from "@isoframe/standard/interchange/arrow/shapes";
import { INTERCHANGE } from "@isoframe/standard/interchange/protocol";

export type LibraryKind = "arquero" | "danfo" | "polars" | "arrow";

/** "plain" is what the reference takes. With "columns", some of the values are isoframe's `Column`s. */
export type TableKind = LibraryKind | "producer" | "ipc" | "plain" | "columns";

function hasMethods(value: object, ...names: PropertyKey[]): boolean {
  return names.every((name) => typeof Reflect.get(value, name) === "function");
}

/** A Danfo.js frame has a property for each column, which may hide any of its methods. */
function isDanfo(value: object): boolean {
  const { $isSeries, $data, $columns } = value as Record<string, unknown>;
  return typeof $isSeries === "boolean" && Array.isArray($data) && Array.isArray($columns);
}

function isColumnData(value: object): boolean {
  const { fields, columns, length } = value as Record<string, unknown>;
  return Array.isArray(fields) && Array.isArray(columns) && typeof length === "number";
}

const isColumn = (values: unknown): boolean => operandState(values)?.kind === "column";

function entriesIfKeyed(value: unknown): [unknown, unknown][] | undefined {
  if (value instanceof Map) return [...value];
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

function kindOfObject(value: object): TableKind | undefined {
  if (hasMethods(value, "rollup", "reify", "columnNames", "totalRows")) return "arquero";
  if (hasMethods(value, "withColumns", "joinAsof", "groupBy")) return "polars";
  if (isDanfo(value)) return "danfo";
  if (isArrowTable(value) || isFlechetteTable(value)) return "arrow";
  if (hasMethods(value, INTERCHANGE)) return "producer";
  if (value instanceof Uint8Array || value instanceof ArrayBuffer) return "ipc";
  if (Array.isArray(value) || isColumnData(value)) return "plain";
  const columns = entriesIfKeyed(value)?.map(([, values]) => values);
  if (!columns?.every((values) => isArrayOfValues(values) || isColumn(values))) return undefined;
  return columns.some(isColumn) ? "columns" : "plain";
}

function nameOf(value: unknown): string {
  if (value instanceof Promise) return "a promise";
  if (typeof value !== "object" || value === null) return show(value);
  const odd = entriesIfKeyed(value)?.find(([, values]) => !isArrayOfValues(values));
  if (odd !== undefined) return `an object whose ${show(odd[0])} is not an array`;
  const name: unknown = value.constructor?.name;
  return typeof name === "string" && name !== "" ? `an instance of ${name}` : show(value);
}

function remedyFor(value: unknown): string {
  const kinds =
    "It takes a table of Arquero, Danfo.js, Polars, Arrow or Flechette, an interchange producer, IPC bytes, an array of rows or an object of columns.";
  if (typeof value !== "object" || value === null) return kinds;
  if (value instanceof Promise) return `Put await before it. ${kinds}`;
  return hasMethods(value, "insertArrowTable")
    ? 'For a DuckDB connection, use await (await duckdb(connection)).table(name) from "isoframe/duckdb".'
    : kinds;
}

export function recognise(value: unknown): TableKind {
  const kind = typeof value === "object" && value !== null ? kindOfObject(value) : undefined;
  if (kind !== undefined) return kind;
  throw new ValueError(
    `fromNative does not recognise ${nameOf(value)} as a table.`,
    remedyFor(value),
  );
}
