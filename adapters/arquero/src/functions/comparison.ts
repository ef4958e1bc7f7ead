import type { Call, ComparisonFunctions } from "@isoframe/standard/plan/expression";
import { prefersSearchingList } from "../choices.ts";
import { ASTRAL, codePointKey } from "../library/code-points.ts";
import type { ArqueroContext } from "../corrections.ts";
import { whole } from "../library/code.ts";
import { computed, type Value } from "../library/scope.ts";
import { type Functions, mayMatch, propagatingNulls } from "../library/value.ts";

const FROM_SURROGATES_UP = /[\ud800-\uffff]/;

/** The loose operators compare a bigint with a number exactly. */
function equality(operator: string): (args: readonly Value[]) => Value {
  return (args) => computed(args, args.map(({ code }) => code).join(operator));
}

function ordering(
  operator: string,
): (args: readonly Value[], call: Call, context: ArqueroContext) => Value {
  return (args, call, context) => {
    // A constant is looked at first, since it usually settles the matter without a scan.
    const operands = args[1]!.column?.constant ? args.toReversed() : args;
    const isAffected =
      call.args[0]!.dtype === "string" &&
      operands.every((arg) => mayMatch(arg, FROM_SURROGATES_UP)) &&
      operands.some((arg) => mayMatch(arg, ASTRAL));
    const byCodePoint = isAffected && context.corrects("code-point-order");
    return equality(operator)(byCodePoint ? args.map(codePointKey) : args);
  };
}

export const comparison: Functions<keyof ComparisonFunctions> = {
  ...propagatingNulls<"eq" | "ne" | "lt" | "le" | "gt" | "ge">({
    eq: equality(" == "),
    ne: equality(" != "),
    lt: ordering(" < "),
    le: ordering(" <= "),
    gt: ordering(" > "),
    ge: ordering(" >= "),
  }),
  isIn([a], { options }, context) {
    const { scope, big } = a!;
    // A bigint that is not safe rounds to a number that is not safe, which the operand never is.
    const values = options.values.map((value) =>
      typeof value === "bigint" && !big ? Number(value) : value,
    );
    if (prefersSearchingList(values.length))
      return scope.local(`op.includes(${scope.parameter(values)}, ${whole(a!)})`, false);
    context.composes();
    return scope.local(`op.has(${scope.parameter(new Set(values))}, ${whole(a!)})`, false);
  },
};
