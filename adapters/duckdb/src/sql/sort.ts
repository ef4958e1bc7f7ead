import { arranged, numbered, orderKeyOf, withSlicesKept } from "./order.ts";
import { type Relation, UNORDERED } from "./relation.ts";
import type { StepTable } from "./steps.ts";

/** Up to this limit the best rows are kept in a heap, which changes no key. */
const MAX_HEAP_ROWS = 5000;

export const sortSteps: StepTable<"sort"> = {
  sort: (step, dialect, context) => (given) => {
    const input = step.limit === null ? given : withSlicesKept(given, context);
    const hasOrder =
      step.inputs[0].order !== "none" &&
      (input.order.keys.length > 0 || input.order.ties !== "any");
    let base: Relation = { ...input, order: UNORDERED };
    if (hasOrder && context.corrects("stable-sort"))
      base = input.order.ties === "arrive" ? numbered(input, dialect) : input;

    const usesHeap = step.limit !== null && step.limit <= MAX_HEAP_ROWS;
    const keys = step.keys.map((key) => orderKeyOf(input, key, context, usesHeap));
    const earlier = base.order.keys.filter(({ id }) => !keys.some((key) => key.id === id));
    const sorted = { ...base, order: { keys: [...keys, ...earlier], ties: base.order.ties } };
    return step.limit === null ? sorted : arranged(sorted, ` LIMIT ${step.limit}`);
  },
};
