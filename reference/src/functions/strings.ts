import { allocate, type ColumnData } from "@isoframe/standard/data/column-data";
import { WHITE_SPACE } from "@isoframe/standard/data/text-forms";
import type { Dtype } from "@isoframe/standard/dtypes/dtype";
import type { StringFunctions } from "@isoframe/standard/plan/expression";
import { makeColumn } from "../column/lanes.ts";
import { bothValid, type Kernels, resultLength, rowMask } from "./kernel.ts";
import { regexReplacer, regexTester } from "../regex/matching.ts";

/** Without one of these, a string's code units are its code points. */
const SURROGATE = /[\ud800-\udfff]/;

function each(
  column: ColumnData,
  dtype: Dtype,
  operate: (text: string) => string | number,
): ColumnData {
  const texts = column.values as string[];
  const out = allocate(dtype, texts.length) as unknown[];
  for (let row = 0; row < texts.length; row++) out[row] = operate(texts[row]!);
  return makeColumn(dtype, out, column.validity);
}

function isWhiteSpace(text: string, at: number): boolean {
  const unit = text.charCodeAt(at);
  return (unit <= 0x20 || unit >= 0x85) && WHITE_SPACE.test(text[at]!);
}

/** `String.prototype.trim` takes U+FEFF and leaves U+0085, and Unicode does the opposite. */
function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isWhiteSpace(text, start)) start++;
  while (start < end && isWhiteSpace(text, end - 1)) end--;
  return text.slice(start, end);
}

export const strings: Kernels<keyof StringFunctions> = {
  strLength: ([column]) =>
    each(column, "int32", (text) => (SURROGATE.test(text) ? [...text] : text).length),
  trim: ([column]) => each(column, "string", trim),
  toLowerCase: ([column]) => each(column, "string", (text) => text.toLowerCase()),
  toUpperCase: ([column]) => each(column, "string", (text) => text.toUpperCase()),
  startsWith: ([column], { options }) =>
    each(column, "bool", (text) => +text.startsWith(options.prefix)),
  endsWith: ([column], { options }) =>
    each(column, "bool", (text) => +text.endsWith(options.suffix)),
  contains([column], { options: { pattern, regex } }) {
    if (!regex) return each(column, "bool", (text) => +text.includes(pattern));
    const matches = regexTester(pattern);
    return each(column, "bool", (text) => +matches(text));
  },
  strSlice([column], { options: { start, stop } }) {
    const end = stop ?? Infinity;
    return each(column, "string", (text) =>
      SURROGATE.test(text) ? [...text].slice(start, end).join("") : text.slice(start, end),
    );
  },
  replace([column], { options: { pattern, regex, replacement, all } }) {
    if (regex) return each(column, "string", regexReplacer(pattern, replacement, all));
    const plain = replacement.split("$").join("$$");
    return each(column, "string", (text) =>
      all ? text.replaceAll(pattern, plain) : text.replace(pattern, plain),
    );
  },
  strConcat([left, right]) {
    const [a, b] = [left.values as string[], right.values as string[]];
    const [i, j] = [rowMask(a), rowMask(b)];
    const out = new Array<string>(resultLength(left, right));
    for (let row = 0; row < out.length; row++) out[row] = a[row & i]! + b[row & j]!;
    return makeColumn("string", out, bothValid(left, right));
  },
};
