/** The crossing between the standard's columns and the cells that Danfo.js works on. */
import {
  type ColumnData,
  type Field,
  keepUnpacked,
  packColumn,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { type Dtype, formatDtype, isBigintBacked } from "@isoframe/standard/dtypes";
import { show } from "@isoframe/standard/errors";
import type { DanfoContext } from "./corrections.ts";
import { library } from "./library.ts";
import { integerBounds } from "./numbers.ts";
import {
  type Boxed,
  type Cell,
  type Cells,
  cellsOf,
  columnName,
  columnsOf,
  isWide,
  seriesOf,
  type Table,
  tableOf,
  valuesOf,
} from "./table.ts";

/** Turns bigints into numbers if every one of them is a safe integer. */
export function narrowed(cells: Cells): Cells {
  const numbers = cells.map((cell) => (cell === null ? null : Number(cell)));
  return numbers.every((cell) => cell === null || Number.isSafeInteger(cell)) ? numbers : cells;
}

export function cellsFromData(column: ColumnData): Cells {
  const values = unpackColumn(column);
  if (column.dtype === "unknown") return values.map((value) => (value === null ? null : { value }));
  return isBigintBacked(column.dtype) ? narrowed(values) : values;
}

export function load({ fields, columns, length }: TableData, context: DanfoContext): Table {
  if (length === 0 && fields.length > 0 && !context.corrects("no-rows")) {
    const frame = new library.DataFrame(
      Object.fromEntries(fields.map((_, at) => [columnName(at), []])),
    );
    return tableOf(fields, columnsOf(frame));
  }
  const held = (cells: Cells): Cells =>
    isWide(cells) && !context.corrects("carry-bigints") ? valuesOf(seriesOf(cells)) : cells;
  return tableOf(fields, columns.map(cellsFromData).map(held));
}

function memberTest(dtype: Dtype): (cell: Cell) => boolean {
  if (dtype === "bool") return (cell) => typeof cell === "boolean";
  if (dtype === "string") return (cell) => typeof cell === "string";
  if (dtype === "float64") return (cell) => typeof cell === "number";
  if (dtype === "float32") return (cell) => Object.is(cell, Math.fround(cell as number));
  const [least, greatest] = integerBounds(dtype);
  return (cell) =>
    typeof cell === "bigint" ||
    (Number.isSafeInteger(cell) && (cell as number) >= least && (cell as number) <= greatest);
}

/** A typed array would wrap or round a wrong result of the bare library, and so hide it. */
function checkMembers({ name, dtype }: Field, cells: Cells): void {
  const isMember = memberTest(dtype);
  const row = cells.findIndex((cell) => cell !== null && !isMember(cell));
  if (row === -1) return;
  throw new Error(
    `Danfo.js gave ${show(cells[row])} in row ${row} of the ${formatDtype(dtype)} column ${show(name)}.`,
  );
}

export function unboxed(cells: Cells): unknown[] {
  return cells.map((cell) => (cell === null ? null : (cell as Boxed).value));
}

export function dataFromCells(field: Field, cells: Cells): ColumnData {
  if (field.dtype === "unknown") return packColumn(field.dtype, unboxed(cells));
  const kept = keepUnpacked(field.dtype, cells);
  if (kept !== undefined) return kept;
  checkMembers(field, cells);
  return packColumn(field.dtype, cells);
}

export function read(table: Table, fields: readonly Field[]): TableData {
  const columns = fields.map((field) => dataFromCells(field, cellsOf(table, field)));
  return { fields, columns, length: table.length };
}
