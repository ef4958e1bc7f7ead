/** The cases of `ops` at growing sizes, and cases in which the groups or the columns grow. */
import { col, type DataFrame } from "@isoframe/standard";
import type { Case } from "../cases/case.ts";
import { OPS_CASES } from "./ops/cases.ts";
import { wideTable } from "./ops/inputs.ts";
import * as loops from "./ops/loops.ts";
import { type Columns, mapValues } from "../cases/table.ts";

const COLUMN_COUNTS = [10, 100, 1000];

/** Three sizes, each ten times the last, that end at `most` or just below it. */
function ladder(most: number): number[] {
  const least = Math.max(1, Math.floor(most / 100));
  return [least, 10 * least, 100 * least];
}

function byRows(each: Case): Case {
  return {
    ...each,
    id: `rows/${each.id}`,
    axis: "rows",
    shapes: (most) => ladder(most).map((rows) => ({ rows })),
  };
}

function byGroups(id: string, operation: string): Case {
  return {
    ...OPS_CASES.find((each) => each.id === operation)!,
    id: `groups/${id}`,
    axis: "groups",
    shapes: (rows) => ladder(rows / 10).map((groups) => ({ rows, groups })),
  };
}

function byColumns(
  id: string,
  query: (wide: DataFrame) => DataFrame,
  expected: (wide: Columns) => Columns,
): Case {
  return {
    id: `columns/${id}`,
    operation: id,
    axis: "columns",
    shapes: (rows) => COLUMN_COUNTS.map((columns) => ({ rows: Math.ceil(rows / 1000), columns })),
    input: (shape, seed) => ({ wide: wideTable(shape, seed) }),
    query: ({ wide }) => query(wide!),
    expected: ({ wide }) => expected(wide!.columns),
  };
}

export const SCALING_CASES: readonly Case[] = [
  ...OPS_CASES.map(byRows),
  byGroups("group-by", "group-by/many-keys"),
  byGroups("join", "join/left-large"),
  byColumns(
    "arithmetic",
    (wide) => wide.mul(2),
    (wide) => mapValues(wide, (values) => Array.from(values, (value) => 2 * Number(value))),
  ),
  byColumns(
    "reduce",
    (wide) => wide.sum(),
    (wide) => mapValues(wide, (values) => [loops.sum(values as loops.Numbers)]),
  ),
  byColumns(
    "filter",
    (wide) => wide.filter(col("c0").lt(0.5)),
    (wide) =>
      loops.pick(
        wide,
        loops.positions(wide).filter((row) => Number(wide.c0![row]) < 0.5),
      ),
  ),
];
