import { datetime, type DatetimeDtype, type Dtype, type TimeUnit } from "../../dtypes/dtype.ts";
import { show, ValueError } from "../../basics/errors.ts";
import { MAX_SLICE_OFFSET, STRINGS } from "../../plan/definitions/strings.ts";
import type { Pattern, StringFunctions } from "../../plan/expression.ts";
import { call, combineAll, convert, expectExactly } from "../../terms/call.ts";
import { declaredCall } from "../../terms/declared-call.ts";
import { portableRegex } from "../../terms/portable-regex.ts";
import type { Term, TermOperation } from "../../terms/term.ts";
import { checkBoolean, checkInteger, checkOptions, checkString } from "../../basics/arguments.ts";
import type { Kind } from "../recipes/internal.ts";
import type { Having, Input, Lifted, Of } from "./types.ts";
import type { Leaf, Within } from "./nested-types.ts";
import { checkClass } from "../../basics/signature.ts";

/** What each method takes. A test fails for one that is left out. */
const SIGNATURES = [
  "str.length()",
  "str.contains(pattern, options?)",
  "str.startsWith(prefix)",
  "str.endsWith(suffix)",
  "str.slice(offset, length?)",
  "str.replace(pattern, replacement, options?)",
  "str.replaceAll(pattern, replacement, options?)",
  "str.trim()",
  "str.toLowerCase()",
  "str.toUpperCase()",
  "str.concat(...others)",
  "str.toDate()",
  "str.toDatetime(options?)",
];

type Textual<D extends Dtype> = Having<Leaf<D>, "string", "strings">;

export interface PatternOptions {
  /** Reads the pattern as a regular expression of the portable subset, rather than as plain text. */
  readonly regex?: boolean;
}

function checkText(what: string, value: unknown): string {
  if (!/\p{Surrogate}/u.test(checkString(what, value))) return value as string;
  throw new ValueError(`${what} cannot hold half of a character, as ${show(value)} does.`);
}

/** The call that does what a `RegExp` would, or else what is in the way. */
function rewrite(method: string, { source, flags }: RegExp): string {
  const name = method === "replace" && flags.includes("g") ? "replaceAll" : method;
  const replacement = method === "contains" ? "" : " replacement,";
  const call = `${name}(${JSON.stringify(source)},${replacement} { regex: true })`;
  const lost = flags.replace(/[dgu]/g, "");
  if (lost === "") return `Write ${call}.`;
  const forCase = lost.includes("i")
    ? " To ignore case, write each letter as a class, such as [Aa]."
    : "";
  return `A pattern has no flags, so ${call} matches as if without ${show(lost)}.${forCase}`;
}

function readPattern(
  method: string,
  pattern: unknown,
  options: PatternOptions | undefined,
): Pattern & { matchesEmpty: boolean } {
  if (pattern instanceof RegExp) {
    throw new ValueError(`str.${method} takes its pattern as a string.`, rewrite(method, pattern));
  }
  const text = checkText(`the pattern of str.${method}`, pattern);
  const regex = checkBoolean(
    `regex of str.${method}`,
    checkOptions(`str.${method}`, options, ["regex"]).regex ?? false,
  );
  const { source, matchesEmpty } = regex
    ? portableRegex(text)
    : { source: text, matchesEmpty: text === "" };
  return { pattern: source, regex, matchesEmpty };
}

function text(method: string, term: Term): Term {
  return expectExactly(`str.${method}`, term, "string");
}

/** The members of `.str`. Lengths and positions count code points. */
export class StringOperations<
  K extends Kind,
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out D extends Dtype,
  out N extends string,
