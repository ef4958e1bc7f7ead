import type { StringFunctions } from "@isoframe/standard/plan/expression";
import type { FunctionTable } from "../dialect.ts";
import { lowerCase, upperCase } from "./letter-case.ts";
import { cast, text } from "./syntax.ts";

/** A ^ after the start of a pattern or a $ before its end. As characters, both are written \xHH. */
const INNER_ANCHOR = /[^[]\^|\$./s;

/** Unicode's White_Space. They are spelled as code points, since DuckDB rewrites some in a query. */
const WHITE_SPACE = [
  0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x20, 0x85, 0xa0, 0x1680, 0x2000, 0x2001, 0x2002, 0x2003, 0x2004,
  0x2005, 0x2006, 0x2007, 0x2008, 0x2009, 0x200a, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000,
];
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
  strLength: ({ args: [value] }) => cast(`length(${value})`, "int32"),
  strConcat: ({ args }) => `(${args.join(" || ")})`,
  toLowerCase: lowerCase,
  toUpperCase: upperCase,
  startsWith: ({ args: [value], call }) => `starts_with(${value}, ${text(call.options.prefix)})`,
  endsWith: ({ args: [value], call }) => `ends_with(${value}, ${text(call.options.suffix)})`,

  trim({ args: [value], corrects }) {
    if (!corrects("trim-white-space")) return `trim(${value})`;
    return `trim(${value}, concat(${WHITE_SPACE.map((code) => `chr(${code})`).join(", ")}))`;
  },

  contains({ args: [value], call: { options }, corrects }) {
    const { pattern, regex } = options;
    if (!regex) return `contains(${value}, ${text(pattern)})`;
    // A capturing group keeps the optimizer from rewriting the pattern.
    const isGrouped = INNER_ANCHOR.test(pattern) && corrects("inner-anchors");
    return `regexp_matches(${value}, ${text(isGrouped ? `(${pattern})` : pattern)})`;
  },

  /** DuckDB counts from 1 or from -1, and includes both ends. */
  strSlice({ args: [value], call: { options } }) {
    const bounded = (at: number): number => Math.max(-MAX_POSITION, Math.min(MAX_POSITION, at));
    const first = bounded(options.start < 0 ? options.start : options.start + 1);
    const stop = options.stop ?? MAX_POSITION;
    return `array_slice(${cast(value, "string")}, ${first}, ${bounded(stop < 0 ? stop - 1 : stop)})`;
  },

  replace({ args: [value], call, composes }) {
    const { all, pattern, regex, replacement } = call.options;
    if (all && !regex) return `replace(${value}, ${text(pattern)}, ${text(replacement)})`;
    if (!regex) composes();
    const expression = text(regex ? pattern : escapePattern(pattern));
    const plain = text(replacement.replaceAll("\\", "\\\\"));
    return `regexp_replace(${value}, ${expression}, ${plain}${all ? ", 'g'" : ""})`;
  },
};
