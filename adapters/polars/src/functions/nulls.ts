import { isNested } from "@isoframe/standard/dtypes/nested";
import type { NullFunctions } from "@isoframe/standard/plan/expression";
import { when } from "../library/expr.ts";
import type { Family } from "./lowerings.ts";

export const nulls: Family<NullFunctions> = {
  isNull: ([a]) => a!.isNull(),
  isNaN: ([a]) => a!.isNan(),
  coalesce([a, b], { dtype }, context) {
    if (!isNested(dtype)) return a!.fillNull(b!);
    context.composes();
    return when(a!.isNotNull(), a!, b);
  },
  when: ([condition, a, b]) => when(condition!, a!, b),
};