> {
  /** @internal */
  static readonly checked: object = /* @__PURE__ */ checkClass(StringOperations, SIGNATURES);

  /** @internal */
  private readonly apply: (operation: TermOperation, ...others: unknown[]) => never;

  /** @internal */
  constructor(apply: (operation: TermOperation, ...others: unknown[]) => never) {
    this.apply = apply;
  }

  /** The number of code points. */
  length(this: Textual<D>): Of<K, Within<D, "int32">, N>;
  length(): unknown {
    return this.call("length", "strLength", {});
  }

  /** Whether the pattern occurs. It is plain text unless `regex` is set. */
  contains(
    this: Textual<D>,
    pattern: string,
    options?: PatternOptions,
  ): Of<K, Within<D, "bool">, N>;
  contains(given: string, options?: PatternOptions): unknown {
    const { pattern, regex } = readPattern("contains", given, options);
    return this.call("contains", "contains", { pattern, regex });
  }

  /** Whether the string begins with this text. */
  startsWith(this: Textual<D>, prefix: string): Of<K, Within<D, "bool">, N>;
  startsWith(prefix: string): unknown {
    return this.call("startsWith", "startsWith", {
      prefix: checkText("the prefix of str.startsWith", prefix),
    });
  }

  /** Whether the string ends with this text. */
  endsWith(this: Textual<D>, suffix: string): Of<K, Within<D, "bool">, N>;
  endsWith(suffix: string): unknown {
    return this.call("endsWith", "endsWith", {
      suffix: checkText("the suffix of str.endsWith", suffix),
    });
  }

  /** At most `length` code points from `offset`, which counts from the end if it is negative. */
  slice(this: Textual<D>, offset: number, length?: number | null): Of<K, Within<D, "string">, N>;
  slice(offset: number, length?: number | null): unknown {
    const limit = MAX_SLICE_OFFSET;
    const start = checkInteger("the offset of str.slice", offset, -limit, limit);
    const end =
      length == null ? null : start + checkInteger("the length of str.slice", length, 0, limit - 1);
    return this.call("slice", "strSlice", {
      start,
      stop: start < 0 && (end ?? 0) >= 0 ? null : end,
    });
  }

  /** Replaces the first match. The replacement is always plain text. */
  replace(
    this: Textual<D>,
    pattern: string,
    replacement: string,
    options?: PatternOptions,
  ): Of<K, Within<D, "string">, N>;
  replace(pattern: string, replacement: string, options?: PatternOptions): unknown {
    return this.replacing("replace", pattern, replacement, options);
  }

  /** Replaces every match, from left to right. */
  replaceAll(
    this: Textual<D>,
    pattern: string,
    replacement: string,
    options?: PatternOptions,
  ): Of<K, Within<D, "string">, N>;
  replaceAll(pattern: string, replacement: string, options?: PatternOptions): unknown {
    return this.replacing("replaceAll", pattern, replacement, options);
  }

  /** Removes Unicode white space from both ends. */
  trim(this: Textual<D>): Of<K, Within<D, "string">, N>;
  trim(): unknown {
    return this.call("trim", "trim", {});
  }

  /** Lower case, by Unicode's full mapping and in no locale. */
  toLowerCase(this: Textual<D>): Of<K, Within<D, "string">, N>;
  toLowerCase(): unknown {
    return this.call("toLowerCase", "toLowerCase", {});
  }

  /** Upper case, by Unicode's full mapping and in no locale. */
  toUpperCase(this: Textual<D>): Of<K, Within<D, "string">, N>;
  toUpperCase(): unknown {
    return this.call("toUpperCase", "toUpperCase", {});
  }

  /** This string followed by the others, or null if any of them is. */
  concat<I extends readonly Input[]>(
    this: Textual<D>,
    ...others: I
  ): Lifted<K, D, N, I[number], "string">;
  concat(...others: Input[]): unknown {
    const join = (left: Term, right: Term): Term => call("strConcat", "string", [left, right]);
    return this.apply(
      (terms) =>
        combineAll(
          terms.map((term) => text("concat", term)),
          join,
        ),
      ...others,
    );
  }

  /** Parses `YYYY-MM-DD`. Any other text is a `ValueError` when the plan runs. */
  toDate(this: Textual<D>): Of<K, Within<D, "date">, N>;
  toDate(): unknown {
    return this.apply(([term]) => convert(text("toDate", term), "date"));
  }

  /** Parses ISO 8601 text, as microseconds by default. Text with no offset is in `timeZone`. */
  toDatetime(
    this: Textual<D>,
    options?: { readonly timeUnit?: TimeUnit; readonly timeZone?: string },
  ): Of<K, Within<D, DatetimeDtype>, N>;
  toDatetime(options?: { readonly timeUnit?: TimeUnit; readonly timeZone?: string }): unknown {
    const { timeUnit = "us", timeZone } = checkOptions("str.toDatetime", options, [
      "timeUnit",
      "timeZone",
    ]);
    const dtype = datetime(timeUnit, timeZone);
    return this.apply(([term]) => convert(text("toDatetime", term), dtype));
  }

  /** @internal */
  private replacing(
    method: "replace" | "replaceAll",
    given: string,
    by: string,
    options?: PatternOptions,
  ): never {
    const { pattern, regex, matchesEmpty } = readPattern(method, given, options);
    if (matchesEmpty) {
      throw new ValueError(
        `str.${method} needs a pattern that matches some text, but ${show(given)} can match none.`,
        "Make it match at least one character, as with + in place of * or ?. To add text at an end, use str.concat.",
      );
    }
    const replacement = checkText(`the replacement of str.${method}`, by);
    return this.call(method, "replace", {
      pattern,
      regex,
      replacement,
      all: method === "replaceAll",
    });
  }

  /** @internal */
  private call<Name extends keyof StringFunctions>(
    method: string,
    fn: Name,
    options: StringFunctions[Name],
  ): never {
    return this.apply((terms) => declaredCall(STRINGS, fn, terms, options, `str.${method}`));
  }
}
