/** DuckDB's types, and literals that have exactly the type and the value that a case gives. */
import type { Dtype } from "@isoframe/standard";
import { type NestedValue, range, rowCount, type Table } from "../../case/case.ts";
import {
  isDatetime,
  isDuration,
  isFloat,
  isListDtype,
  isStructDtype,
  isTemporal,
  kindOf,
  unitOf,
  zoneOf,
} from "../../oracle/values/dtypes.ts";
import { absent, entryFor, notCompared } from "../phrasebook.ts";
import { limitOn } from "./ranges.ts";
import { identifier, identifiers, quoted, text } from "./syntax.ts";
import { dateText, timestampText } from "./times.ts";

const TYPES: Readonly<Record<string, string>> = {
  ...{ int8: "TINYINT", int16: "SMALLINT", int32: "INTEGER", int64: "BIGINT" },
  ...{ uint8: "UTINYINT", uint16: "USMALLINT", uint32: "UINTEGER", uint64: "UBIGINT" },
  ...{ float32: "FLOAT", float64: "DOUBLE", bool: "BOOLEAN", string: "VARCHAR" },
  ...{ date: "DATE", duration: "INTERVAL" },
};
const TIMESTAMPS = { ms: "TIMESTAMP_MS", us: "TIMESTAMP", ns: "TIMESTAMP_NS" } as const;

const LARGEST_INTEGER = 2 ** 31 - 1;
const LONGEST_LINE = 80;

/** For an operation that may read a zone. To any other, a zoned time goes as its instant in UTC. */
export function requireNoZone(dtype: Dtype): void {
  if ((zoneOf(dtype) ?? "UTC") !== "UTC")
    notCompared("times in a zone, for which DuckDB downloads its ICU extension");
}

function leafType(dtype: Dtype): string {
  return isDatetime(dtype) ? TIMESTAMPS[unitOf(dtype)] : entryFor(TYPES, kindOf(dtype));
}

export function typeOf(dtype: Dtype, ofLeaf = leafType): string {
  if (isListDtype(dtype)) return `${typeOf(dtype.inner, ofLeaf)}[]`;
  if (!isStructDtype(dtype)) return ofLeaf(dtype);
  const fields = dtype.fields.map(
    (each) => `${identifier(each.name)} ${typeOf(each.dtype, ofLeaf)}`,
  );
  return `STRUCT(${fields.join(", ")})`;
}

function shortestFloat32(value: number): number {
  const candidates = range(9).map((at) => Number(value.toPrecision(at + 1)));
  return candidates.find((each) => Math.fround(each) === Math.fround(value)) ?? value;
}

/** A number with a point is a DECIMAL, which has no -0 and may round twice, so most go as text. */
function float(value: number, dtype: Dtype): string {
  if (Object.is(value, -0)) return "'-0.0'";
  const digits = String(dtype === "float32" ? shortestFloat32(value) : value);
  if (!/^-?\d{1,6}(\.(5|25|75))?$/.test(digits)) return quoted(digits);
  return value < 0 ? `(${digits})` : digits;
}

function interval(ticks: bigint, dtype: Dtype): string {
  const unit = unitOf(dtype);
  const count = unit === "ns" ? ticks / 1000n : ticks;
  return `'${count} ${unit === "ms" ? "milliseconds" : "microseconds"}'`;
}

/** What gives the value when it is cast to its type. */
function uncast(value: NonNullable<NestedValue>, dtype: Dtype): string {
  if (isListDtype(dtype))
    return `[${(value as NestedValue[]).map((item) => literal(item, dtype.inner)).join(", ")}]`;
  if (isStructDtype(dtype)) {
    const fields = value as Readonly<Record<string, NestedValue>>;
    return structOf(
      dtype.fields.map((each) => [each.name, literal(fields[each.name] ?? null, each.dtype)]),
    );
  }
  if (typeof value === "string") return text(value);
  if (typeof value === "boolean") return String(value);
  const count = value as number | bigint;
  if (isFloat(dtype)) return float(Number(count), dtype);
  const limit = isTemporal(dtype) ? limitOn(count, dtype) : undefined;
  if (limit !== undefined) absent(limit);
  if (dtype === "date") return quoted(dateText(Number(count)));
  if (isDatetime(dtype)) return quoted(timestampText(BigInt(count), dtype));
  if (isDuration(dtype)) return interval(BigInt(count), dtype);
  return count < 0 ? `(${BigInt(count)})` : String(BigInt(count));
}

export function structOf(fields: readonly (readonly [name: string, sql: string])[]): string {
  return `{${fields.map(([name, sql]) => `${quoted(name)}: ${sql}`).join(", ")}}`;
}

export function literal(value: NestedValue, dtype: Dtype): string {
  const type = typeOf(dtype);
  if (value === null) return `NULL::${type}`;
  if (dtype === "int32" && Math.abs(Number(value)) <= LARGEST_INTEGER) return String(Number(value));
  const isTyped = isListDtype(dtype)
    ? (value as NestedValue[]).length > 0
    : isStructDtype(dtype) || dtype === "string" || dtype === "bool";
  return isTyped ? uncast(value, dtype) : `${uncast(value, dtype)}::${type}`;
}

/** The lines of a common table expression. Its rows reach an operator as a column, unfolded. */
export function tableDefinition(name: string, table: Table): string[] {
  if (table.length === 0) absent("DuckDB has no tables without columns.");
  const head = `${name}(${identifiers(table.map((column) => column.name))}) AS (VALUES`;
  const rowAt = (row: number): string =>
    `(${table.map(({ dtype, values }) => literal(values[row] ?? null, dtype)).join(", ")})`;
  if (rowCount(table) === 0) return [`${head} ${rowAt(0)} LIMIT 0)`];
  const lines: string[] = [];
  for (const row of range(rowCount(table)).map(rowAt)) {
    if (lines.length > 0 && lines.at(-1)!.length + row.length < LONGEST_LINE)
      lines.push(`${lines.pop()!} ${row},`);
    else lines.push(`${row},`);
  }
  lines.push(lines.pop()!.slice(0, -1));
  return lines.length === 1
    ? [`${head} ${lines[0]!})`]
    : [head, ...lines.map((line) => `  ${line}`), ")"];
}
