import { type Grouping, selectList } from "./many-rows.ts";
import { orderTerm } from "./order.ts";
import { nestingBlockOver, columnOf, liveIds, UNORDERED } from "./relation.ts";
import type { StepTable } from "./steps.ts";

export const groupSteps: StepTable<"aggregate"> = {
  aggregate: (step, dialect, context) => (input) => {
    const readsOrder = step.columns.some(({ fn }) => fn === "first" || fn === "last");
    const keys = {
      columns: new Map(step.keys.map((key) => [key.name, columnOf(input, key)])),
      order: UNORDERED,
    };
    const grouping: Grouping = {
      order: input.order.keys.map(orderTerm),
      reduce: (call) => call,
      mayHaveNoRows: step.keys.length === 0,
    };
    const list = selectList(input, keys, step.columns, grouping, dialect, context);
    const groupBy = step.keys.length === 0 ? "" : ` GROUP BY ${liveIds(keys).join(", ")}`;
    const write = (from: string): string => `SELECT ${list.items} FROM ${from}${groupBy}`;
    return {
      block: {
        ...nestingBlockOver(input, write, list.hazards),
        orderedBy: readsOrder ? input.order.keys : [],
      },
      columns: list.columns,
      order: UNORDERED,
      exposure: input.exposure,
    };
  },
};
