/** `"unknown"` columns from outside the database, for which it holds a stand-in. */
import type { Opaque } from "@isoframe/sql/relation";
import {
  type ColumnData,
  type Field,
  isValid,
  packColumn,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { originPicker, withOrigin } from "@isoframe/standard/data/origin";
import { originalType } from "./native-types.ts";

/** The column as one that DuckDB can hold: a decimal as text, which can be cast, and others as positions. */
export function standIn(field: Field, column: ColumnData): [ColumnData, Opaque | undefined] {
  if (column.dtype !== "unknown") return [column, undefined];
  const { length, validity } = column;
  if (field.native?.decimal) {
    const texts = Array.from(column.values as readonly unknown[], String);
    return [
      { dtype: "string", length, validity, values: texts },
      { kind: "text", type: originalType(field) },
    ];
  }
  const positions = Int32Array.from({ length }, (_, row) => row);
  return [
    { dtype: "int32", length, validity, values: positions },
    { kind: "indexed", column },
  ];
}

/** The rows of a column that these positions stand in for. */
export function rowsAt(source: ColumnData, positions: ColumnData): ColumnData {
  const { validity } = positions;
  const rows = positions.values as Int32Array;
  const pick = (): ColumnData => {
    const { values } = source;
    const picked = Array.from(rows, (row, at) => (isValid(validity, at) ? values[row] : null));
    return packColumn("unknown", picked);
  };
  return source.origin ? withOrigin(originPicker(rows, validity)(source.origin), pick) : pick();
}

/** The decimals that a column of their texts stands in for. */
export function fromText(texts: ColumnData): ColumnData {
  return packColumn("unknown", unpackColumn(texts));
}
