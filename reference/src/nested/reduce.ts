/** A list's elements are a group, so the reductions of a group-by serve for lists as well. */
import type { Aggregation } from "@isoframe/standard/plan/expression";
import { groupsOf } from "../keys/groups.ts";
import { reduce } from "../reductions.ts";
import type { NestedKernel, NestedKernels } from "./kernel.ts";
import { ownersOf } from "./layout.ts";
import { listsOf, masked } from "./views.ts";

type Name = "Sum" | "Min" | "Max" | "Mean" | "Any" | "All";

function overElements(fn: Lowercase<Name>): NestedKernel<`list${Name}`> {
  return ([lists], { dtype }) => {
    const { offsets, elements, validity } = listsOf(lists);
    const aggregation: Aggregation = { name: fn, dtype, fn, input: null, options: {} };
    const groups = groupsOf(ownersOf(offsets), lists.length);
    return masked(reduce(aggregation, elements, groups), validity);
  };
}

export const listReductions: NestedKernels<`list${Name}`> = {
  listSum: overElements("sum"),
  listMin: overElements("min"),
  listMax: overElements("max"),
  listMean: overElements("mean"),
  listAny: overElements("any"),
  listAll: overElements("all"),
};
