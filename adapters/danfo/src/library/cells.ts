/** The standard's columns as the cells that Danfo.js works on. */
import { type ColumnData, type Field, unpackColumn } from "@isoframe/standard/data/column-data";
import { isLazyField } from "@isoframe/standard/data/field";
import { isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import { isNested } from "@isoframe/standard/dtypes/nested";
import type { Cells } from "./table.ts";

/** Turns bigints into numbers if every one of them is a safe integer. */
export function narrowed(cells: Cells): Cells {
  const numbers = cells.map((cell) => (cell === null ? null : Number(cell)));
  return numbers.every((cell) => cell === null || Number.isSafeInteger(cell)) ? numbers : cells;
}

export function boxed(values: readonly unknown[]): Cells {
  return values.map((value) => (value === null ? null : { value }));
}

/**
 * Whether a column is of objects, such as lists, that only pass through Danfo.js in a wrapper. The
 * columns of a user's frame are not read for the sake of a label.
 */
export function hasBoxed(fields: readonly Field[]): boolean {
  return fields.some(
    (field) => !isLazyField(field) && (field.dtype === "unknown" || isNested(field.dtype)),
  );
}

export function cellsFromData(column: ColumnData): Cells {
  const values = unpackColumn(column);
  if (column.dtype === "unknown") return boxed(values);
  return isBigintBacked(column.dtype) ? narrowed(values) : values;
}
