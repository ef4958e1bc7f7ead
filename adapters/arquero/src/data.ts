/** Between the standard's data and Arquero's columns. */
import {
  type ColumnData,
  type Field,
  packColumn,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { isBigintBacked } from "@isoframe/standard/dtypes";
import { type Column, narrowedColumn } from "./column.ts";
import { columnsOf, reify, type Relation, relationOf } from "./relation.ts";

export function columnFromData(data: ColumnData): Column {
  const { dtype, validity } = data;
  const values = validity === null && dtype !== "bool" ? data.values : unpackColumn(data);
  return isBigintBacked(dtype) ? narrowedColumn(values) : { values, big: false };
}

export function load({ fields, columns }: TableData): Relation {
  return relationOf(fields, columns.map(columnFromData));
}

export function read(relation: Relation, fields: readonly Field[]): TableData {
  const visible = reify(relation);
  const columns = columnsOf(visible, fields).map(({ values }, at) => {
    const { dtype, native } = fields[at]!;
    const asText = (value: unknown): unknown => (value as object | null)?.toString();
    return packColumn(dtype, native?.decimal ? Array.from(values, asText) : values);
  });
  return { fields, columns, length: visible.total };
}
