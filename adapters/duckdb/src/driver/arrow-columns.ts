/** Columns of a result that only Arrow's own types can give back as they came. */
import {
  type ColumnData,
  type ColumnOrigin,
  type Field,
  packColumn,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { fieldOf } from "@isoframe/standard/data/field";
import { withOrigin } from "@isoframe/standard/data/origin";
import { ArrowTypeId, type ArrowType } from "@isoframe/standard/interchange/arrow/shapes";
import { arrowCameAs, isOfArrow } from "@isoframe/standard/interchange/arrow/source";
import { tableFromArrowColumns } from "@isoframe/standard/interchange/tables/arrow-table";
import { signatureOf } from "@isoframe/standard/interchange/arrow/types";
import type { Transfer } from "./results.ts";

function isDuckDBsOwn(
  { typeId, bitWidth, precision, unit }: ArrowType,
  transfer: Transfer,
): boolean {
  if (typeId === ArrowTypeId.Int) return bitWidth !== 64 || !transfer.roundsBigints;
  if (typeId === ArrowTypeId.Float) return precision !== 0;
  return typeId === ArrowTypeId.Utf8 || (typeId === ArrowTypeId.Date && unit === 0);
}

/** Whether the column came from an Arrow table, and as something that a query would not give. */
export function needsArrowType(field: Field, transfer: Transfer): boolean {
  const came = arrowCameAs(field);
  if (came === undefined) return false;
  const { type, nullable, metadata } = came.field;
  const hasNotes = !nullable || !!metadata?.size || !!came.schemaMetadata?.size;
  return hasNotes || !isDuckDBsOwn(type, transfer);
}

/** The column as its origin has it, if that is Arrow columns of one type. */
function ofOrigin(name: string, origin: ColumnOrigin): [Field, ColumnData] | undefined {
  const sources = origin.parts.map(({ column }) => column);
  if (!sources.every(isOfArrow)) return undefined;
  if (new Set(sources.map(({ field }) => signatureOf(field))).size !== 1) return undefined;
  const whole = { field: sources[0]!.field, data: sources.flatMap(({ data }) => data) };
  const length = origin.parts.reduce((sum, part) => sum + part.length, 0);
  const { fields, columns } = tableFromArrowColumns([whole], length, undefined, true);
  const [field, all, { rows }] = [fieldOf(name, fields[0]!), columns[0]!, origin];
  if (rows === null) return [field, all];
  const pick = (): ColumnData => {
    const values = unpackColumn(all);
    return packColumn(
      field.dtype,
      Array.from(rows, (row) => (row < 0 ? null : values[row])),
    );
  };
  return [field, withOrigin(origin, pick)];
}

/** Each `"unknown"` column that was read from the database, as the Arrow column that it gave. */
export function withArrowTypes(table: TableData): TableData {
  const pairs = table.fields.map((field, at): [Field, ColumnData] => {
    const column = table.columns[at]!;
    const isFromSql = field.dtype === "unknown" && arrowCameAs(field) === undefined;
    return (isFromSql && column.origin && ofOrigin(field.name, column.origin)) || [field, column];
  });
  return {
    ...table,
    fields: pairs.map(([field]) => field),
    columns: pairs.map(([, column]) => column),
  };
}
