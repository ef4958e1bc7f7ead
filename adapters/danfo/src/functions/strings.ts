/** The methods of `str` are never called with `inplace`, which makes them print their result. */
import { backtrackingLimit, TOO_LONG_TO_BACKTRACK } from "@isoframe/reference/regex/backtracking";
import { DISPUTED_SPACE, OUTER_WHITE_SPACE } from "@isoframe/standard/data/text-forms";
import type { Pattern, StringFunctions } from "@isoframe/standard/plan/expression";
import type { Series } from "danfojs";
import { hasSurrogate } from "../library/code-points.ts";
import { compare } from "./comparison.ts";
import type { DanfoContext } from "../corrections.ts";
import { type Family, propagating } from "./elementwise.ts";
import { library } from "../library/binding.ts";
import { type Cells, seriesOf, valuesOf } from "../library/table.ts";

const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;
const LONE_SURROGATE = /\p{Surrogate}/u;

function str(cells: Cells, context: DanfoContext): Series["str"] {
  const inferred = new library.Series(cells);
  const isMistaken = inferred.dtype !== "string" && context.corrects("stated-dtypes");
  return (isMistaken ? seriesOf(cells, "string") : inferred).str;
}

/** `str` hands its pattern to a method of `String`, so a `RegExp` works despite the types. */
function replace(cells: Cells, pattern: RegExp, text: string, context: DanfoContext): Series {
  return str(cells, context).replace(pattern as never, text);
}

function regExpOf(
  { pattern, regex }: Pattern,
  cells: Cells,
  context: DanfoContext,
  flags = "",
): RegExp {
  const limit = regex ? backtrackingLimit(pattern) : Infinity;
  if (limit < Infinity && cells.some((cell) => cell !== null && (cell as string).length > limit))
    context.emulate(TOO_LONG_TO_BACKTRACK);
  return new RegExp(regex ? pattern : pattern.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), `u${flags}`);
}

function wholeCharacters(text: string, context: DanfoContext): string {
  return LONE_SURROGATE.test(text) ? context.emulate("str would match half a character") : text;
}

export const strings: Family<keyof StringFunctions> = {
  strLength: propagating(([cells], _, context) => {
    const isMiscounted = hasSurrogate(cells) && context.corrects("code-point-length");
    const accessor = isMiscounted
      ? seriesOf(valuesOf(replace(cells, ASTRAL, "_", context)), "string").str
      : str(cells, context);
    return valuesOf(accessor.len());
  }),
  trim: propagating(([cells], _, context) => {
    const isDisputed = cells.some((cell) => DISPUTED_SPACE.test(cell as string));
    if (!isDisputed || !context.corrects("unicode-white-space"))
      return valuesOf(str(cells, context).trim());
    context.composes();
    return valuesOf(replace(cells, OUTER_WHITE_SPACE, "", context));
  }),
  toLowerCase: propagating(([cells], _, context) => valuesOf(str(cells, context).toLowerCase())),
  toUpperCase: propagating(([cells], _, context) => valuesOf(str(cells, context).toUpperCase())),
  strConcat: propagating(([left, right], _, context) =>
    valuesOf(str(left, context).concat(right as string[], 1)),
  ),
  contains: propagating(([cells], { options }, context) => {
    if (!options.regex)
      return valuesOf(str(cells, context).includes(wholeCharacters(options.pattern, context)));
    context.composes();
    const starts = str(cells, context).search(regExpOf(options, cells, context) as never);
    return compare(valuesOf(starts), "ge", 0);
  }),
  startsWith: propagating(([cells], { options }, context) =>
    valuesOf(str(cells, context).startsWith(wholeCharacters(options.prefix, context))),
  ),
  endsWith: propagating(([cells], { options }, context) =>
    valuesOf(str(cells, context).endsWith(wholeCharacters(options.suffix, context))),
  ),
  strSlice: propagating(([cells], { options }, context) =>
    hasSurrogate(cells)
      ? context.emulate("str.slice counts UTF-16 units")
      : valuesOf(str(cells, context).slice(options.start, options.stop ?? Infinity)),
  ),
  replace: propagating(([cells], { options }, context) => {
    const { replacement, all, regex } = options;
    // By its documentation, `replace` takes only text, and replaces its first match.
    if (all || regex) context.composes();
    const isEscaped = replacement.includes("$") && context.corrects("literal-replacement");
    const text = isEscaped ? replacement.split("$").join("$$") : replacement;
    return valuesOf(
      replace(cells, regExpOf(options, cells, context, all ? "g" : ""), text, context),
    );
  }),
};
