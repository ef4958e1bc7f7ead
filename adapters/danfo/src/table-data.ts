/** The crossing between the standard's columns and the cells that Danfo.js works on. */
import { CarriedColumn, valuesAtRows } from "@isoframe/standard/backend/carried-column";
import {
  type ColumnData,
  type Field,
  keepUnpacked,
  type Origin,
  packColumn,
  type TableData,
} from "@isoframe/standard/data/column-data";
import { stackedOrigin, withOrigin } from "@isoframe/standard/data/origin";
import { type Dtype, formatDtype } from "@isoframe/standard/dtypes";
import { show } from "@isoframe/standard/errors";
import { cellsFromData } from "./cells.ts";
import type { DanfoContext } from "./corrections.ts";
import { integerBounds } from "./numbers.ts";
import { Source } from "./source.ts";
import {
  type Boxed,
  type Cell,
  type Cells,
  cellsIn,
  type Column,
  columnOf,
  isWide,
  seriesOf,
  type Table,
  tableOf,
  valuesOf,
} from "./table.ts";

/** Cells that have been converted already, as having come from `origin`. */
function traced(cells: Cells, origin: Origin): Column {
  const at = (rows: Int32Array): Cells => valuesAtRows(cells, rows) as Cells;
  return new CarriedColumn(origin, { whole: () => cells, at }, null);
}

export function load({ fields, columns }: TableData, context: DanfoContext): Table {
  // A table is plain arrays until an operation puts a Series or a frame around some of them.
  context.composes();
  const held = (cells: Cells): Cells =>
    isWide(cells) && !context.corrects("carry-bigints") ? valuesOf(seriesOf(cells)) : cells;
  const loaded = columns.map((data): Column => {
    const { origin } = data;
    // The origin of another backend's column is not kept: its values follow other conventions.
    if (!origin?.parts.some((part) => part instanceof Source)) return held(cellsFromData(data));
    return origin.parts.length === 1
      ? new CarriedColumn(origin, origin.parts[0] as Source, origin.rows)
      : traced(cellsFromData(data), origin);
  });
  return tableOf(fields, loaded);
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

function readColumn(field: Field, column: Column): ColumnData {
  const make = (): ColumnData => dataFromCells(field, cellsIn(column));
  return column instanceof CarriedColumn ? withOrigin(column.origin, make) : make();
}

export function read(table: Table, fields: readonly Field[]): TableData {
  const columns = fields.map((field) => readColumn(field, columnOf(table, field)));
  return { fields, columns, length: table.length };
}

/** The cells of one column of these tables, one after another, with the origin that they have. */
export function stacked(field: Field, cells: Cells, tables: readonly Table[]): Column {
  const parts = tables.map((table) => columnOf(table, field));
  if (!parts.some((part) => part instanceof CarriedColumn)) return cells;
  return traced(cells, stackedOrigin(parts.map((part) => readColumn(field, part)))!);
}
