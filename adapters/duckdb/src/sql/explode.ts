import { factsOfDtype } from "./facts.ts";
import { Identifiers } from "./identifiers.ts";
import { numbered } from "./order.ts";
import { type Block, columnOf, liveIds, positionKey, UNORDERED } from "./relation.ts";
import type { StepTable } from "./steps.ts";

export const explodeSteps: StepTable<"explode"> = {
  explode: (step, dialect, context) => (given) => {
    // The elements of one row stay together only if no other row ties with it.
    const input = given.order.keys.length === 0 ? given : numbered(given, dialect);
    const { name, dtype } = step.fields.find((field) => field.name === step.column.name)!;
    const columns = new Map(input.columns);
    columns.delete(name);
    const kept = liveIds({ columns, order: input.order });
    const identifiers = new Identifiers(dialect, kept);
    const [id, place] = [identifiers.forColumn(name, context), identifiers.fresh("place")];
    columns.set(name, { id, facts: factsOfDtype(dtype) });
    const list = columnOf(input, step.column).id;
    const items = [...kept, `${dialect.elementsOf(list)} AS ${id}`].join(", ");
    const block: Block = {
      inputs: [input.block],
      write: ({ isPositionRead }, from) =>
        `SELECT ${items}, ${isPositionRead ? dialect.placesIn(list) : 0} AS ${place} FROM ${from}`,
      nesting: input.block.nesting,
    };
    const keys = [...input.order.keys, positionKey(place, { makers: [block] })];
    return {
      block,
      columns,
      order: input.order.keys.length === 0 ? UNORDERED : { keys, ties: "none" },
      exposure: { ...input.exposure, dropsRows: true },
    };
  },
};
