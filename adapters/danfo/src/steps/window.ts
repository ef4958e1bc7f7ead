import type { Lowering } from "@isoframe/standard/contract/contract";
import type { OrderedFunctions, WindowColumn } from "@isoframe/standard/plan/expression";
import type { CorrectionId, DanfoContext } from "../corrections.ts";
import { Groups } from "./group-by.ts";
import { asDtype, computable } from "../library/numbers.ts";
import { isReduction, reducerOf } from "./reductions.ts";
import { orderRows, rankStrings } from "./sort.ts";
import {
  type Cell,
  type Cells,
  cellsAt,
  cellsOf,
  type DanfoTable,
  hasNaN,
  hasNull,
  inPlace,
  repeated,
  rowNumbers,
  seriesOf,
  valuesOf,
  withoutNulls,
} from "../library/table.ts";

type OrderedName = keyof OrderedFunctions;

/** From the cells of one partition, in order, to a result for each of them. */
type Scan<Name extends OrderedName> = (
  cells: Cells,
  column: WindowColumn<Name>,
  context: DanfoContext,
) => Cells;

/** Scans the values alone, and leaves each null where it was. */
function skippingNulls<Name extends OrderedName>(scan: Scan<Name>): Scan<Name> {
  return (cells, column, context) => {
    if (!hasNull(cells) || !context.corrects("skip-nulls")) return scan(cells, column, context);
    const values = withoutNulls(cells);
    if (values.length === 0) return cells;
    const results = scan(values, column, context);
    let next = 0;
    return cells.map((cell) => (cell === null ? null : (results[next++] as Cell)));
  };
}

function runningTotal(method: "cumSum" | "cumProd"): Scan<"cumulativeSum" | "cumulativeProd"> {
  return skippingNulls((cells, { dtype }, context) =>
    asDtype(
      inPlace(cells, (series, options) => series[method](options)),
      dtype,
      context,
    ),
  );
}

function runningExtreme(method: "cumMin" | "cumMax"): Scan<"cumulativeMin" | "cumulativeMax"> {
  return skippingNulls((cells, { dtype }, context) => {
    const scan = (values: Cells, label?: "string"): Cells =>
      inPlace(values, (series, options) => series[method](options), label);
    if (dtype === "string") {
      if (!context.corrects("string-extremes")) return scan(cells, "string");
      const { ranks, sorted } = rankStrings(cells);
      return cellsAt(sorted, scan(ranks) as readonly number[]);
    }
    if (!hasNaN(cells) || !context.corrects("nan-propagates")) return scan(cells);
    return [...scan(cells)].fill(NaN, cells.findIndex(Number.isNaN));
  });
}

/** Danfo.js has no shift, so this pads the rows that `iloc` keeps. */
const shift: Scan<"shift"> = (cells, { options: { offset } }) => {
  const padding = repeated(null, Math.min(Math.abs(offset), cells.length));
  if (padding.length === cells.length) return padding;
  const range = offset > 0 ? `0:${cells.length - offset}` : `${padding.length}:`;
  const kept = valuesOf(seriesOf(cells).iloc([range]));
  return offset > 0 ? padding.concat(kept) : kept.concat(padding);
};

/** `undefined` marks a function that Danfo.js has nothing for. */
const scans: { readonly [Name in OrderedName]: Scan<Name> | undefined } = {
  rowIndex: (cells) => seriesOf(cells).index,
  cumulativeSum: runningTotal("cumSum"),
  cumulativeProd: runningTotal("cumProd"),
  cumulativeMin: runningExtreme("cumMin"),
  cumulativeMax: runningExtreme("cumMax"),
  shift,
  forwardFill: undefined,
  backwardFill: undefined,
  rank: undefined,
  rollingSum: undefined,
  rollingMean: undefined,
};

function lowerColumn(
  column: WindowColumn,
  context: DanfoContext,
): (partitions: readonly Cells[]) => Cells[] {
  if (isReduction(column)) {
    const reduce = reducerOf(column, context);
    return (partitions) =>
      reduce(partitions).map((result, at) => repeated(result, partitions[at]!.length));
  }
  const scan = scans[column.fn] as Scan<OrderedName> | undefined;
  if (scan === undefined) return context.emulate(`Danfo.js has no ${column.fn}`);
  if (column.input?.dtype === "unknown") context.emulate("a Series turns objects into text");
  return (partitions) =>
    partitions.map((cells) => scan(computable(cells, context), column, context));
}

/** Puts each partition's results back in the rows that they belong to. */
function inRowOrder(
  results: readonly Cells[],
  partitions: readonly Cells[],
  length: number,
): Cells {
  const cells = new Array<Cell>(length);
  partitions.forEach((rows, at) => {
    const values = results[at]!;
    for (let place = 0; place < rows.length; place++)
      cells[rows[place] as number] = values[place] as Cell;
  });
  return cells;
}

export const window: Lowering<"window", DanfoTable, CorrectionId> = (step, context) => {
  const lowered = step.columns.map((column) => lowerColumn(column, context.within(column)));
  const isSorted = step.orderBy.length > 0;
  // Of all windows, Danfo.js has only the cumulatives of a whole Series.
  const isWhole = !isSorted && step.partitionBy.length === 0;
  if (!isWhole) context.composes();
  for (const column of step.columns)
    if (!isWhole || !column.fn.startsWith("cumulative")) context.within(column).composes();

  function partition(table: DanfoTable, rows: readonly number[]): readonly Cells[] {
    if (step.partitionBy.length === 0) return [rows];
    const keys = step.partitionBy.map((key) => cellsOf(table, key));
    const inOrder = isSorted ? keys.map((cells) => cellsAt(cells, rows)) : keys;
    return new Groups(inOrder, [rows], context).split(rows);
  }

  function compute(table: DanfoTable): Cells[] {
    if (table.length === 0 && context.corrects("no-rows")) return lowered.map(() => []);
    const rows = isSorted ? orderRows(table, step.orderBy, context) : rowNumbers(table.length);
    const inputs = step.columns.map(({ input }) => (input === null ? rows : cellsOf(table, input)));
    if (isWhole) return lowered.map((run, at) => run([inputs[at]!])[0]!);
    const partitions = partition(table, rows);
    return lowered.map((run, at) => {
      const split = partitions.map((members) => cellsAt(inputs[at]!, members as readonly number[]));
      return inRowOrder(run(split), partitions, table.length);
    });
  }

  return (table) => {
    const columns = new Map(table.columns);
    compute(table).forEach((cells, at) => columns.set(step.columns[at]!.name, cells));
    return { length: table.length, columns };
  };
};
