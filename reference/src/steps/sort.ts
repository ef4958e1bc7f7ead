import { isValid, type TableData } from "@isoframe/standard/data/column-data";
import type { SortKey, SortStep } from "@isoframe/standard/plan/plan";
import { topSampleSize } from "../choices.ts";
import { truthOf } from "../column/bits.ts";
import { gather } from "../column/gather.ts";
import { complement, intersect } from "../column/null-mask.ts";
import { positions, rowsIn, spacedRows } from "../column/positions.ts";
import { compare } from "../functions/comparison.ts";
import { orderWords, sortByWords } from "../keys/order.ts";
import { columnOf, takeRows } from "../column/table.ts";

export function sortedRows(table: TableData, keys: readonly SortKey[]): Int32Array {
  const words = keys.flatMap((key) => orderWords(columnOf(table, key.column.name), key));
  return sortByWords(words, table.length);
}

/**
 * Drops rows that cannot be among the first `limit`. That many rows of a sample are no later than
 * its row number `limit`, so every row that is later on the first key can go.
 */
function candidates(table: TableData, key: SortKey, limit: number): TableData {
  const size = topSampleSize(limit, table.length);
  if (size === undefined) return table;
  const sample = takeRows(table, spacedRows(size, table.length));
  const last = sortedRows(sample, [key]).slice(limit - 1, limit);
  const threshold = gather(columnOf(sample, key.column.name), positions(last));
  if (!isValid(threshold.validity, 0)) return table;
  const column = columnOf(table, key.column.name);
  const isLater = key.descending
    ? compare(column, "less", threshold)
    : compare(threshold, "less", column);
  const kept = intersect(complement(truthOf(isLater)), key.nullsFirst ? null : column.validity);
  return takeRows(table, positions(rowsIn(kept, table.length)));
}

export function sort({ keys, limit }: SortStep, input: TableData): TableData {
  const table = limit ? candidates(input, keys[0]!, limit) : input;
  return takeRows(table, positions(sortedRows(table, keys).subarray(0, limit ?? table.length)));
}
