/** Loops, on `list_reduce`, whose state must be of the type of the elements. */
import { type AnyList, sameDtype } from "@isoframe/standard/dtypes";
import { ROUND_LENGTH } from "../../choices.ts";
import type { FunctionTable } from "../dialect.ts";
import { member, pack, transform } from "./nested-syntax.ts";
import { literal } from "./syntax.ts";

/** How many loops lie around one another to make this many steps. */
export function roundLevels(steps: number): number {
  return steps <= ROUND_LENGTH ? 1 : 1 + roundLevels(Math.ceil(steps / ROUND_LENGTH));
}

export const loops: FunctionTable<"listFold" | "iterate"> = {
  listFold({ apply, args: [list, initial], call, composes, fresh }) {
    const [state, item] = [fresh("state"), fresh("item")];
    const reduce = (elements: string, step: string, start: string): string =>
      `list_reduce(${elements}, lambda ${state}, ${item}: ${step}, ${start})`;
    const { inner } = call.args[0]!.dtype as AnyList;
    if (sameDtype(inner, call.dtype)) return reduce(list, apply(2, state, item), initial);

    composes();
    const asState = (sql: string): string => pack(["state", "item"], [sql, literal(null, inner)]);
    const asItem = pack(["state", "item"], [literal(null, call.dtype), item]);
    const step = apply(2, member(state, "state"), member(item, "item"));
    return member(reduce(transform(list, item, asItem), asState(step), asState(initial)), "state");
  },

  iterate({ apply, args: [initial], call, composes, fresh }) {
    composes();
    const { maxSteps } = call.options;
    const progress = (state: string, stepsLeft: string): string =>
      pack(["state", "left"], [state, stepsLeft]);
    const stepFrom = (before: string): string => {
      const state = member(before, "state");
      const next = progress(apply(2, state), `${member(before, "left")} - 1`);
      return `CASE WHEN ${apply(1, state)} THEN ${next} ELSE ${progress(state, literal(0n, "int64"))} END`;
    };
    const repeated = (start: string, steps: number): string => {
      const now = fresh("state");
      const isLast = steps <= ROUND_LENGTH;
      const round = isLast ? stepFrom(now) : repeated(now, Math.ceil(steps / ROUND_LENGTH));
      return (
        `list_reduce(list_resize([${start}], ${Math.min(steps, ROUND_LENGTH) + 1}), lambda ${now}, ${fresh("round")}: ` +
        `CASE WHEN ${member(now, "left")} = 0 THEN ${now} ELSE ${round} END)`
      );
    };
    return member(repeated(progress(initial, literal(maxSteps, "int64")), maxSteps), "state");
  },
};
