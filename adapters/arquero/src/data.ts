/** Between the standard's data and Arquero's columns. */
import {
  type ColumnData,
  type Field,
  keepUnpacked,
  mayStayUnpacked,
  packColumn,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { typedArrayDtype } from "@isoframe/standard/data/from-values";
import { isBigintBacked, isInteger } from "@isoframe/standard/dtypes";
import { isNested } from "@isoframe/standard/nested-dtypes";
import { type Column, narrowedColumn } from "./column.ts";
import { columnsOf, reify, type Relation, relationOf } from "./relation.ts";
import type { ArqueroContext } from "./value.ts";

export function columnFromData(data: ColumnData, context: ArqueroContext): Column {
  const { dtype, validity } = data;
  const isAsItIs = validity === null && dtype !== "bool" && !isNested(dtype);
  const values = isAsItIs ? data.values : unpackColumn(data);
  const big = isBigintBacked(dtype);
  // By itself Arquero has bigints for 64-bit integers, and numbers for the instants of dates.
  const narrows = big && (!isInteger(dtype) || context.corrects("bigint-statistics"));
  return narrows ? narrowedColumn(values) : { values, big };
}

export function load({ fields, columns }: TableData, context: ArqueroContext): Relation {
  return relationOf(
    fields,
    columns.map((column) => columnFromData(column, context)),
  );
}

/** Shares an array that is already in the standard's form. */
function dataFromColumn({ dtype, native }: Field, { values }: Column): ColumnData {
  const isAsItIs =
    dtype === "string"
      ? Array.isArray(values) && !values.includes(null) && !values.includes(undefined)
      : typedArrayDtype(values) === dtype && !(values instanceof Uint8ClampedArray);
  if (isAsItIs)
    return { dtype, length: values.length, values: values as unknown[], validity: null };
  // The array may be the user's own, so the result keeps a copy.
  const kept =
    Array.isArray(values) && mayStayUnpacked(dtype)
      ? keepUnpacked(dtype, values.slice())
      : undefined;
  if (kept !== undefined) return kept;
  const asText = (value: unknown): unknown => (value as object | null)?.toString();
  return packColumn(dtype, native?.decimal ? Array.from(values, asText) : values);
}

export function read(relation: Relation, fields: readonly Field[]): TableData {
  const visible = reify(relation);
  const columns = columnsOf(visible, fields).map((column, at) =>
    dataFromColumn(fields[at]!, column),
  );
  return { fields, columns, length: visible.total };
}
