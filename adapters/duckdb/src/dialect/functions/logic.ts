import { infix, prefix } from "@isoframe/sql/tree/build";
import type { LogicFunctions } from "@isoframe/standard/plan/expression";
import type { FunctionTable } from "../sites.ts";

export const logic: FunctionTable<keyof LogicFunctions> = {
  and: ({ args: [a, b] }) => infix(a, "AND", b),
  or: ({ args: [a, b] }) => infix(a, "OR", b),
  not: ({ args: [a] }) => prefix("NOT", a),
};
