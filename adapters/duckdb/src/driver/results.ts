/** Reading the Arrow table that a query gives as the standard's columns. */
import {
  type ColumnData,
  type Field,
  packColumn,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { columnToNaturalValues } from "@isoframe/standard/data/to-values";
import { type Dtype, dtypeName, formatDtype, isBigintBacked } from "@isoframe/standard/dtypes";
import { DTypeError, show } from "@isoframe/standard/errors";
import { type ArrowTable, ArrowTypeId } from "@isoframe/standard/interchange/arrow-shapes";
import { tableFromArrow } from "@isoframe/standard/interchange/arrow-table";
import { innerDtypes, isNested } from "@isoframe/standard/nested-dtypes";
import { mapLeaves } from "../sql/duckdb/nested-syntax.ts";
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
  if (!transfer.roundsBigints) return sql;
  return mapLeaves(sql, dtype, (leaf, held) =>
    isBigintBacked(held) ? cast(leaf, "string") : leaf,
  );
}

function decodeColumn(column: ColumnData, { name, dtype }: Field, type: string): ColumnData {
  // Arrow can have a list or a struct for a type that has no dtype, such as a list of UUIDs.
  if (dtype === "unknown")
    return isNested(column.dtype) ? packColumn(dtype, columnToNaturalValues(column)) : column;
  if (dtype === column.dtype) return column;
  const inner = innerDtypes(dtype);
  if (dtypeName(dtype) === dtypeName(column.dtype) && column.children?.length === inner.length) {
    const children = column.children.map((child, at) =>
      decodeColumn(child, { name, dtype: inner[at]! }, type),
    );
    return { ...column, dtype, children };
  }
  if (isBigintBacked(dtype) && column.dtype === "string")
    return packColumn(dtype, unpackColumn(column));
  if (isBigintBacked(dtype) && column.dtype === "int64")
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
