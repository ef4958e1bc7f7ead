import { isNull, sql, when } from "@isoframe/sql/tree/build";
import type { NullFunctions } from "@isoframe/standard/plan/expression";
import type { FunctionTable } from "../sites.ts";

export const nulls: FunctionTable<keyof NullFunctions> = {
  isNull: ({ args: [a] }) => isNull(a),
  isNaN: ({ args: [a] }) => sql`isnan(${a})`,
  coalesce: ({ args }) => sql`coalesce(${args})`,
  when: ({ args: [condition, a, b] }) => when(condition, a, b),
};
