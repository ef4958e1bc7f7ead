import { factsOfDtype } from "./facts.ts";
import { Identifiers } from "./identifiers.ts";
import { arranged } from "./order.ts";
import { blockOver, columnOf, liveIds } from "./relation.ts";
import type { StepTable } from "./steps.ts";

export const explodeSteps: StepTable<"explode"> = {
  explode: (step, dialect, context) => (given) => {
    // Elements stream out in the order in which their rows arrive, which no key could say.
    const input = arranged(given);
    const { name, dtype } = step.fields.find((field) => field.name === step.column.name)!;
    const columns = new Map(input.columns);
    columns.delete(name);
    const kept = liveIds({ columns, order: input.order });
    const id = new Identifiers(dialect, kept).forColumn(name, context);
    columns.set(name, { id, facts: factsOfDtype(dtype) });
    const items = [...kept, `${dialect.elementsOf(columnOf(input, step.column).id)} AS ${id}`];
    return {
      block: blockOver([input], (from) => `SELECT ${items.join(", ")} FROM ${from}`),
      columns,
      order: input.order,
      exposure: { ...input.exposure, dropsRows: true },
    };
  },
};
