/** The reductions of a column, over each list's elements. They need the same corrections. */
import { sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import type { CallSite, FunctionTable } from "../sites.ts";
import { cast, rangeClue } from "../syntax.ts";
import { asFloat } from "./arithmetic.ts";

export type ListReductionName = `list${"Sum" | "Min" | "Max" | "Mean" | "Any" | "All"}`;

function orIdentity(name: string, identity: string, { args, corrects, share }: CallSite): Sql {
  if (!corrects("empty-reduction")) return sql`${name}(${args[0]})`;
  const list = share(args[0]);
  return sql`CASE WHEN ${list} IS NOT NULL THEN coalesce(${name}(${list}), ${identity}) END`;
}

export const listReductions: FunctionTable<ListReductionName> = {
  listSum(site) {
    const { call, corrects, mayFail } = site;
    const total = orIdentity("list_sum", "0", site);
    if (isFloat(call.dtype)) return asFloat(total, site);
    mayFail(rangeClue(call.dtype));
    return corrects("integer-sum-type") ? cast(total, call.dtype) : total;
  },
  listMin({ args, call, corrects, share }) {
    if (!isFloat(call.dtype) || !corrects("nan-reduction")) return sql`list_min(${args[0]})`;
    const list = share(args[0]);
    return sql`CASE WHEN isnan(list_max(${list})) THEN list_max(${list}) ELSE list_min(${list}) END`;
  },
  listMax: ({ args: [list] }) => sql`list_max(${list})`,
  listMean: ({ args: [list] }) => sql`list_avg(${list})`,
  listAny: (site) => orIdentity("list_bool_or", "FALSE", site),
  listAll: (site) => orIdentity("list_bool_and", "TRUE", site),
};
