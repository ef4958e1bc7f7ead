/** A table going out as an object for each row. */
import { isBigintBacked, isNumeric } from "../dtypes/dtype.ts";
import { type ColumnData, type TableData, unpackedValues } from "./column-data.ts";
import { compiledRecords, recordMaker, type RecordSource } from "./records.ts";
import { columnToValues } from "./to-values.ts";

type Row = Record<string, unknown>;

/** The column's own arrays, if every entry is the value as it goes out in either form. */
function asStored(column: ColumnData): RecordSource | undefined {
  const values = unpackedValues(column);
  if (values !== undefined) return { values, validity: null };
  const { dtype } = column;
  const isPlain = dtype === "string" || (isNumeric(dtype) && !isBigintBacked(dtype));
  return isPlain ? { values: column.values, validity: column.validity } : undefined;
}

/** Gives the object for any one row. */
export function rowReader({ fields, columns }: TableData, exact: boolean): (row: number) => Row {
  const names = fields.map(({ name }) => name);
  const values = columns.map((column, at) => {
    const stored = asStored(column);
    return stored?.validity === null ? stored.values : columnToValues(names[at]!, column, exact);
  });
  return recordMaker(names, values);
}

export function tableToRows(table: TableData, exact: boolean): Row[] {
  const { fields, columns, length } = table;
  const names = fields.map(({ name }) => name);
  const compiled = compiledRecords(names, length, () =>
    columns.map(
      (column, at) =>
        asStored(column) ?? { values: columnToValues(names[at]!, column, exact), validity: null },
    ),
  );
  if (compiled !== undefined) return compiled;
  const rowAt = rowReader(table, exact);
  const rows = new Array<Row>(length);
  for (let row = 0; row < length; row++) rows[row] = rowAt(row);
  return rows;
}
