import { type ColumnData, isValid, type TableData } from "@isoframe/standard/data/column-data";
import type { OrderedFunctions, WindowColumn } from "@isoframe/standard/plan/expression";
import type { WindowStep } from "@isoframe/standard/plan/plan";
import { gather, gatherer, Repeated } from "../column/gather.ts";
import { fromNumbers } from "../column/lanes.ts";
import { fillNulls, invert, positions, positionsOrNull } from "../column/positions.ts";
import { splice } from "../column/splice.ts";
import { extremeRows, type Sign } from "../reducers/extremes.ts";
import { groupRows, type Groups, segmentsOf } from "../keys/groups.ts";
import { products } from "../reducers/products.ts";
import { rank } from "../reducers/rank.ts";
import { isReduction, reduce } from "./reductions.ts";
import { cumulativeSum } from "../reducers/running-sums.ts";
import { sortedRows } from "./sort.ts";
import { rolling } from "./rolling.ts";
import { columnsOf, inputOf, takeRows } from "../column/table.ts";

type OrderedName = keyof OrderedFunctions;

/** Sees the rows in the window's order, with those of different partitions interleaved. */
type Ordered<Name extends OrderedName> = (
  column: ColumnData,
  groups: Groups,
  output: WindowColumn<Name>,
) => ColumnData;

function rowIndex({ ids, mask, size, length }: Groups): ColumnData {
  const counts = new Int32Array(size);
  const indices = new Int32Array(length);
  for (let row = 0; row < length; row++) indices[row] = counts[ids[row & mask]!]!++;
  return fromNumbers("int64", indices);
}

function cumulativeExtreme(column: ColumnData, groups: Groups, sign: Sign): ColumnData {
  const leaders = new Int32Array(groups.length);
  extremeRows(column, groups, sign, leaders);
  const { validity } = column;
  fillNulls(leaders, validity, 0);
  return gather(column, positions(leaders, validity));
}

/** Fills each null from the nearest value before it, when walking the rows by `step`. */
function fill(column: ColumnData, { ids, mask, size, length }: Groups, step: Sign): ColumnData {
  const { validity } = column;
  const latest = new Int32Array(size).fill(-1);
  const sources = new Int32Array(length);
  for (let row = step > 0 ? 0 : length - 1; row >= 0 && row < length; row += step) {
    const group = ids[row & mask]!;
    if (isValid(validity, row)) latest[group] = row;
    sources[row] = latest[group]!;
  }
  return gather(column, positionsOrNull(sources));
}

function shift(column: ColumnData, groups: Groups, offset: number): ColumnData {
  const { length } = groups;
  if (groups.mask === 0) {
    const count = Math.max(0, length - Math.abs(offset));
    return splice(
      [
        {
          column,
          count,
          start: offset < 0 ? length - count : 0,
          offset: offset < 0 ? 0 : length - count,
        },
      ],
      length,
    );
  }
  const { rows, starts } = segmentsOf(groups);
  const sources = new Int32Array(length).fill(-1);
  for (let group = 0; group < groups.size; group++) {
    const end = starts[group + 1]! + Math.min(0, offset);
    for (let at = starts[group]! + Math.max(0, offset); at < end; at++)
      sources[rows[at]!] = rows[at - offset]!;
  }
  return gather(column, positionsOrNull(sources));
}

const ORDERED: { readonly [Name in OrderedName]: Ordered<Name> } = {
  rowIndex: (_, groups) => rowIndex(groups),
  cumulativeSum: (column, groups, { dtype }) => cumulativeSum(column, groups, dtype),
  cumulativeProd: (column, groups, { dtype }) => products(column, groups, dtype).running,
  cumulativeMin: (column, groups) => cumulativeExtreme(column, groups, -1),
  cumulativeMax: (column, groups) => cumulativeExtreme(column, groups, 1),
  forwardFill: (column, groups) => fill(column, groups, 1),
  backwardFill: (column, groups) => fill(column, groups, -1),
  shift: (column, groups, { options }) => shift(column, groups, options.offset),
  rank,
  rollingSum: rolling,
  rollingMean: rolling,
};

function ordered<Name extends OrderedName>(
  output: WindowColumn<Name>,
  column: ColumnData,
  groups: Groups,
): ColumnData {
  return ORDERED[output.fn](column, groups, output);
}

function computeInRowOrder({ partitionBy, columns }: WindowStep, table: TableData): ColumnData[] {
  const groups = groupRows(columnsOf(table, partitionBy), table.length);
  const spread = gatherer(positions(groups.ids));
  return columns.map((output) => {
    const column = inputOf(table, output);
    if (!isReduction(output)) return ordered(output, column, groups);
    const reduced = reduce(output, column, groups);
    return groups.mask === 0 ? new Repeated(reduced, table.length) : spread(reduced);
  });
}

function compute(step: WindowStep, table: TableData): ColumnData[] {
  if (step.orderBy.length === 0) return computeInRowOrder(step, table);
  const order = sortedRows(table, step.orderBy);
  return computeInRowOrder(step, takeRows(table, positions(order))).map(
    gatherer(positions(invert(order))),
  );
}

export function window(step: WindowStep, table: TableData): TableData {
  return {
    fields: step.fields,
    columns: [...table.columns, ...compute(step, table)],
    length: table.length,
  };
}
