/** The options of functions, read as they are declared, into a fresh object of only what is checked. */
import type { Dtype } from "../dtypes/dtype.ts";
import { ValueError } from "../basics/errors.ts";
import { allDefinitions } from "../plan/all-definitions.ts";
import type { Option } from "../plan/definitions/definition.ts";
import { checkRegexForm } from "./regex-form.ts";
import {
  malformed,
  type Members,
  readArray,
  readBoolean,
  readChoice,
  readInteger,
  readObject,
  readString,
} from "./shapes.ts";
import { readValue } from "./values.ts";

interface OptionContext {
  readonly fn: string;
  /** The dtype of the function's first operand. */
  readonly operand: Dtype;
  readonly earlier: Members;
}

function readText(what: string, value: unknown): string {
  const text = readString(what, value);
  if (/\p{Surrogate}/u.test(text)) throw malformed(what, "whole characters", text);
  return text;
}

function readNumber(what: string, value: unknown, most = Number.MAX_VALUE): number {
  if (typeof value === "number" && value >= 0 && value <= most) return value + 0;
  throw malformed(what, `a number from 0 to ${most}`, value);
}

function readOption(
  name: string,
  value: unknown,
  option: Option,
  { fn, operand, earlier }: OptionContext,
): unknown {
  switch (option.kind) {
    case "boolean":
      return readBoolean(name, value);
    case "name":
      return readString(name, value);
    case "text":
      return readText(name, value);
    case "number":
      return readNumber(name, value, option.most);
    case "integer": {
      if (option.nullable && value === null) return null;
      const [least, most] = option.narrowed?.(earlier as never) ?? [option.least, option.most];
      return readInteger(name, value, least, most);
    }
    case "choice":
      return readChoice(name, value, option.narrowed?.(operand) ?? option.choices);
    case "values":
      return readArray(name, value).map((one) => readValue(one, operand));
    case "regexFlag": {
      const regex = readBoolean(name, value);
      const pattern = earlier.pattern as string;
      const matchesEmpty = regex ? checkRegexForm(pattern).matchesEmpty : pattern === "";
      if (matchesEmpty && !option.mayMatchEmpty)
        throw new ValueError(`the pattern of ${fn} must not match the empty string.`);
      return regex;
    }
  }
}

/** The options that travel with a function: none, for most. */
export function optionNames(fn: string): readonly string[] {
  return Object.keys(allDefinitions().get(fn)?.options ?? {});
}

/** `operand` is the dtype of the function's first operand. */
export function readOptions(fn: string, given: unknown, operand: Dtype): object {
  const declared = allDefinitions().get(fn)?.options;
  if (declared === undefined) {
    if (given !== undefined) throw new ValueError(`${fn} takes no options.`);
    return {};
  }
  const members = readObject(`the options of ${fn}`, given, Object.keys(declared));
  const earlier: Record<string, unknown> = {};
  for (const [name, option] of Object.entries(declared))
    earlier[name] = readOption(name, members[name], option, { fn, operand, earlier });
  return earlier;
}
