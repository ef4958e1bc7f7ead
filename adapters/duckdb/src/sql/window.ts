import type { WindowColumn, WindowFunctionName } from "@isoframe/standard/plan/expression";
import type { WindowStep } from "@isoframe/standard/plan/plan";
import type { Dialect, SqlContext } from "./dialect.ts";
import { type Grouping, selectList } from "./many-rows.ts";
import { keyValue, numbered, orderKeyOf, orderTerm } from "./order.ts";
import { nestingBlockOver, fenced, isolated, type Relation, UNORDERED } from "./relation.ts";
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

/** The input of windows that take the rows as they arrive. */
function unsorted(
  input: Relation,
  step: WindowStep,
  dialect: Dialect,
  context: SqlContext,
): Relation {
  const hasState = step.columns.some((column) => column.fn !== "rowIndex" && readsOrder(column));
  if (input.exposure.branches && hasState && context.corrects("window-after-concat"))
    return isolated(input);
  // A filter may hold back a few rows until more have gathered, unless a fence follows it.
  return input.exposure.dropsRows ? fenced(input, dialect) : input;
}

/** The input, with an order that the window functions can read and that outlasts them. */
function withOrderSecured(
  input: Relation,
  step: WindowStep,
  dialect: Dialect,
  context: SqlContext,
): Relation {
  const isRead = step.columns.some(readsOrder);
  if (input.order.ties !== "arrive") return isRead ? numbered(input, dialect) : input;
  const sorts =
    step.partitionBy.length > 0 ||
    (isRead && step.orderBy.length > 0) ||
    step.columns.some(({ fn }) => fn === "rank");
  if (!sorts) return unsorted(input, step, dialect, context);
  const isNeeded = isRead || step.order !== "none";
  return isNeeded && context.corrects("window-row-order")
    ? numbered(input, dialect)
    : { ...input, order: UNORDERED };
}

export const windowSteps: StepTable<"window"> = {
  window: (step, dialect, context) => (given) => {
    const input = withOrderSecured(given, step, dialect, context);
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
    const keys = [
      ...step.orderBy.map((key) => orderKeyOf(input, key, context)),
      ...input.order.keys,
    ];
    const grouping: Grouping = {
      over,
      order: keys.map(orderTerm),
      reduce: (call) => `${call} ${over([])}`,
      mayHaveNoRows: false,
    };
    const list = selectList(input, input, step.columns, grouping, dialect, context);
    const write = (from: string): string => `SELECT ${list.items} FROM ${from}`;
    return { ...input, columns: list.columns, block: nestingBlockOver(input, write, list.hazards) };
  },
};
