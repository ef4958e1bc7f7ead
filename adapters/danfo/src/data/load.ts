/** From the standard's data to the cells that Danfo.js works on. */
import { CarriedColumn, valuesAtRows } from "@isoframe/standard/backend/carried-column";
import type { ColumnOrigin, TableData } from "@isoframe/standard/data/column-data";
import { cellsFromData } from "../library/cells.ts";
import type { DanfoContext } from "../corrections.ts";
import { Source } from "./source.ts";
import {
  type Cells,
  type Column,
  type DanfoTable,
  isWide,
  seriesOf,
  tableOf,
  valuesOf,
} from "../library/table.ts";

/** Cells that have been converted already, as having come from `origin`. */
export function traced(cells: Cells, origin: ColumnOrigin): Column {
  const at = (rows: Int32Array): Cells => valuesAtRows(cells, rows) as Cells;
  return new CarriedColumn(origin, { whole: () => cells, at }, null);
}

export function load({ fields, columns }: TableData, context: DanfoContext): DanfoTable {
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
