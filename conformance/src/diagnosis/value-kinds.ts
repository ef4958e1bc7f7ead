/** The kinds of value that libraries are known to lose, and a value of each dtype that none does. */
import { datetime, type Dtype, duration } from "@isoframe/standard";
import { INTEGER_RANGES, isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import type { NestedValue } from "../case/case.ts";

export interface ValueKind {
  readonly name: string;
  matches(value: NestedValue): boolean;
  /** A value that is of this kind and of no other, for the same column as one that matches. */
  example(value: NestedValue): NestedValue;
}

export const FLAT_DTYPES: readonly Dtype[] = [
  "bool",
  ...(Object.keys(INTEGER_RANGES) as Dtype[]),
  "float32",
  "float64",
  "string",
  "date",
  datetime("ms"),
  duration("ms"),
];

export function plainValue(dtype: Dtype): NestedValue {
  if (dtype === "bool") return true;
  if (dtype === "string") return "x";
  if (isBigintBacked(dtype)) return 1n;
  if (typeof dtype === "string") return 1;
  if (dtype.kind === "list") return [plainValue(dtype.inner)];
  const fields = dtype.kind === "struct" ? dtype.fields : [];
  return Object.fromEntries(fields.map((field) => [field.name, plainValue(field.dtype)]));
}

function kind(
  name: string,
  matches: ValueKind["matches"],
  example: ValueKind["example"] = (value) => value,
): ValueKind {
  return { name, matches, example };
}

function text(name: string, pattern: RegExp, example: string): ValueKind {
  const matches = (value: NestedValue): boolean => typeof value === "string" && pattern.test(value);
  return kind(name, matches, () => example);
}

function beyond(power: bigint): ValueKind {
  const limit = 2n ** power;
  return kind(
    `an integer beyond 2^${power}`,
    (value) => typeof value === "bigint" && (value >= limit || value < -limit),
    (value) => ((value as bigint) < 0n ? -limit - 1n : limit + 1n),
  );
}

/** Where one kind includes another, the wider comes first, so that one fault has one name. */
export const VALUE_KINDS: readonly ValueKind[] = [
  kind("NaN", (value) => Number.isNaN(value)),
  kind("-0", (value) => Object.is(value, -0)),
  kind("an infinity", (value) => value === Infinity || value === -Infinity),
  ...[32n, 53n, 63n].map(beyond),
  text("the empty string", /^$/, ""),
  text("text beyond ASCII", /[^\0-\x7f]/, "é"),
  text("a character beyond U+FFFF", /[\u{10000}-\u{10ffff}]/u, "😀"),
  text("a lone surrogate", /\p{Cs}/u, "\ud800"),
  text("a byte-order mark", /\ufeff/, "\ufeffx"),
  text("the character U+0000", /\0/, "x\0y"),
  text("a quotation mark", /'/, "x'y"),
  text("a quotation mark", /"/, 'x"y'),
  text("a backslash", /\\/, "x\\y"),
  text("a line break", /[\n\r]/, "x\r\ny"),
  text("white space around text", /^\s|\s$/, " x "),
  kind(
    "text that looks like a number",
    (value) => typeof value === "string" && value !== "" && !Number.isNaN(Number(value)),
  ),
];
