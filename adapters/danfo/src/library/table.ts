/**
 * What passes from step to step: plain arrays, which is what a Series wraps. Each operation puts a
 * Series or a DataFrame around the columns that it needs. Names never reach Danfo.js, where one
 * such as "values" would hide a member of the frame.
 */
import { asRows, CarriedColumn } from "@isoframe/standard/backend/carried-column";
import type { DataFrame, Series } from "danfojs";
import { prefersUnindexed } from "../choices.ts";
import { library } from "./binding.ts";

/** A value of an `"unknown"` column, wrapped so that Danfo.js never tries to convert it. */
export interface Boxed {
  readonly value: unknown;
}

/**
 * A date is its day number. 64-bit integers and ticks are numbers if all of the column's are safe
 * integers, and are otherwise all bigints: such a column is "wide".
 */
export type Cell = boolean | number | bigint | string | Boxed | null;

/** A column. Nobody writes to one once it is made, so tables share them. */
export type Cells = readonly Cell[];

/** The caller's own column is carried as it came, until a step computes on it. */
export type Column = Cells | CarriedColumn<Cells>;

export interface DanfoTable {
  readonly length: number;
  readonly columns: ReadonlyMap<string, Column>;
}

export function columnOf(table: DanfoTable, { name }: { readonly name: string }): Column {
  return table.columns.get(name)!;
}

export function cellsIn(column: Column): Cells {
  return column instanceof CarriedColumn ? column.form : column;
}

export function cellsOf(table: DanfoTable, field: { readonly name: string }): Cells {
  return cellsIn(columnOf(table, field));
}

export function tableOf(
  fields: readonly { name: string }[],
  columns: readonly Column[],
): DanfoTable {
  const [first = []] = columns;
  return {
    length: (first instanceof CarriedColumn ? (first.origin.rows ?? first.origin.parts[0]!) : first)
      .length,
    columns: new Map(fields.map(({ name }, at) => [name, columns[at]!])),
  };
}

/** The columns at row numbers that Danfo.js has chosen. `pick` does that for computed ones. */
export function columnsAt(
  table: DanfoTable,
  fields: readonly { name: string }[],
  rows: readonly number[],
  pick: (cells: Cells) => Cells = (cells) => cellsAt(cells, rows),
): Column[] {
  let move: ReturnType<typeof CarriedColumn.mover> | undefined;
  return fields.map((field) => {
    const column = columnOf(table, field);
    if (!(column instanceof CarriedColumn)) return pick(column);
    return (move ??= CarriedColumn.mover(asRows(rows)))(column);
  });
}

export function hasNull(cells: Cells): boolean {
  return cells.includes(null);
}

export function hasNaN(cells: Cells): boolean {
  return cells.includes(NaN);
}

export function withoutNulls(cells: Cells): Cells {
  return hasNull(cells) ? cells.filter((cell) => cell !== null) : cells;
}

export function firstValue(cells: Cells): Cell | undefined {
  return cells.find((cell) => cell !== null);
}

export function isWide(cells: Cells): boolean {
  return typeof firstValue(cells) === "bigint";
}

export function repeated(cell: Cell, length: number): Cell[] {
  return new Array<Cell>(length).fill(cell);
}

export function rowNumbers(length: number): number[] {
  const rows = new Array<number>(length);
  for (let row = 0; row < length; row++) rows[row] = row;
  return rows;
}

/** The cells that belong to the row numbers which Danfo.js has sorted, grouped or matched. */
export function cellsAt(cells: Cells, rows: readonly number[]): Cells {
  const picked = repeated(null, rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = cells[rows[at]!] as Cell;
  return picked;
}

export type DanfoDtype = "float32" | "int32" | "string" | "boolean" | "datetime" | "undefined";

/**
 * A Series over the cells, which are neither wide nor boxed. To Danfo.js a dtype is only a label
 * that decides which methods are allowed: a "float32" Series holds doubles.
 */
export function seriesOf(cells: Cells, dtype: DanfoDtype = "float32"): Series {
  return new library.Series(cells, { columns: ["cells"], dtypes: [dtype] });
}

/** A Series for methods that never look at the index, which takes longer to build than they run. */
export function unindexed(cells: Cells, dtype: DanfoDtype = "float32"): Series {
  if (!prefersUnindexed(cells.length)) return seriesOf(cells, dtype);
  const series = seriesOf([], dtype);
  series.$setValues(cells as number[], false);
  series.$setDtypes([dtype]);
  return series;
}

export function valuesOf(series: { readonly values: unknown }): Cells {
  return series.values as Cells;
}

/**
 * The result of a method that is called with `inplace`, which replaces the array in the Series and
 * leaves the old one alone. Without it Danfo.js spends most of its time checking a copied index.
 */
export function inPlace(
  cells: Cells,
  call: (series: Series, options: { inplace: true }) => void,
  dtype?: DanfoDtype,
): Cells {
  const series = unindexed(cells, dtype);
  call(series, { inplace: true });
  return valuesOf(series);
}

export function rowsOf<Value>(columns: readonly (readonly Value[])[]): Value[][] {
  const width = columns.length;
  const rows = new Array<Value[]>(columns[0]?.length ?? 0);
  // Copying a row that holds a null keeps the engine from storing some rows as unboxed doubles.
  const blank = columns.map(() => null as Value);
  for (let row = 0; row < rows.length; row++) {
    const values = blank.slice();
    for (let at = 0; at < width; at++) values[at] = columns[at]![row] as Value;
    rows[row] = values;
  }
  return rows;
}

export function columnName(position: number): string {
  return `c${position}`;
}

/** A frame of these columns, named by `columnName` unless there are `names`. */
export function frameOf(columns: readonly Cells[], names?: string[]): DataFrame {
  return new library.DataFrame(rowsOf(columns), {
    columns: names ?? columns.map((_, at) => columnName(at)),
    dtypes: columns.map(() => "float32"),
    // Otherwise each frame keeps its cells twice, by row and by column.
    config: { lowMemoryMode: true },
  });
}

/**
 * Lets go of the rows of frames that were made for one operation. V8 frees a frame, which has its
 * own accessors, only in a full collection, and would copy all that it holds twice before that.
 */
export function discard(...frames: readonly DataFrame[]): void {
  for (const frame of frames)
    Object.assign(frame, { $data: [], $dataIncolumnFormat: [], $index: [] });
}

/** The columns of rows such as a frame's `values`. A cell that its row lacks is undefined. */
export function columnsOfRows(rows: readonly (readonly unknown[])[], width: number): unknown[][] {
  // A copy of an array of objects takes each double boxed as it is, and allocates nothing more.
  const columns = Array.from({ length: width }, (): unknown[] => rows.slice());
  for (let row = 0; row < rows.length; row++) {
    const values = rows[row]!;
    for (let at = 0; at < width; at++) columns[at]![row] = values[at];
  }
  return columns;
}

export function columnsOf(frame: Pick<DataFrame, "values" | "columns">): Cells[] {
  const columns = columnsOfRows(frame.values as Cell[][], frame.columns.length);
  return columns.map((cells) =>
    cells.includes(undefined) ? cells.map((cell) => cell ?? null) : cells,
  ) as Cells[];
}
