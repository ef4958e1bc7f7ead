/** A table is the standard's data already, once every column that was waiting has been gathered. */
import type { Field, TableData } from "@isoframe/standard/data/column-data";
import { settle } from "../column/deferred.ts";

export function read(table: TableData, fields: readonly Field[]): TableData {
  return { ...table, fields, columns: table.columns.map(settle) };
}
