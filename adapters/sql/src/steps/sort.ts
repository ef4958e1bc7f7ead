import { takes } from "../dialect.ts";
import { limitedTo, orderKeyOf, withSlicesKept } from "../order.ts";
import { type Relation, UNORDERED } from "../relation.ts";
import type { StepTable } from "./step-table.ts";

export const sortSteps: StepTable<"sort"> = {
  sort: (step, dialect, context) => (given) => {
    const input = step.limit === null ? given : withSlicesKept(given, dialect, context);
    const { sortTuning } = dialect;
    const hasOrder =
      dialect.hasRowOrder && step.inputs[0].order !== "none" && input.order.keys.length > 0;
    let base: Relation = { ...input, order: UNORDERED };
    if (hasOrder && takes("breakTies", dialect, context))
      base = sortTuning?.withTieBreakers(input, step) ?? input;

    const keys = step.keys.map((key) => orderKeyOf(input, key, dialect, context));
    const earlier = base.order.keys.filter(({ id }) => !keys.some((key) => key.id === id));
    const sorted = { ...base, order: { keys: [...keys, ...earlier], ties: base.order.ties } };
    if (step.limit === null) return sorted;
    const pool = sortTuning?.contenders(sorted, input, step.limit) ?? sorted;
    return limitedTo(pool, { limit: step.limit, offset: 0 });
  },
};
