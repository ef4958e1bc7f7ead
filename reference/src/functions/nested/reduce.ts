/** A list's elements are a group, so the reductions of a group-by serve for lists as well. */
import { groupsOf } from "../../keys/groups.ts";
import { all, any, max, mean, min, sum } from "../../reducers/summaries.ts";
import type { NestedKernel, NestedKernels } from "./kernel.ts";
import { ownersOf } from "../../column/nested-layout.ts";
import { listsOf, masked } from "../../column/nested-views.ts";

type Name = "listSum" | "listMin" | "listMax" | "listMean" | "listAny" | "listAll";

function overElements(summarise: typeof sum): NestedKernel<Name> {
  return ([lists], call) => {
    const { offsets, elements, validity } = listsOf(lists);
    const groups = groupsOf(ownersOf(offsets), lists.length);
    return masked(summarise(elements, groups, call), validity);
  };
}

export const listReductions: NestedKernels<Name> = {
  listSum: overElements(sum),
  listMin: overElements(min),
  listMax: overElements(max),
  listMean: overElements(mean),
  listAny: overElements(any),
  listAll: overElements(all),
};
