/** `list.fold` and `iterate`, which carry a state from step to step. */
import type { Dtype } from "@isoframe/standard";
import type { Argument } from "../../case/case.ts";
import { applyCallback, rehearsal, rowByRow, single } from "./callbacks.ts";
import { cast } from "../functions/casts.ts";
import { IllTyped, known } from "../values/cells.ts";
import { asMask } from "../functions/comparison.ts";
import { isSame, promote, totalOf } from "../values/dtypes.ts";
import { membersOf, nullMember } from "./lists.ts";
import {
  type Form,
  type Method,
  optionsOf,
  type OracleScope,
  type Series,
} from "../values/model.ts";
import { innerOf } from "../values/nested-cells.ts";
import { settle } from "../functions/promotion.ts";

/** The narrowest dtype, from `start` upward, that holds what a step makes of it. */
function stateDtype(initial: Series, start: Dtype, step: (state: Series) => Series): Dtype {
  const { dtype } = settle(step(single(start, null)), start);
  const wider = promote(start, dtype) ?? (initial.literal === null ? dtype : undefined);
  if (wider === undefined) throw new IllTyped();
  return isSame(wider, start) ? start : stateDtype(single(wider, null), wider, step);
}

function asState(value: Series, dtype: Dtype, { world }: OracleScope): Series {
  return cast(settle(value, dtype), dtype, world);
}

export const loopMethods: Record<string, Method> = {
  "list.fold": (self, [given, step], outer) =>
    rowByRow([self, outer.operand(given)], outer, (row, scope) => {
      const [list, initial] = row as [Series, Series];
      const beside = initial.literal === null ? innerOf(list) : totalOf(innerOf(list));
      const dtype = stateDtype(initial, settle(initial, beside).dtype, (state) =>
        applyCallback(step, [state, nullMember(list)], rehearsal(scope)),
      );
      const last = membersOf(list)?.reduce(
        (state, member) => asState(applyCallback(step, [state, member], scope), dtype, scope),
        asState(initial, dtype, scope),
      );
      return single(dtype, last === undefined ? null : last.cells[0]!);
    }),
};

export const loopForms: Record<string, Form> = {
  iterate: ({ args: [given, step, options] }, outer) =>
    rowByRow([outer.operand(given)], outer, ([initial], scope) => {
      const { maxSteps, while: condition } = optionsOf<{ maxSteps: number; while: Argument }>(
        options,
      );
      const goesOn = (state: Series, within: OracleScope): boolean =>
        condition === undefined ||
        known(asMask(applyCallback(condition, [state], within)).cells[0]!) === true;
      const dtype = stateDtype(initial!, initial!.dtype, (state) =>
        applyCallback(step, [state], rehearsal(scope)),
      );
      goesOn(single(dtype, null), rehearsal(scope));
      let state = asState(initial!, dtype, scope);
      for (let taken = 0; taken < maxSteps! && goesOn(state, scope); taken++)
        state = asState(applyCallback(step, [state], scope), dtype, scope);
      return single(dtype, state.cells[0]!);
    }),
};
