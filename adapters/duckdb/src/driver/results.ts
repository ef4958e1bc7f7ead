/** Reading the Arrow table that a query gives as the standard's columns. */
import {
  type ColumnData,
  type Field,
  packColumn,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { type Dtype, formatDtype, isBigintBacked } from "@isoframe/standard/dtypes";
import { DTypeError, show } from "@isoframe/standard/errors";
import { type ArrowTable, ArrowTypeId } from "@isoframe/standard/interchange/arrow-shapes";
import { tableFromArrow } from "@isoframe/standard/interchange/arrow-table";
import { cast, EPOCH } from "../sql/duckdb/syntax.ts";

/** What the options that a database was opened with do to its results. */
export interface Transfer {
  /** `castBigIntToDouble`. */
  readonly roundsBigints: boolean;
  /** `castDecimalToDouble`. */
  readonly roundsDecimals: boolean;
  /** `castTimestampToDate`. */
  readonly roundsTimestamps: boolean;
}

/** The query whose result `transferOf` reads. */
export const TRANSFER_PROBE = `SELECT version() AS version, 1::BIGINT AS a, 1::DECIMAL AS b, ${EPOCH}::TIMESTAMP AS c`;

export function transferOf(probe: ArrowTable): Transfer {
  const [, bigint, decimal, timestamp] = probe.schema.fields.map(({ type }) => type.typeId);
  return {
    roundsBigints: bigint !== ArrowTypeId.Int,
    roundsDecimals: decimal !== ArrowTypeId.Decimal,
    roundsTimestamps: timestamp !== ArrowTypeId.Timestamp,
  };
}

/** The form in which a column reaches JS with its values whole. */
export function transferredAs(sql: string, dtype: Dtype, transfer: Transfer): string {
  return transfer.roundsBigints && isBigintBacked(dtype) ? cast(sql, "string") : sql;
}

function decodeColumn(column: ColumnData, { name, dtype }: Field, type: string): ColumnData {
  if (dtype === "unknown" || dtype === column.dtype) return column;
  if (isBigintBacked(dtype) && column.dtype === "string")
    return packColumn(dtype, unpackColumn(column));
  if (typeof dtype === "object" && column.dtype === "int64")
    return { dtype, length: column.length, values: column.values, validity: column.validity };
  throw new DTypeError(
    `column ${show(name)} should be ${formatDtype(dtype)}, but DuckDB gave ${type}.`,
    "If its table has been altered, take it again with table() or sql().",
  );
}

/** The result's columns, which must have distinct names, as those of `fields`. */
export function decodeTable(result: ArrowTable, fields: readonly Field[]): TableData {
  const { columns, length } = tableFromArrow(result);
  const decoded = fields.map((field, at) =>
    decodeColumn(columns[at]!, field, String(result.schema.fields[at]!.type)),
  );
  return { fields, columns: decoded, length };
}

/** The values of each of a small result's columns. */
export function valuesOf(result: ArrowTable): unknown[][] {
  return tableFromArrow(result).columns.map(unpackColumn);
}
