import { joined, operation, sql } from "@isoframe/sql/tree/build";
import { whiteSpaceCodePoints } from "@isoframe/standard/data/text-forms";
import type { StringFunctions } from "@isoframe/standard/plan/expression";
import type { FunctionTable } from "../sites.ts";
import { cast, text } from "../syntax.ts";
import { lowerCase, upperCase } from "./letter-case.ts";

/** A ^ after the start of a pattern or a $ before its end. As characters, both are written \xHH. */
const INNER_ANCHOR = /[^[]\^|\$./s;

/** No string is longer. */
const MAX_POSITION = 2 ** 31 - 1;

/** A regular expression for exactly this text. */
function escapePattern(pattern: string): string {
  return pattern.replace(
    /[^\w\u0080-\uffff]/g,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export const strings: FunctionTable<keyof StringFunctions> = {
  strLength: ({ args: [value] }) => cast(sql`length(${value})`, "int32"),
  strConcat: ({ args }) => operation`${joined(args, " || ")}`,
  toLowerCase: lowerCase,
  toUpperCase: upperCase,
  startsWith: ({ args: [value], call }) => sql`starts_with(${value}, ${text(call.options.prefix)})`,
  endsWith: ({ args: [value], call }) => sql`ends_with(${value}, ${text(call.options.suffix)})`,

  trim({ args: [value], corrects }) {
    if (!corrects("trim-white-space")) return sql`trim(${value})`;
    // They are spelled as code points, since DuckDB rewrites some of them in a query.
    return sql`trim(${value}, concat(${whiteSpaceCodePoints().map((code) => sql`chr(${code})`)}))`;
  },

  contains({ args: [value], call: { options }, corrects }) {
    const { pattern, regex } = options;
    if (!regex) return sql`contains(${value}, ${text(pattern)})`;
    // A capturing group keeps the optimizer from rewriting the pattern.
    const isGrouped = INNER_ANCHOR.test(pattern) && corrects("inner-anchors");
    return sql`regexp_matches(${value}, ${text(isGrouped ? `(${pattern})` : pattern)})`;
  },

  /** DuckDB counts from 1 or from -1, and includes both ends. */
  strSlice({ args: [value], call: { options } }) {
    const bounded = (at: number): number => Math.max(-MAX_POSITION, Math.min(MAX_POSITION, at));
    const first = bounded(options.start < 0 ? options.start : options.start + 1);
    const stop = options.stop ?? MAX_POSITION;
    return sql`array_slice(${cast(value, "string")}, ${first}, ${bounded(stop < 0 ? stop - 1 : stop)})`;
  },

  replace({ args: [value], call, composes }) {
    const { all, pattern, regex, replacement } = call.options;
    if (all && !regex) return sql`replace(${value}, ${text(pattern)}, ${text(replacement)})`;
    if (!regex) composes();
    const expression = text(regex ? pattern : escapePattern(pattern));
    const plain = text(replacement.replaceAll("\\", "\\\\"));
    return sql`regexp_replace(${value}, ${expression}, ${plain}${all ? ", 'g'" : ""})`;
  },
};
