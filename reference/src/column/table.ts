/** Between steps a table is `TableData` whose columns may still be waiting to be gathered. */
import type { ColumnData, TableData } from "@isoframe/standard/data/column-data";
import type { ColumnReference, WindowColumn } from "@isoframe/standard/plan/expression";
import { fieldIndex } from "@isoframe/standard/plan/fields";
import { gatherer } from "./gather.ts";
import type { Positions } from "./positions.ts";

export function columnOf(table: TableData, name: string): ColumnData {
  return table.columns[fieldIndex(table.fields, name)]!;
}

export function takeRows({ fields, columns }: TableData, rows: Positions): TableData {
  return { fields, columns: columns.map(gatherer(rows)), length: rows.length };
}

/** The column that a function of many rows reads. One that reads none is given the first. */
export function inputOf(table: TableData, { input }: WindowColumn): ColumnData {
  return input === null ? table.columns[0]! : columnOf(table, input.name);
}

export function columnsOf(table: TableData, references: readonly ColumnReference[]): ColumnData[] {
  return references.map(({ name }) => columnOf(table, name));
}
