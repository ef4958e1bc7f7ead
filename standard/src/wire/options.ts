/** The options of functions. Each reader gives a fresh object, with only what it has checked. */
import type { Dtype } from "../dtypes.ts";
import { ValueError } from "../errors.ts";
import type { AllFunctions, Pattern, WindowFunctions } from "../plan/expression.ts";
import { checkRegexForm } from "./regex-form.ts";
import {
  malformed,
  readArray,
  readBoolean,
  readChoice,
  readInteger,
  readObject,
  readString,
} from "./shapes.ts";
import { readValue } from "./values.ts";

type AllOptions = AllFunctions & WindowFunctions;
type Name = Exclude<keyof AllOptions, "lambda" | "variable">;
type WithOptions = { [Fn in Name]: keyof AllOptions[Fn] extends never ? never : Fn }[Name];

/** The names of the members, in the order in which they are written, and how to read them. */
type Reader<Options> = readonly [
  members: readonly (keyof Options & string)[],
  read: (given: Readonly<Record<keyof Options, unknown>>, operand: Dtype) => Options,
];

function readText(what: string, value: unknown): string {
  const text = readString(what, value);
  if (/\p{Surrogate}/u.test(text)) throw malformed(what, "whole characters", text);
  return text;
}

function readPattern(given: Record<keyof Pattern, unknown>, mayMatchEmpty: boolean): Pattern {
  const pattern = readText("pattern", given.pattern);
  const regex = readBoolean("regex", given.regex);
  const matchesEmpty = regex ? checkRegexForm(pattern).matchesEmpty : pattern === "";
  if (matchesEmpty && !mayMatchEmpty)
    throw new ValueError("the pattern of replace must not match the empty string.");
  return { pattern, regex };
}

function readNumber(what: string, value: unknown, most: number): number {
  if (typeof value === "number" && value >= 0 && value <= most) return value + 0;
  throw malformed(what, `a number from 0 to ${most}`, value);
}

function readRolling(given: { size: unknown; minSamples: unknown }): AllOptions["rollingSum"] {
  const size = readInteger("size", given.size, 1);
  return { size, minSamples: readInteger("minSamples", given.minSamples, 1, size) };
}

function readCorrection(given: { correction: unknown }): AllOptions["var"] {
  return { correction: readNumber("correction", given.correction, Number.MAX_VALUE) };
}

const READERS: { readonly [Fn in WithOptions]: Reader<AllOptions[Fn]> } = {
  isIn: [
    ["values"],
    ({ values }, operand) => ({
      values: readArray("values", values).map((value) => readValue(value, operand)),
    }),
  ],
  truncate: [
    ["unit"],
    ({ unit }, operand) => {
      const calendar = ["year", "quarter", "month", "week"] as const;
      const clock = ["day", "hour", "minute", "second", "millisecond"] as const;
      return {
        unit: readChoice("unit", unit, operand === "date" ? calendar : [...calendar, ...clock]),
      };
    },
  ],
  contains: [["pattern", "regex"], (given) => readPattern(given, true)],
  startsWith: [["prefix"], ({ prefix }) => ({ prefix: readText("prefix", prefix) })],
  endsWith: [["suffix"], ({ suffix }) => ({ suffix: readText("suffix", suffix) })],
  strSlice: [
    ["start", "stop"],
    (given) => {
      const start = readInteger("start", given.start, -(2 ** 30), 2 ** 30);
      const last = start < 0 ? -1 : 2 ** 31 - 1;
      return {
        start,
        stop: given.stop === null ? null : readInteger("stop", given.stop, start, last),
      };
    },
  ],
  replace: [
    ["pattern", "regex", "replacement", "all"],
    (given) => ({
      ...readPattern(given, false),
      replacement: readText("replacement", given.replacement),
      all: readBoolean("all", given.all),
    }),
  ],
  field: [["name"], ({ name }) => ({ name: readString("name", name) })],
  listCombinations: [["size"], ({ size }) => ({ size: readInteger("size", size, 1, 16) })],
  listSortBy: [
    ["descending"],
    ({ descending }) => ({ descending: readBoolean("descending", descending) }),
  ],
  iterate: [
    ["maxSteps"],
    ({ maxSteps }) => ({ maxSteps: readInteger("maxSteps", maxSteps, 0, 10_000) }),
  ],
  var: [["correction"], readCorrection],
  std: [["correction"], readCorrection],
  quantile: [["fraction"], ({ fraction }) => ({ fraction: readNumber("fraction", fraction, 1) })],
  shift: [["offset"], ({ offset }) => ({ offset: readInteger("offset", offset) })],
  rank: [
    ["method", "descending"],
    ({ method, descending }) => ({
      method: readChoice("method", method, ["average", "min", "max", "dense", "ordinal"]),
      descending: readBoolean("descending", descending),
    }),
  ],
  rollingSum: [["size", "minSamples"], readRolling],
  rollingMean: [["size", "minSamples"], readRolling],
};

/** The options that travel with a function: none, for most. */
export function optionNames(fn: string): readonly string[] {
  return Object.hasOwn(READERS, fn) ? READERS[fn as WithOptions][0] : [];
}

/** `operand` is the dtype of the function's first operand. */
export function readOptions(fn: string, given: unknown, operand: Dtype): object {
  const names = optionNames(fn);
  if (names.length > 0) {
    const members = readObject(`the options of ${fn}`, given, names);
    return READERS[fn as WithOptions][1](members as never, operand);
  }
  if (given !== undefined) throw new ValueError(`${fn} takes no options.`);
  return {};
}
