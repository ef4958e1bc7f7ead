import { mayBeConstant } from "@isoframe/standard/plan/inspect";
import type { CallSite, FunctionName, FunctionTable } from "../dialect.ts";
import { cast } from "./syntax.ts";

/**
 * For functions that take their type from their operands. Given a constant that is null, DuckDB
 * puts a NULL of no type in the place of such a call.
 */
export function keepingTypes<Names extends FunctionName>(
  functions: FunctionTable<Names>,
): FunctionTable<Names> {
  const entries = Object.entries<(site: CallSite) => string>(functions as never);
  return Object.fromEntries(
    entries.map(([name, write]) => [
      name,
      (site: CallSite): string => {
        const { call, facts } = site;
        const mayFold = facts.some((known, at) => known.null && mayBeConstant(call.args[at]!));
        return mayFold ? cast(write(site), call.dtype) : write(site);
      },
    ]),
  ) as never;
}
