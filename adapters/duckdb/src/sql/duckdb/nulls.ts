import type { NullFunctions } from "@isoframe/standard/plan/expression";
import type { FunctionTable } from "../dialect.ts";

export const nulls: FunctionTable<keyof NullFunctions> = {
  isNull: ({ args: [a] }) => `(${a} IS NULL)`,
  isNaN: ({ args: [a] }) => `isnan(${a})`,
  coalesce: ({ args }) => `coalesce(${args.join(", ")})`,
  when: ({ args: [condition, a, b] }) => `CASE WHEN ${condition} THEN ${a} ELSE ${b} END`,
};
