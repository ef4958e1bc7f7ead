/** From the cells that Danfo.js works on to the standard's data. */
import { CarriedColumn } from "@isoframe/standard/backend/carried-column";
import {
  type ColumnData,
  type Field,
  keepUnpacked,
  packColumn,
  type TableData,
} from "@isoframe/standard/data/column-data";
import { stackedOrigin, withOrigin } from "@isoframe/standard/data/origin";
import { type Dtype, formatDtype } from "@isoframe/standard/dtypes/dtype";
import { show } from "@isoframe/standard/basics/errors";
import { integerBounds } from "../library/numbers.ts";
import { traced } from "./load.ts";
import {
  type Boxed,
  type Cell,
  type Cells,
  cellsIn,
  type Column,
  columnOf,
  type DanfoTable,
} from "../library/table.ts";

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

function readColumn(field: Field, column: Column): ColumnData {
  const make = (): ColumnData => dataFromCells(field, cellsIn(column));
  return column instanceof CarriedColumn ? withOrigin(column.origin, make) : make();
}

export function read(table: DanfoTable, fields: readonly Field[]): TableData {
  const columns = fields.map((field) => readColumn(field, columnOf(table, field)));
  return { fields, columns, length: table.length };
}

/** The cells of one column of these tables, one after another, with the origin that they have. */
export function stacked(field: Field, cells: Cells, tables: readonly DanfoTable[]): Column {
  const parts = tables.map((table) => columnOf(table, field));
  if (!parts.some((part) => part instanceof CarriedColumn)) return cells;
  return traced(cells, stackedOrigin(parts.map((part) => readColumn(field, part)))!);
}
