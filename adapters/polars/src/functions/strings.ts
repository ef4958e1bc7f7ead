import { regexRefusal } from "@isoframe/reference/regex/library-limits";
import type { Context } from "@isoframe/standard/contract/contract";
import type { Call, StringFunctions } from "@isoframe/standard/plan/expression";
import { type Expr, when } from "../library/expr.ts";
import { integer, literal, text } from "../library/literals.ts";
import type { Family } from "./lowerings.ts";

/** No string of Polars is longer. */
const MAX_LENGTH = 2 ** 32 - 1;

export function matches(value: Expr, pattern: string, isLiteral = false): Expr {
  return value.str({ Contains: { literal: isLiteral, strict: true } }, text(pattern));
}

export function extract(value: Expr, pattern: string): Expr {
  return value.str({ Extract: 1 }, text(pattern));
}

export function concatenate(first: Expr, ...others: Expr[]): Expr {
  return first.str({ ConcatHorizontal: { delimiter: "", ignore_nulls: false } }, ...others);
}

/** `replacement` may name groups, as in `$1`. */
export function replaceFirst(value: Expr, pattern: string, replacement: string): Expr {
  return value.str({ Replace: { n: 1, literal: false } }, text(pattern), text(replacement));
}

/** A bound of a slice as a position from 0 to `length`. */
function position(bound: number, length: Expr): Expr {
  const distance = integer(Math.min(Math.abs(bound), MAX_LENGTH));
  const within = when(length.lt(distance), length, distance);
  return bound < 0 ? length.sub(within) : within;
}

function requireLinear(call: Call, context: Pick<Context, "emulate">): void {
  const refusal = regexRefusal(call);
  if (refusal !== undefined) context.emulate(refusal);
}

export const strings: Family<StringFunctions> = {
  strLength: ([value]) => value!.str("LenChars").cast("Int32"),
  trim: ([value]) => value!.str("StripChars", literal(null, "string")),
  toLowerCase: ([value]) => value!.str("Lowercase"),
  toUpperCase: ([value]) => value!.str("Uppercase"),
  strConcat: ([first, ...others]) => concatenate(first!, ...others),
  contains([value], call, context) {
    requireLinear(call, context);
    return matches(value!, call.options.pattern, !call.options.regex);
  },
  startsWith: ([value], { options }) => value!.str("StartsWith", text(options.prefix)),
  endsWith: ([value], { options }) => value!.str("EndsWith", text(options.suffix)),

  strSlice([value], { options: { start, stop } }, context) {
    const end = Math.min(stop ?? MAX_LENGTH, MAX_LENGTH);
    if (start >= 0 && end >= 0) {
      const first = Math.min(start, end);
      return value!.str("Slice", integer(first), integer(end - first, "UInt64"));
    }
    context.composes();
    const length = value!.str("LenChars").cast("Int64");
    const first = position(start, length);
    const count = position(end, length).sub(first).cast("UInt64").fillNull(integer(0, "UInt64"));
    return value!.str("Slice", first, count);
  },

  replace([value], call, context) {
    requireLinear(call, context);
    const { pattern, regex, replacement, all } = call.options;
    const name = { Replace: { n: all ? -1 : 1, literal: !regex } };
    if (!regex || !replacement.includes("$") || !context.corrects("plain-replacement"))
      return value!.str(name, text(pattern), text(replacement));
    // The group stops Polars from taking a pattern without punctuation as text, with "$$" kept.
    return value!.str(name, text(`(?:${pattern})`), text(replacement.replaceAll("$", "$$$$")));
  },
};
