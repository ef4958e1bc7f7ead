import type { LogicFunctions } from "@isoframe/standard/plan/expression";
import { compare } from "./comparison.ts";
import {
  composed,
  type Compute,
  type Family,
  nullAware,
  overwritten,
  propagating,
} from "./elementwise.ts";
import { hasNull, repeated, seriesOf, valuesOf } from "../library/table.ts";

const connective: Compute<"and" | "or"> = ([left, right], { fn }, context) => {
  const result = valuesOf(seriesOf(left, "boolean")[fn](right));
  if (!(hasNull(left) || hasNull(right)) || !context.corrects("kleene-logic")) return result;
  const decisive = fn === "or";
  const isUndecided = (row: number): boolean =>
    (left[row] === null && right[row] !== decisive) ||
    (right[row] === null && left[row] !== decisive);
  return overwritten(result, isUndecided, null);
};

export const logic: Family<keyof LogicFunctions> = {
  and: nullAware<"and">(connective),
  or: nullAware<"or">(connective),
  not: composed(propagating(([cells]) => compare(cells, "eq", repeated(false, cells.length)))),
};
