/** The reductions of a column, over each list's elements. They need the same corrections. */
import { isFloat } from "@isoframe/standard/dtypes";
import type { CallSite, FunctionTable } from "../dialect.ts";
import { asFloat } from "./arithmetic.ts";
import { cast, rangeClue } from "./syntax.ts";

export type ListReductionName = `list${"Sum" | "Min" | "Max" | "Mean" | "Any" | "All"}`;

function orIdentity(name: string, identity: string, { args, corrects, share }: CallSite): string {
  if (!corrects("empty-reduction")) return `${name}(${args[0]})`;
  const list = share(args[0]);
  return `CASE WHEN ${list} IS NOT NULL THEN coalesce(${name}(${list}), ${identity}) END`;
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
    if (!isFloat(call.dtype) || !corrects("nan-reduction")) return `list_min(${args[0]})`;
    const list = share(args[0]);
    return `CASE WHEN isnan(list_max(${list})) THEN list_max(${list}) ELSE list_min(${list}) END`;
  },
  listMax: ({ args: [list] }) => `list_max(${list})`,
  listMean: ({ args: [list] }) => `list_avg(${list})`,
  listAny: (site) => orIdentity("list_bool_or", "FALSE", site),
  listAll: (site) => orIdentity("list_bool_and", "TRUE", site),
};
