/**
 * `DataFrame.sortValues` looks each row up in the index, which takes quadratic time, and
 * `Series.sortValues` checks its new index for duplicates. So the row numbers are sorted by the
 * routine behind the latter, and every column follows them.
 */
import type { Lowering } from "@isoframe/standard/contract/contract";
import type { SortKey } from "@isoframe/standard/plan/plan";
import { hasSurrogate, inCodePointOrder } from "../library/code-points.ts";
import type { CorrectionId, DanfoContext } from "../corrections.ts";
import { library } from "../library/binding.ts";
import { computable } from "../library/numbers.ts";
import {
  type Cell,
  type Cells,
  cellsAt,
  cellsOf,
  columnName,
  columnsAt,
  type DanfoTable,
  frameOf,
  hasNaN,
  hasNull,
  rowNumbers,
  seriesOf,
  tableOf,
  valuesOf,
} from "../library/table.ts";

/**
 * The items in the order of their keys. The library sorts from the greatest down and keeps ties as
 * they were, so for the other direction they go in and come out reversed.
 */
export function sortedBy<Item>(items: readonly Item[], keys: Cells, descending: boolean): Item[] {
  const { Utils } = library;
  const sort = (these: readonly Item[], by: Cells): Item[] => {
    if (Utils)
      return new Utils().sortArrayByIndex(these as never, by as never, "float32") as Item[];
    const order = seriesOf(by).sortValues({ ascending: false }).index as number[];
    return order.map((at) => these[at]!);
  };
  return descending ? sort(items, keys) : sort(items.toReversed(), keys.toReversed()).reverse();
}

/** A Series sorts strings with their position appended, so each ends in a unit below all others. */
function terminated(text: string): string {
  return `${inCodePointOrder(text).replaceAll("\0", "\0\u0001")}\0\0`;
}

/** Each string's place among the distinct ones, which are `sorted` by code point. */
export function rankStrings(cells: Cells): { ranks: Cells; sorted: Cells } {
  const distinct = valuesOf(seriesOf(cells, "string").unique()).filter((cell) => cell !== null);
  const keys = distinct.map((cell) => terminated(cell as string));
  const order = seriesOf(keys, "string").sortValues().index as number[];
  // For strings, a Series takes "ascending" to mean the opposite.
  const isReversed = keys[order[0]!]! > keys[order.at(-1)!]!;
  const sorted = cellsAt(distinct, isReversed ? order.toReversed() : order);
  const places = new Map<Cell, number>(sorted.map((cell, place) => [cell, place]));
  return { ranks: cells.map((cell) => places.get(cell) ?? null), sorted };
}

function orderStrings(cells: Cells, descending: boolean, context: DanfoContext): readonly number[] {
  const hasCase = cells.some((cell) => typeof cell === "string" && cell !== cell.toUpperCase());
  if ((hasCase || hasSurrogate(cells)) && !context.corrects("code-point-order"))
    return frameOf([cells]).sortValues(columnName(0), { ascending: !descending }).index as number[];
  return sortedBy(rowNumbers(cells.length), rankStrings(cells).ranks, descending);
}

/** Sorts `rows` by one key. Nulls and NaNs are set aside, and put back at the ends. */
function orderByKey(
  cells: Cells,
  rows: readonly number[],
  { column, descending, nullsFirst }: SortKey,
  context: DanfoContext,
): readonly number[] {
  let rest = rows;
  const setAside = (isAside: (cell: Cell) => boolean): readonly number[] => {
    const [aside, kept]: [number[], number[]] = [[], []];
    for (const row of rest) (isAside(cells[row] as Cell) ? aside : kept).push(row);
    rest = kept;
    return aside;
  };
  const nulls =
    hasNull(cells) && context.corrects("sort-nulls") ? setAside((cell) => cell === null) : [];
  const nans = hasNaN(cells) && context.corrects("sort-nan") ? setAside(Number.isNaN) : [];
  if (rest.length > 1) {
    const keys = cellsAt(cells, rest);
    rest =
      column.dtype === "string"
        ? (cellsAt(rest, orderStrings(keys, descending, context)) as readonly number[])
        : sortedBy(rest, keys, descending);
  }
  const values = descending ? nans.concat(rest) : rest.concat(nans);
  return nullsFirst ? nulls.concat(values) : values.concat(nulls);
}

/** The row numbers in sorted order. Danfo.js sorts by one key, so the last key goes first. */
export function orderRows(
  table: DanfoTable,
  keys: readonly SortKey[],
  context: DanfoContext,
): readonly number[] {
  return keys.reduceRight<readonly number[]>(
    (rows, key) => orderByKey(computable(cellsOf(table, key.column), context), rows, key, context),
    rowNumbers(table.length),
  );
}

export const sort: Lowering<"sort", DanfoTable, CorrectionId> = (step, context) => (table) => {
  context.composes();
  const rows = orderRows(table, step.keys, context).slice(0, step.limit ?? undefined);
  return tableOf(step.fields, columnsAt(table, step.fields, rows));
};
