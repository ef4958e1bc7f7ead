/** DuckDB orders floats totally, with NaN equal to itself and above infinity. */
import { FALSE, infix, isNotNull, isNull, operation, prefix, sql } from "@isoframe/sql/tree/build";
import type { Comparator, Sql } from "@isoframe/sql/tree/nodes";
import type { ComparisonFunctions } from "@isoframe/standard/plan/expression";
import { JOINED_LIST_LENGTH } from "../../choices.ts";
import type { CallSite, FunctionTable } from "../sites.ts";
import { literal } from "../syntax.ts";

/** A comparison that is wrongly true just when the operand at `greater` is NaN. */
function guarded(symbol: Comparator, greater: 0 | 1, site: CallSite, isNeeded = true): Sql {
  const { args, corrects, facts, share } = site;
  if (!isNeeded || !facts[greater].nan || !corrects("nan-comparison"))
    return infix(args[0], symbol, args[1]);
  const other = greater === 0 ? 1 : 0;
  const operands = [share(args[0]), share(args[1])] as const;
  const isNumber = prefix("NOT", sql`isnan(${operands[greater]})`);
  const guard = facts[other].null ? infix(isNumber, "OR", isNull(operands[other])) : isNumber;
  return infix(infix(operands[0], symbol, operands[1]), "AND", guard);
}

export const comparison: FunctionTable<keyof ComparisonFunctions> = {
  eq: (site) => guarded("=", 0, site, site.facts[1].nan),
  ne({ args, corrects, facts, share }) {
    if (!facts[0].nan || !facts[1].nan || !corrects("nan-comparison"))
      return infix(args[0], "<>", args[1]);
    const [a, b] = [share(args[0]), share(args[1])];
    return infix(infix(a, "<>", b), "OR", infix(sql`isnan(${a})`, "AND", isNotNull(b)));
  },
  lt: (site) => guarded("<", 1, site),
  le: (site) => guarded("<=", 1, site),
  gt: (site) => guarded(">", 0, site),
  ge: (site) => guarded(">=", 0, site),

  isIn({ args, call, composes, corrects, facts, mayReorder, share }) {
    const { values } = call.options;
    const known = values.filter((value) => value !== null);
    const hasNull = known.length < values.length;
    const isGuarded = (hasNull || facts[0].null) && corrects("is-in-nulls");
    const listed = (isGuarded ? known : values).map((value) => literal(value, call.args[0]!.dtype));
    if (listed.length === 0) {
      composes();
      return hasNull ? isNull(args[0]) : FALSE;
    }
    if (listed.length >= JOINED_LIST_LENGTH) mayReorder();
    const operand = isGuarded ? share(args[0]) : args[0];
    const isListed = operation`${operand} IN (${listed})`;
    if (!isGuarded) return isListed;
    return hasNull
      ? infix(isListed, "OR", isNull(operand))
      : infix(isListed, "AND", isNotNull(operand));
  },
};
