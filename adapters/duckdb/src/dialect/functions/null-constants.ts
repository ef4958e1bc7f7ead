import type { FunctionName } from "@isoframe/sql/sites";
import type { Sql } from "@isoframe/sql/tree/nodes";
import { mayBeConstant } from "@isoframe/standard/plan/inspect";
import type { CallSite, FunctionTable } from "../sites.ts";
import { cast } from "../syntax.ts";

/**
 * For functions that take their type from their operands. Given a constant that is null, DuckDB
 * puts a NULL of no type in the place of such a call.
 */
export function keepingTypes<Names extends FunctionName>(
  functions: FunctionTable<Names>,
): FunctionTable<Names> {
  const entries = Object.entries(
    functions as FunctionTable as Record<string, (site: CallSite) => Sql>,
  );
  return Object.fromEntries(
    entries.map(([name, write]) => [
      name,
      (site: CallSite): Sql => {
        const { call, facts } = site;
        const mayFold = facts.some((known, at) => known.null && mayBeConstant(call.args[at]!));
        return mayFold ? cast(write(site), call.dtype) : write(site);
      },
    ]),
  ) as FunctionTable;
}
