import {
  type ColumnData,
  isValid,
  packColumn,
  type TableData,
  unpackColumn,
} from "../data/column-data.ts";
import { naturalForm } from "../data/to-values.ts";
import { fieldIndex } from "../plan/fields.ts";
import { groupItems } from "../plan/graph.ts";

function pickRows({ dtype, values, validity }: ColumnData, rows: readonly number[]): ColumnData {
  return packColumn(
    dtype,
    rows.map((row) => (isValid(validity, row) ? values[row] : null)),
  );
}

/** The rows of each distinct key, beside that key in its plain form, or in its exact one where that would round. */
export function* splitIntoGroups(
  data: TableData,
  keys: readonly string[],
): Generator<[Record<string, unknown>, TableData]> {
  const keyColumns = keys.map((name) => data.columns[fieldIndex(data.fields, name)]!);
  const keyValues = keyColumns.map(unpackColumn);
  // As text, all NaNs are one key and -0 is 0; as JSON, keys of several columns cannot collide.
  const keyOf = (row: number): string =>
    JSON.stringify(keyValues.map((values) => values[row]?.toString() ?? null));
  for (const rows of groupItems(new Array(data.length).keys(), keyOf).values()) {
    const key = keys.map((name, at) => [
      name,
      naturalForm(keyColumns[at]!.dtype)(keyValues[at]![rows[0]!]),
    ]);
    const columns = data.columns.map((column) => pickRows(column, rows));
    yield [
      Object.fromEntries(key) as Record<string, unknown>,
      { fields: data.fields, columns, length: rows.length },
    ];
  }
}
