/** DuckDB's types, literals and identifiers: the only places where a user's text becomes SQL. */
import type { RaisedError } from "@isoframe/sql/dialect";
import { castTo, column, constant, sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import { printerFor, type Syntax } from "@isoframe/sql/tree/print";
import type { ExactValue } from "@isoframe/standard/data/column-data";
import {
  type AnyStruct,
  type Dtype,
  dtypeName,
  type DtypeName,
} from "@isoframe/standard/dtypes/dtype";
import { show, ValueError } from "@isoframe/standard/basics/errors";
import { isList, isStruct } from "@isoframe/standard/dtypes/nested";

/**
 * A datetime or duration is its count of ticks. DuckDB's timestamps compute in microseconds whatever
 * their unit, and the zoned ones need the ICU extension, which would have to be downloaded.
 */
export const SQL_TYPES: Readonly<
  Record<Exclude<DtypeName, "unknown" | "list" | "struct">, string>
> = {
  bool: "BOOLEAN",
  int8: "TINYINT",
  int16: "SMALLINT",
  int32: "INTEGER",
  int64: "BIGINT",
  uint8: "UTINYINT",
  uint16: "USMALLINT",
  uint32: "UINTEGER",
  uint64: "UBIGINT",
  float32: "FLOAT",
  float64: "DOUBLE",
  string: "VARCHAR",
  date: "DATE",
  datetime: "BIGINT",
  duration: "BIGINT",
};

export const EPOCH = "DATE '1970-01-01'";
export const NAN = constant("'NaN'::DOUBLE");
export const INFINITY = constant("'Infinity'::DOUBLE");
export const RAISED_PREFIX = "isoframe ";

const LONE_SURROGATE = /\p{Surrogate}/u;
/** Days from 1970 to the first day of year 1, and to the last of year 9999. */
const ISO_DAYS = [-719_162, 2_932_896] as const;
/** The count that DuckDB takes for an infinite date. */
const INFINITE_DAY = 2 ** 31 - 1;

/**
 * The names of a struct's fields in the database: its own, unless one is no identifier, or two are
 * the same to DuckDB, or to Arrow JS, which drops a byte order mark.
 */
export function storedNames({ fields }: AnyStruct): string[] {
  const names = fields.map(({ name }) => name);
  const areUsable =
    names.every((name) => canName(name) && !name.startsWith("\ufeff")) &&
    new Set(names.map((name) => name.toLowerCase())).size === names.length;
  return areUsable ? names : names.map((_, at) => `#field${at + 1}`);
}

export function sqlType(dtype: Dtype): string {
  if (isList(dtype)) return `${sqlType(dtype.inner)}[]`;
  if (isStruct(dtype)) {
    const fields = storedNames(dtype).map(
      (name, at) => `${identifier(name)} ${sqlType(dtype.fields[at]!.dtype)}`,
    );
    return `STRUCT(${fields.join(", ")})`;
  }
  return SQL_TYPES[dtypeName(dtype) as keyof typeof SQL_TYPES];
}

export function cast(value: Sql, dtype: Dtype): Sql {
  return castTo(value, sqlType(dtype));
}

export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export const SYNTAX: Syntax = {
  identifier,
  fence: "OFFSET 0",
  evaluations: { once: "MATERIALIZED", each: "NOT MATERIALIZED" },
  semiJoins: { semi: "SEMI JOIN", anti: "ANTI JOIN" },
  lambdaHead: (parameters) => `lambda ${parameters.join(", ")}:`,
};

export const print = printerFor(SYNTAX);

/** The hidden column of a stored table that rises with each row, though not always by one. */
export const ROW_ID = column("rowid");

/** A column of the same name hides the row ids. */
export function hidesRowIds(name: string): boolean {
  return name.toLowerCase() === ROW_ID.name;
}

export function canName(name: string): boolean {
  return name !== "" && !name.includes("\0") && !LONE_SURROGATE.test(name);
}

/** Encoding such text as UTF-8 would change it without a word. */
export function requireWellFormed(value: string, column?: string): string {
  if (!LONE_SURROGATE.test(value)) return value;
  throw new ValueError(
    `the text ${show(value)}${column === undefined ? "" : ` in column ${show(column)}`} has a lone surrogate, which DuckDB cannot store.`,
    "Mend it first, for example with toWellFormed().",
  );
}

/** A NUL would end the statement, so it is spelled as a call. */
export function quoted(value: string): string {
  const parts = requireWellFormed(value)
    .split("\0")
    .map((part) => `'${part.replaceAll("'", "''")}'`);
  return parts.length === 1 ? parts[0]! : `concat_ws(chr(0), ${parts.join(", ")})`;
}

/** With an exponent, since DuckDB reads other fractions as decimals. */
function spellDouble(value: number): string {
  if (Object.is(value, -0)) return "'-0.0'::DOUBLE";
  if (!Number.isFinite(value)) return `'${value}'::DOUBLE`;
  return String(value).includes("e") ? String(value) : `${value}e0`;
}

function date(days: number): string {
  if (Math.abs(days) === INFINITE_DAY) return `DATE '${days < 0 ? "-" : ""}infinity'`;
  if (days < ISO_DAYS[0] || days > ISO_DAYS[1]) return `(${EPOCH} + (${days})::INTEGER)`;
  return `DATE '${new Date(days * 86_400_000).toISOString().slice(0, 10)}'`;
}

export function spellLiteral(value: ExactValue, dtype: Dtype): string {
  if (value === null) return `NULL::${sqlType(dtype)}`;
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value === "string") return quoted(value);
  if (dtype === "float64") return spellDouble(value as number);
  if (dtype === "float32") return `CAST(${spellDouble(value as number)} AS FLOAT)`;
  if (dtype === "date") return date(value as number);
  if (dtype === "int32" && value >= 0) return String(value);
  return `${value < 0 ? `(${value})` : value}::${sqlType(dtype)}`;
}

export const text = (value: string): Sql => constant(quoted(value));
export const double = (value: number): Sql => constant(spellDouble(value));
export const literal = (value: ExactValue, dtype: Dtype): Sql =>
  constant(spellLiteral(value, dtype));

export function describeSubject(subject: string): string {
  return subject === "" ? "a column" : `column ${show(subject)}`;
}

/** The driver finds the class of the error at the start of its message. */
export function raise(error: RaisedError, subject: string, value: Sql, problem: string): Sql {
  const start = text(`${RAISED_PREFIX}${error}: ${describeSubject(subject)} holds `);
  return sql`error(concat(${start}, left(CAST(${value} AS VARCHAR), 80), ${text(`, ${problem}.`)}))`;
}

export function fail(error: RaisedError, message: string): Sql {
  return sql`error(${text(`${RAISED_PREFIX}${error}: ${message}`)})`;
}

/** Rounds a double, giving an infinity where a cast would fail. `value` appears twice. */
export function roundedToFloat32(value: Sql): Sql {
  return sql`coalesce(TRY_CAST(${value} AS FLOAT), CAST(${value} * ${INFINITY} AS FLOAT))`;
}

/** What DuckDB's message says when a value does not fit the dtype. */
export function rangeClue(dtype: Dtype): string {
  return dtype === "float32" ? "type FLOAT" : `type ${dtypeName(dtype).toUpperCase()}`;
}
