import { packColumn, type TableData, unpackColumn } from "../../data/column-data.ts";
import { originPicker, withOrigin } from "../../data/origin.ts";
import { naturalForm } from "../../data/to-values.ts";
import { fieldIndex } from "../../plan/fields.ts";
import { groupItems } from "../../plan/graph.ts";

/** The rows of each distinct key, beside that key in its plain form, or in its exact one where that would round. */
export function* splitIntoGroups(
  data: TableData,
  keys: readonly string[],
): Generator<[Record<string, unknown>, TableData]> {
  const keyColumns = keys.map((name) => data.columns[fieldIndex(data.fields, name)]!);
  const allValues = data.columns.map(unpackColumn);
  const keyValues = keys.map((name) => allValues[fieldIndex(data.fields, name)]!);
  // As text, all NaNs are one key and -0 is 0; as JSON, keys of several columns cannot collide.
  const keyOf = (row: number): string =>
    JSON.stringify(keyValues.map((values) => values[row]?.toString() ?? null));
  for (const rows of groupItems(new Array(data.length).keys(), keyOf).values()) {
    const key = keys.map((name, at) => [
      name,
      naturalForm(keyColumns[at]!.dtype)(keyValues[at]![rows[0]!]),
    ]);
    const pick = originPicker(Int32Array.from(rows), null);
    const columns = data.columns.map(({ dtype, origin }, at) => {
      const packed = packColumn(
        dtype,
        rows.map((row) => allValues[at]![row]),
      );
      return origin === undefined ? packed : withOrigin(pick(origin), () => packed);
    });
    yield [
      Object.fromEntries(key) as Record<string, unknown>,
      { fields: data.fields, columns, length: rows.length },
    ];
  }
}
