import type { LogicFunctions } from "@isoframe/standard/plan/expression";
import type { Family } from "./lowerings.ts";

export const logic: Family<LogicFunctions> = {
  and: ([a, b]) => a!.and(b!),
  or: ([a, b]) => a!.or(b!),
  not: ([a]) => a!.not(),
};
