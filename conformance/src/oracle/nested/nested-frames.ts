/** The operations that turn the elements of lists into rows. */
import { range } from "../../case/case.ts";
import { known, requireTyped } from "../values/cells.ts";
import { isListDtype, isNumeric } from "../values/dtypes.ts";
import {
  columnOf,
  frameFrom,
  type FrameMethod,
  type Method,
  optionsOf,
  orderedRows,
  pick,
  requireRows,
  type Rows,
  type Series,
  unorderedRows,
} from "../values/model.ts";
import { elementsOf, innerOf, itemsOf } from "../values/nested-cells.ts";

/** The row of each element. Elements have an order only where their row has a place of its own. */
function explodedRows(lists: Series): [parents: number[], rows: Rows] {
  innerOf(lists);
  const { runs, hasOrder } = requireRows(lists);
  const parents = lists.cells.flatMap((cell, row) => (itemsOf(cell) ?? []).map(() => row));
  if (!hasOrder) return [parents, unorderedRows(parents.length)];
  let run = 0;
  const places = parents.map((row, at) => {
    const isTied = runs[row] === runs[row - 1] || runs[row] === runs[row + 1];
    return isTied && runs[parents[at - 1] ?? -1] === runs[row] ? run : ++run;
  });
  return [parents, { runs: places, hasOrder }];
}

export const nestedRowMethods: Record<string, Method> = {
  explode: (self) => ({ ...elementsOf(self), rows: { ...explodedRows(self)[1], isResized: true } }),
};

const explode: FrameMethod = (frame, [name]) => {
  const lists = columnOf(frame, name);
  const [parents, rows] = explodedRows(lists);
  const columns = frame.columns.map((column) =>
    column === lists ? { ...elementsOf(lists), rows } : pick(column, parents, rows),
  );
  return { columns, rows };
};

/** The `bins + 1` edges, as the specification has them rounded. */
export function edgesOf(bins: number, low: number, high: number): number[] {
  return [...range(bins).map((bin) => low + ((high - low) * bin) / bins), high];
}

const histogram: FrameMethod = (_, [given, options], scope) => {
  const { bins, range: ends } = optionsOf<{ bins: number; range: [number, number] }>(options);
  let values = scope.column(given);
  requireRows(values);
  while (isListDtype(values.dtype)) values = elementsOf(values);
  requireTyped(isNumeric(values.dtype));
  const edges = edgesOf(bins!, ...ends!);
  const counts = range(bins! + 2).map(() => 0n);
  for (const cell of values.cells) {
    const value = Number(known(cell) ?? NaN);
    if (!Number.isNaN(value)) counts[edges.findLastIndex((edge) => edge <= value) + 1]!++;
  }
  const rows = orderedRows(counts.length);
  return frameFrom(
    [
      { name: "lower", dtype: "float64", rows, cells: [null, ...edges] },
      { name: "upper", dtype: "float64", rows, cells: [...edges, null] },
      { name: "count", dtype: "int64", rows, cells: counts },
    ],
    rows,
  );
};

export const nestedFrameMethods: Record<string, FrameMethod> = { explode, histogram };
