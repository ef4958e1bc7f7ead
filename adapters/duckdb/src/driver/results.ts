/** Reading the Arrow table that a query gives as the standard's columns. */
import { castTo } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import {
  type ColumnData,
  type Field,
  packColumn,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { wholeOrigin, withOrigin } from "@isoframe/standard/data/origin";
import {
  type Dtype,
  dtypeName,
  formatDtype,
  isBigintBacked,
} from "@isoframe/standard/dtypes/dtype";
import { DTypeError, show } from "@isoframe/standard/basics/errors";
import { type ArrowTable, ArrowTypeId } from "@isoframe/standard/interchange/arrow/shapes";
import { ofArrow, sourceColumns } from "@isoframe/standard/interchange/arrow/source";
import { tableFromArrow } from "@isoframe/standard/interchange/tables/arrow-table";
import { typeName } from "@isoframe/standard/interchange/arrow/types";
import { arrowValueReader } from "@isoframe/standard/interchange/arrow/values";
import { innerDtypes } from "@isoframe/standard/dtypes/nested";
import { mapLeaves } from "../dialect/nested-syntax.ts";
import { cast, EPOCH } from "../dialect/syntax.ts";
import { isTextual, textOf } from "./native-types.ts";
import { hasTuples, parseType, writeType } from "./type-names.ts";

/** What the options that a database was opened with do to its results. */
export interface Transfer {
  /** `castBigIntToDouble`. */
  readonly roundsBigints: boolean;
  /** `castDecimalToDouble`. */
  readonly roundsDecimals: boolean;
  /** `castTimestampToDate`. */
  readonly roundsTimestamps: boolean;
}

/** With the probe's first columns, a type for each class of Arrow JS that DuckDB can give. */
const OTHER_TYPES = [
  "INTEGER",
  "DOUBLE",
  "BOOLEAN",
  "BLOB",
  "DATE",
  "TIME",
  "INTERVAL",
  "UHUGEINT",
  "INTEGER[]",
  "INTEGER[1]",
  "MAP(INTEGER, INTEGER)",
  "UNION(a INTEGER)",
  "ENUM('a')",
];

/** The query whose result `transferOf` and `copyOf` read. */
export const TRANSFER_PROBE = `SELECT version() AS version, 1::BIGINT AS a, 1::DECIMAL AS b, ${EPOCH}::TIMESTAMP AS c, ${OTHER_TYPES.map((type, at) => `NULL::${type} AS t${at}`).join(", ")}`;

export function transferOf(probe: ArrowTable): Transfer {
  const [, bigint, decimal, timestamp] = probe.schema.fields.map(({ type }) => type.typeId);
  return {
    roundsBigints: bigint !== ArrowTypeId.Int,
    roundsDecimals: decimal !== ArrowTypeId.Decimal,
    roundsTimestamps: timestamp !== ArrowTypeId.Timestamp,
  };
}

/** Leaves that the options of a database round. */
const ROUNDED = {
  roundsBigints: /^U?BIGINT$/,
  roundsDecimals: /^DECIMAL\(/,
  roundsTimestamps: /^TIMESTAMP/,
} as const satisfies Record<keyof Transfer, RegExp>;

const MAX_DECIMAL_DIGITS = 38;

/** The text of a decimal that is all fraction has no leading zero. */
function withWholeDigit(leaf: string): string {
  const scale = Number(/^DECIMAL\((\d+),\1\)$/.exec(leaf)?.[1]);
  return scale < MAX_DECIMAL_DIGITS ? `DECIMAL(${scale + 1},${scale})` : leaf;
}

/** The form in which a column that has no dtype reaches JS whole: with text for what would not. */
export function readableAs(value: Sql, name: string, transfer: Transfer): Sql {
  if (isTextual(name)) return textOf(value, name);
  const options = Object.keys(ROUNDED) as (keyof Transfer)[];
  const asText = (leaf: string): boolean =>
    (isTextual(leaf) && !ROUNDED.roundsDecimals.test(leaf)) ||
    options.some((option) => transfer[option] && ROUNDED[option].test(leaf));
  const type = parseType(name);
  const readable = writeType(type, (leaf) => (asText(leaf) ? "VARCHAR" : leaf));
  if (readable === writeType(type) && !hasTuples(name)) return value;
  const widened = writeType(type, withWholeDigit);
  const source = widened === writeType(type) ? value : castTo(value, widened);
  return castTo(source, readable);
}

/** The form in which a column reaches JS with its values whole. */
export function transferredAs(sql: Sql, dtype: Dtype, transfer: Transfer): Sql {
  if (!transfer.roundsBigints) return sql;
  return mapLeaves(sql, dtype, (leaf, held) =>
    isBigintBacked(held) ? cast(leaf, "string") : leaf,
  );
}

/** The Arrow form of a type that has no dtype can have one, as a list of texts does. */
function asUnknown(column: ColumnData): ColumnData {
  if (column.dtype === "unknown") return column;
  const [source, { length }] = [sourceColumns.get(column)!, column];
  return withOrigin(wholeOrigin({ length, column: ofArrow(source) }), () => {
    const read = arrowValueReader(source.field, source);
    return packColumn(
      "unknown",
      Array.from({ length }, (_, row) => read(row)),
    );
  });
}

/** A column of a result as that of `field`. */
export function decodeColumn(column: ColumnData, { name, dtype }: Field): ColumnData {
  if (dtype === "unknown") return asUnknown(column);
  if (dtype === column.dtype) return column;
  const inner = innerDtypes(dtype);
  if (dtypeName(dtype) === dtypeName(column.dtype) && column.children?.length === inner.length) {
    const children = column.children.map((child, at) =>
      decodeColumn(child, { name, dtype: inner[at]! }),
    );
    return { ...column, dtype, children };
  }
  // With arrowLosslessConversion a bool comes as a byte.
  if (dtype === "bool" && column.dtype === "int8") {
    const { length, values, validity } = column;
    return { dtype, length, validity, values: Uint8Array.from(values as Int8Array) };
  }
  if (isBigintBacked(dtype) && column.dtype === "string")
    return packColumn(dtype, unpackColumn(column));
  if (isBigintBacked(dtype) && column.dtype === "int64")
    return { dtype, length: column.length, values: column.values, validity: column.validity };
  const type = sourceColumns.get(column)?.field.type;
  throw new DTypeError(
    `column ${show(name)} should be ${formatDtype(dtype)}, but DuckDB gave ${type ? typeName(type) : formatDtype(column.dtype)}.`,
    "If its table has been altered, take it again with table() or sql().",
  );
}

/** The result's columns, which must have distinct names, as those of `fields`. */
export function decodeTable(result: ArrowTable, fields: readonly Field[]): TableData {
  const { columns, length } = tableFromArrow(result);
  const decoded = fields.map((field, at) => decodeColumn(columns[at]!, field));
  return { fields, columns: decoded, length };
}

/** The values of each of a small result's columns. */
export function valuesOf(result: ArrowTable): unknown[][] {
  return tableFromArrow(result).columns.map(unpackColumn);
}
