import type { Context } from "@isoframe/standard/contract/contract";
import { isNumeric, isTemporal } from "@isoframe/standard/dtypes/dtype";
import type { WindowColumn, WindowFunctionName } from "@isoframe/standard/plan/expression";
import type { WindowStep } from "@isoframe/standard/plan/plan";
import { type Dialect, takes } from "../dialect.ts";
import { isByPosition, numbered, orderKeyOf, orderTerm } from "../order.ts";
import { type Block, isScanOrder, type OrderKey, type Relation, UNORDERED } from "../relation.ts";
import { node, select } from "../tree/build.ts";
import type { SortNode, Sql } from "../tree/nodes.ts";
import { type Grouping, requireFunctions, selectList, type SelectList } from "./many-rows.ts";
import type { StepTable } from "./step-table.ts";

const ORDERED: readonly WindowFunctionName[] = [
  "first",
  "last",
  "rowIndex",
  "cumulativeSum",
  "cumulativeProd",
  "cumulativeMin",
  "cumulativeMax",
  "forwardFill",
  "backwardFill",
  "shift",
  "rollingSum",
  "rollingMean",
];

function readsOrder(column: WindowColumn): boolean {
  return column.fn === "rank" ? column.options.method === "ordinal" : ORDERED.includes(column.fn);
}

function sorts(step: WindowStep): boolean {
  return (
    step.partitionBy.length > 0 ||
    (step.orderBy.length > 0 && step.columns.some(readsOrder)) ||
    step.columns.some(({ fn }) => fn === "rank")
  );
}

/** Whether the order of the rows is left to the database, as it is without a safeguard. */
function leavesOrder(
  input: Relation,
  step: WindowStep,
  dialect: Dialect,
  context: Context,
): boolean {
  if (!isByPosition(input)) return false;
  if (sorts(step)) return !takes("orderAfterWindow", dialect, context);
  const hasState = step.columns.some((column) => column.fn !== "rowIndex" && readsOrder(column));
  return input.exposure.branches && hasState && !takes("orderAfterUnion", dialect, context);
}

/** DuckDB's `lag(text) OVER ()` reads memory that it has not set, and may spoil its heap. */
function isPlainShift({ fn, dtype }: WindowColumn): boolean {
  return fn === "shift" && (dtype === "bool" || isNumeric(dtype) || isTemporal(dtype));
}

/**
 * Whether every OVER is empty if the rows need no sorting. Only numbering is safe on any rows: before
 * another window a filter may hold a few back, and a shift starts again at each branch.
 */
function hasEmptyOvers(input: Relation, step: WindowStep): boolean {
  const isWhole = !input.exposure.branches && !input.exposure.dropsRows;
  const isEmpty = (column: WindowColumn): boolean =>
    column.fn === "rowIndex" || (isWhole && (isPlainShift(column) || !readsOrder(column)));
  return !sorts(step) && step.columns.every(isEmpty);
}

function windowed(given: Relation, step: WindowStep, dialect: Dialect, context: Context): Relation {
  const isRead = step.columns.some(readsOrder);
  let input = isRead ? numbered(given) : given;
  if (leavesOrder(given, step, dialect, context)) input = { ...given, order: UNORDERED };
  const partitionBy = step.partitionBy.map((column) => {
    const key = { column, descending: false, nullsFirst: false };
    return orderTerm(orderKeyOf(input, key, dialect, context)).value;
  });
  const over = (call: Sql, orderBy: readonly SortNode[], frame?: string): Sql =>
    node({ kind: "window", call, partitionBy, orderBy, frame });
  const ownKeys = step.orderBy.map((key) => orderKeyOf(input, key, dialect, context));
  const listBy = (keys: readonly OrderKey[]): SelectList => {
    const grouping: Grouping = {
      over,
      order: [...ownKeys, ...keys].map(orderTerm),
      reduce: (call) => over(call, []),
      mayHaveNoRows: false,
    };
    return selectList(input, input, step.columns, grouping, dialect, context);
  };
  const list = listBy(input.order.keys);
  const keepsScanOrder = isScanOrder(input.order) && hasEmptyOvers(input, step);
  const unsorted = keepsScanOrder ? listBy([]) : list;
  const block: Block = {
    inputs: [input.block],
    write: ({ isInScanOrder }, from) =>
      select((isInScanOrder ? unsorted : list).items, from, { shape: "windowed" }),
    hazards: list.hazards,
    orderedBy: isRead ? input.order.keys : [],
    keepsScanOrder,
    nesting: input.block.nesting + 1,
  };
  return { ...input, columns: list.columns, block };
}

export const windowSteps: StepTable<"window"> = {
  window(step, dialect, context) {
    requireFunctions(step.columns, dialect, context);
    return (input) => windowed(input, step, dialect, context);
  },
};
