/** Loops, on `list_reduce`, whose state must be of the type of the elements. */
import { lambda, sql, when } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import { type AnyList, sameDtype } from "@isoframe/standard/dtypes/dtype";
import { ROUND_LENGTH } from "../../choices.ts";
import { member, pack, transform } from "../nested-syntax.ts";
import type { FunctionTable } from "../sites.ts";
import { literal } from "../syntax.ts";

/** How many loops lie around one another to make this many steps. */
export function roundLevels(steps: number): number {
  return steps <= ROUND_LENGTH ? 1 : 1 + roundLevels(Math.ceil(steps / ROUND_LENGTH));
}

export const loops: FunctionTable<"listFold" | "iterate"> = {
  listFold({ apply, args: [list, initial], call, composes, fresh }) {
    const [state, item] = [fresh("state"), fresh("item")];
    const reduce = (elements: Sql, step: Sql, start: Sql): Sql =>
      sql`list_reduce(${elements}, ${lambda([state, item], step)}, ${start})`;
    const { inner } = call.args[0]!.dtype as AnyList;
    if (sameDtype(inner, call.dtype)) return reduce(list, apply(2, state, item), initial);

    composes();
    const asState = (operand: Sql): Sql => pack(["state", "item"], [operand, literal(null, inner)]);
    const asItem = pack(["state", "item"], [literal(null, call.dtype), item]);
    const step = apply(2, member(state, "state"), member(item, "item"));
    return member(
      reduce(transform(list, [item], asItem), asState(step), asState(initial)),
      "state",
    );
  },

  iterate({ apply, args: [initial], call, composes, fresh }) {
    composes();
    const { maxSteps } = call.options;
    const progress = (state: Sql, stepsLeft: Sql): Sql =>
      pack(["state", "left"], [state, stepsLeft]);
    const stepFrom = (before: Sql): Sql => {
      const state = member(before, "state");
      const next = progress(apply(2, state), sql`${member(before, "left")} - 1`);
      return sql`CASE WHEN ${apply(1, state)} THEN ${next} ELSE ${progress(state, literal(0n, "int64"))} END`;
    };
    const repeated = (start: Sql, steps: number): Sql => {
      const now = fresh("state");
      const isLast = steps <= ROUND_LENGTH;
      const round = isLast ? stepFrom(now) : repeated(now, Math.ceil(steps / ROUND_LENGTH));
      const rounds = sql`list_resize([${start}], ${Math.min(steps, ROUND_LENGTH) + 1})`;
      const unlessDone = when(sql`${member(now, "left")} = 0`, now, round);
      return sql`list_reduce(${rounds}, ${lambda([now, fresh("round")], unlessDone)})`;
    };
    return member(repeated(progress(initial, literal(maxSteps, "int64")), maxSteps), "state");
  },
};
