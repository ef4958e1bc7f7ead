import { factsOfDtype } from "../facts.ts";
import { Identifiers } from "../identifiers.ts";
import { numbered } from "../order.ts";
import { type Block, columnOf, liveIds, positionKey, UNORDERED } from "../relation.ts";
import { column, constant, item, passed, select } from "../tree/build.ts";
import type { StepTable } from "./step-table.ts";

export const explodeSteps: StepTable<"explode"> = {
  explode: (step, dialect, context) => {
    const unnesting = dialect.unnesting ?? context.emulate("this SQL cannot make rows of a list");
    return (rows) => {
      const given = dialect.hasRowOrder ? rows : { ...rows, order: UNORDERED };
      // The elements of one row stay together only if no other row ties with it.
      const input = given.order.keys.length === 0 ? given : numbered(given);
      const { name, dtype } = step.fields.find((field) => field.name === step.column.name)!;
      const columns = new Map(input.columns);
      columns.delete(name);
      const kept = liveIds({ columns, order: input.order });
      const identifiers = new Identifiers(kept);
      const [id, place] = [
        identifiers.forColumn(name, dialect, context),
        identifiers.fresh("place"),
      ];
      columns.set(name, { id, facts: factsOfDtype(dtype) });
      const list = column(columnOf(input, step.column).id);
      const items = [...passed(kept), item(unnesting.elementsOf(list), id)];
      const block: Block = {
        inputs: [input.block],
        write({ isPositionRead }, from) {
          const places = item(isPositionRead ? unnesting.placesIn(list) : constant(0), place);
          return select([...items, places], from, { shape: "expanded" });
        },
        nesting: input.block.nesting,
      };
      const keys = [...input.order.keys, positionKey(place, { makers: [block] })];
      return {
        block,
        columns,
        order: input.order.keys.length === 0 ? UNORDERED : { keys, ties: "none" },
        exposure: { ...input.exposure, dropsRows: true },
      };
    };
  },
};
