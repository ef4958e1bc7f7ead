import type { TableData } from "@isoframe/standard/data/column-data";
import type { AggregateStep } from "@isoframe/standard/plan/plan";
import { gatherer, gatherIntegers } from "../column/gather.ts";
import { flaggedRows, positions } from "../column/positions.ts";
import { countRows, endRows, groupRows } from "../keys/groups.ts";
import { reduce } from "./reductions.ts";
import { columnsOf, inputOf } from "../column/table.ts";

export function aggregate({ fields, keys, columns }: AggregateStep, table: TableData): TableData {
  const keyColumns = columnsOf(table, keys);
  const groups = groupRows(keyColumns, table.length);
  const reduced = columns.map((column) => reduce(column, inputOf(table, column), groups));
  if (keys.length === 0) return { fields, columns: reduced, length: 1 };

  const counts = countRows(groups);
  const hasRows = new Uint8Array(counts.length);
  for (let group = 0; group < counts.length; group++) hasRows[group] = +(counts[group]! > 0);
  const occupied = flaggedRows(hasRows);
  return {
    fields,
    columns: [
      ...(groups.keysOf?.(occupied) ??
        keyColumns.map(gatherer(positions(gatherIntegers(endRows(groups, 1), occupied))))),
      ...(occupied.length === groups.size ? reduced : reduced.map(gatherer(positions(occupied)))),
    ],
    length: occupied.length,
  };
}
