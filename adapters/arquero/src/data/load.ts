/** From the standard's data to Arquero's columns. */
import { type ColumnData, type TableData, unpackColumn } from "@isoframe/standard/data/column-data";
import { isBigintBacked, isInteger } from "@isoframe/standard/dtypes/dtype";
import { isNested } from "@isoframe/standard/dtypes/nested";
import { carriedColumn, tracedColumn } from "../library/carried.ts";
import { type Column, narrowedColumn } from "../library/column.ts";
import type { ArqueroContext } from "../corrections.ts";
import { type Relation, relationOf } from "../library/relation.ts";
import { Source } from "./source.ts";

export function columnFromData(data: ColumnData, context: ArqueroContext): Column {
  const { dtype, validity } = data;
  const isAsItIs = validity === null && dtype !== "bool" && !isNested(dtype);
  const values = isAsItIs ? data.values : unpackColumn(data);
  const big = isBigintBacked(dtype);
  // By itself Arquero has bigints for 64-bit integers, and numbers for the instants of dates.
  const narrows = big && (!isInteger(dtype) || context.corrects("bigint-statistics"));
  return narrows ? narrowedColumn(values) : { values, big };
}

/** The origin of another backend's column is not kept: its values follow other conventions. */
function loadColumn(data: ColumnData, context: ArqueroContext): Column {
  const { origin } = data;
  if (!origin?.parts.some((part) => part instanceof Source)) return columnFromData(data, context);
  return origin.parts.length === 1
    ? carriedColumn(origin, origin.parts[0] as Source, origin.rows)
    : tracedColumn(columnFromData(data, context), origin);
}

export function load({ fields, columns, length }: TableData, context: ArqueroContext): Relation {
  // The columns become an Arquero table only when a verb needs them.
  context.composes();
  return relationOf(
    fields,
    columns.map((column) => loadColumn(column, context)),
    length,
  );
}
