import { backtrackingLimit, TOO_LONG_TO_BACKTRACK } from "@isoframe/reference/regex/backtracking";
import { DISPUTED_SPACE, OUTER_WHITE_SPACE } from "@isoframe/standard/data/text-forms";
import type { Pattern, StringFunctions } from "@isoframe/standard/plan/expression";
import { ASTRAL } from "../library/code-points.ts";
import type { ArqueroContext } from "../corrections.ts";
import { computed, type Value } from "../library/scope.ts";
import { type Functions, mayMatch, propagatingNulls } from "../library/value.ts";

/** Arquero's function `name`, on the value and these parameters. */
function apply(name: string, value: Value, ...parameters: unknown[]): Value {
  const args = [value.code, ...parameters.map((parameter) => value.scope.parameter(parameter))];
  return computed([value], `op.${name}(${args.join()})`);
}

/** A column remembers its answer for each `RegExp`, so a limit always gives the same one. */
const LONGER_THAN = new Map<number, RegExp>();

function longerThan(limit: number): RegExp {
  if (!LONGER_THAN.has(limit)) LONGER_THAN.set(limit, new RegExp(`^[^]{${limit + 1}}`));
  return LONGER_THAN.get(limit)!;
}

function toRegExp(
  { pattern, regex }: Pattern,
  flags: string,
  value: Value,
  context: ArqueroContext,
): RegExp {
  const limit = regex ? backtrackingLimit(pattern) : Infinity;
  if (limit < Infinity && mayMatch(value, longerThan(limit)))
    context.emulate(TOO_LONG_TO_BACKTRACK);
  return new RegExp(regex ? pattern : pattern.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"), flags);
}

function needsCodePoints(value: Value, context: ArqueroContext): boolean {
  return mayMatch(value, ASTRAL) && context.corrects("code-point-positions");
}

export const strings: Functions<keyof StringFunctions> = {
  toLowerCase: ([a]) => apply("lower", a!),
  toUpperCase: ([a]) => apply("upper", a!),
  trim([a], _, context) {
    if (!mayMatch(a!, DISPUTED_SPACE) || !context.corrects("white-space")) return apply("trim", a!);
    context.composes();
    return apply("replace", a!, OUTER_WHITE_SPACE, "");
  },
  replace([a], { options }, context) {
    const { replacement, all } = options;
    // `op.replace` replaces every match only of a regular expression, so one is made of the text.
    if (all && !options.regex) context.composes();
    const isEscaped = replacement.includes("$") && context.corrects("plain-replacement");
    const text = isEscaped ? replacement.split("$").join("$$") : replacement;
    return apply("replace", a!, toRegExp(options, all ? "gu" : "u", a!, context), text);
  },
  strSlice([a], { options: { start, stop } }, context) {
    if (!needsCodePoints(a!, context)) return apply("slice", a!, start, stop ?? undefined);
    context.composes();
    const characters = computed([a!], `${apply("match", a!, /./gsu).code} ?? []`);
    return apply("join", apply("slice", characters, start, stop ?? undefined), "");
  },
  ...propagatingNulls<"strLength" | "strConcat" | "contains" | "startsWith" | "endsWith">({
    strLength([a], _, context) {
      const units = needsCodePoints(a!, context) ? apply("replace", a!, ASTRAL, ".") : a!;
      return { ...apply("length", units), low: 0, high: 2 ** 31 - 1 };
    },
    strConcat: (args) => computed(args, args.map(({ code }) => code).join(" + ")),
    contains([a], { options }, context) {
      if (!options.regex) return apply("includes", a!, options.pattern);
      context.composes();
      const found = apply("match", a!, toRegExp(options, "u", a!, context));
      return computed([a!], `${found.code} != null`);
    },
    startsWith: ([a], { options }) => apply("startswith", a!, options.prefix),
    endsWith: ([a], { options }) => apply("endswith", a!, options.suffix),
  }),
};
