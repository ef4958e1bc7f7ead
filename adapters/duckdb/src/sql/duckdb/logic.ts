import type { LogicFunctions } from "@isoframe/standard/plan/expression";
import type { FunctionTable } from "../dialect.ts";

export const logic: FunctionTable<keyof LogicFunctions> = {
  and: ({ args: [a, b] }) => `(${a} AND ${b})`,
  or: ({ args: [a, b] }) => `(${a} OR ${b})`,
  not: ({ args: [a] }) => `(NOT ${a})`,
};
