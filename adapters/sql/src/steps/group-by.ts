import { orderTerm } from "../order.ts";
import { columnOf, liveIds, nestingBlockOver, UNORDERED } from "../relation.ts";
import { column, select } from "../tree/build.ts";
import type { FromNode, SelectNode } from "../tree/nodes.ts";
import { type Grouping, requireFunctions, selectList } from "./many-rows.ts";
import type { StepTable } from "./step-table.ts";

export const groupSteps: StepTable<"aggregate"> = {
  aggregate: (step, dialect, context) => {
    requireFunctions(step.columns, dialect, context);
    return (input) => {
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
      const groupBy = liveIds(keys).map((id) => column(id));
      const write = (from: FromNode): SelectNode =>
        select(list.items, from, { shape: "grouped", groupBy });
      return {
        block: {
          ...nestingBlockOver(input, write, list.hazards),
          orderedBy: readsOrder ? input.order.keys : [],
        },
        columns: list.columns,
        order: UNORDERED,
        exposure: input.exposure,
      };
    };
  },
};
