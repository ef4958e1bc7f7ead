import type { WindowColumn, WindowFunctionName } from "@isoframe/standard/plan/expression";
import type { WindowStep } from "@isoframe/standard/plan/plan";
import type { SqlContext } from "./dialect.ts";
import { type Grouping, type SelectList, selectList } from "./many-rows.ts";
import { isByPosition, keyValue, numbered, orderKeyOf, orderTerm } from "./order.ts";
import { type Block, isScanOrder, type OrderKey, type Relation, UNORDERED } from "./relation.ts";
import type { StepTable } from "./steps.ts";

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

/** Whether the order of the rows is left to the database, as it is without a correction. */
function leavesOrder(input: Relation, step: WindowStep, context: SqlContext): boolean {
  if (!isByPosition(input)) return false;
  if (sorts(step)) return !context.corrects("window-row-order");
  const hasState = step.columns.some((column) => column.fn !== "rowIndex" && readsOrder(column));
  return input.exposure.branches && hasState && !context.corrects("window-after-concat");
}

/**
 * Whether every OVER is empty if the rows need no sorting. Only numbering is safe on any rows: before
 * another window a filter may hold a few back, and a shift starts again at each branch.
 */
function hasEmptyOvers(input: Relation, step: WindowStep): boolean {
  const isWhole = !input.exposure.branches && !input.exposure.dropsRows;
  const isEmpty = (column: WindowColumn): boolean =>
    column.fn === "rowIndex" || (isWhole && (column.fn === "shift" || !readsOrder(column)));
  return !sorts(step) && step.columns.every(isEmpty);
}

export const windowSteps: StepTable<"window"> = {
  window: (step, dialect, context) => (given) => {
    const isRead = step.columns.some(readsOrder);
    let input = isRead ? numbered(given, dialect) : given;
    if (leavesOrder(given, step, context)) input = { ...given, order: UNORDERED };
    const partition = step.partitionBy.map((column) =>
      keyValue(orderKeyOf(input, { column, descending: false, nullsFirst: false }, context)),
    );
    const over = (order: readonly string[], frame = ""): string => {
      const clauses = [
        partition.length === 0 ? "" : `PARTITION BY ${partition.join(", ")}`,
        order.length === 0 ? "" : `ORDER BY ${order.join(", ")}`,
        frame,
      ];
      return `OVER (${clauses.filter(Boolean).join(" ")})`;
    };
    const ownKeys = step.orderBy.map((key) => orderKeyOf(input, key, context));
    const listBy = (keys: readonly OrderKey[]): SelectList => {
      const grouping: Grouping = {
        over,
        order: [...ownKeys, ...keys].map(orderTerm),
        reduce: (call) => `${call} ${over([])}`,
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
        `SELECT ${(isInScanOrder ? unsorted : list).items} FROM ${from}`,
      hazards: list.hazards,
      orderedBy: isRead ? input.order.keys : [],
      keepsScanOrder,
      nesting: input.block.nesting + 1,
    };
    return { ...input, columns: list.columns, block };
  },
};
