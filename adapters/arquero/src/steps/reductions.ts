/** Reductions as table expressions, which serve in `rollup` and, over a window, in `derive`. */
import { type IntegerDtype, isInteger } from "@isoframe/standard/dtypes/dtype";
import { OverflowError, show } from "@isoframe/standard/basics/errors";
import type {
  ReductionName,
  WindowColumn,
  WindowFunctionName,
} from "@isoframe/standard/plan/expression";
import { ASTRAL, codePointKey, fromCodePointKey } from "../library/code-points.ts";
import { isSafe, magnitude, scanFacts } from "../library/column.ts";
import type { ArqueroContext } from "../corrections.ts";
import { wrapCode } from "../library/integers.ts";
import { nanAsText } from "./keys.ts";
import { rowCount } from "../library/relation.ts";
import type { Value } from "../library/scope.ts";
import { mayMatch, toBigint, toNumber } from "../library/value.ts";

/** Code that calls Arquero's aggregate or window functions. It may give `undefined` for null. */
export interface Reduced {
  readonly code: string;
  readonly big?: boolean;
}

/** `run` gives the results of other code over the same groups or windows. */
export type Reducer<Name extends WindowFunctionName> = (
  input: Value,
  column: WindowColumn<Name>,
  context: ArqueroContext,
  run: (code: string) => ArrayLike<unknown>,
) => Reduced;

/** Beyond this, the difference of two values may be infinite. */
const HUGE = Number.MAX_VALUE / 2;

/** Arquero's functions pass over NaN as they do over null. */
export function keepsNaN(input: Value, context: ArqueroContext): boolean {
  return input.nan && context.corrects("nan-is-a-value");
}

export function unlessNaN(input: Value, code: string, context: ArqueroContext): string {
  return keepsNaN(input, context) ? `(op.sum(op.is_nan(${input.code})) ? NaN : ${code})` : code;
}

export function countOf(input: Value, context: ArqueroContext): string {
  return `op.valid(${keepsNaN(input, context) ? nanAsText(input) : input.code})`;
}

function orIfEmpty(input: Value, code: string, empty: string, context: ArqueroContext): string {
  const mayBeEmpty = input.nullable || rowCount(input.scope.relation) === 0;
  return mayBeEmpty && context.corrects("empty-reduction") ? `(${code} ?? ${empty})` : code;
}

export function asFloat(input: Value, context: ArqueroContext): Value {
  return input.big && context.corrects("bigint-statistics") ? toNumber(input) : input;
}

export function roundedTo(dtype: unknown, code: string, context: ArqueroContext): string {
  return dtype === "float32" && context.corrects("float32-rounding") ? `op.fround(${code})` : code;
}

function total(
  name: "sum" | "product",
  input: Value,
  { dtype }: WindowColumn,
  context: ArqueroContext,
): Reduced {
  const { big } = input;
  const empty = (name === "sum" ? "0" : "1") + (big ? "n" : "");
  const code = orIfEmpty(input, `op.${name}(${input.code})`, empty, context);
  if (!isInteger(dtype))
    return { code: unlessNaN(input, roundedTo(dtype, code, context), context) };
  if (big && context.corrects("integer-overflow")) {
    return { code: wrapCode(code, dtype as IntegerDtype, true), big };
  }
  const isSigned = name === "product" && !big && input.low < 0;
  return { code: isSigned && context.corrects("integer-zero") ? `${code} + 0` : code, big };
}

export const sum: Reducer<WindowFunctionName> = (input, column, context) => {
  const high = magnitude(input) * input.scope.relation.total;
  const mayRound = isInteger(column.dtype) && !input.big && !isSafe({ low: 0, high });
  const exact = mayRound && context.corrects("exact-integers") ? toBigint(input) : input;
  return total("sum", exact, column, context);
};

/** A product of bigints can grow without end, so one of doubles first tells how large it gets. */
export const product: Reducer<WindowFunctionName> = (input, column, context, run) => {
  if (!isInteger(column.dtype)) return total("product", input, column, context);
  const estimate = scanFacts(run(`op.product(${toNumber(input).code})`), false);
  if ((estimate.nan || magnitude(estimate) > 2 ** 65) && context.corrects("integer-overflow")) {
    throw new OverflowError(
      `the product of column ${show(column.input!.name)} does not fit in ${column.dtype}.`,
      'Cast the column to "float64" first.',
    );
  }
  const mayRound = !input.big && !isSafe(estimate) && context.corrects("exact-integers");
  return total("product", mayRound ? toBigint(input) : input, column, context);
};

export function extreme(name: "min" | "max"): Reducer<WindowFunctionName> {
  return (input, { dtype }, context) => {
    const { scope, big } = input;
    if (dtype === "string" && mayMatch(input, ASTRAL) && context.corrects("code-point-order")) {
      return { code: fromCodePointKey(`op.${name}(${codePointKey(input).code})`, scope) };
    }
    return { code: unlessNaN(input, `op.${name}(${input.code})`, context), big };
  };
}

/** Code for the input with `change` applied to each value that is not null or NaN. */
function mapped({ code }: Value, change: string): string {
  return `${code} == null || ${code} != ${code} ? null : ${change}`;
}

function isHuge(input: Value, context: ArqueroContext): boolean {
  return !input.big && magnitude(input) > HUGE && context.corrects("infinite-statistics");
}

/** Without a fraction, the median. */
function quantile(given: Value, fraction: number | undefined, context: ArqueroContext): Reduced {
  const input = asFloat(given, context);
  const { code: x, scope } = input;
  const at = scope.parameter(fraction ?? 0.5);
  if (!isHuge(input, context)) {
    // Where bigints are left as they are, Arquero picks one of them.
    const picked = fraction === undefined ? `op.median(${x})` : `op.quantile(${x}, ${at})`;
    return { code: input.big ? `op.parse_float(${picked})` : unlessNaN(input, picked, context) };
  }
  context.composes();
  // Each map keeps the order, so its quantile lies between the same two neighbours.
  const of = (change: string): string => `op.quantile(${mapped(input, change)}, ${at})`;
  const clamped = `op.least(op.greatest(${x}, -${Number.MAX_VALUE}), ${Number.MAX_VALUE})`;
  const infinite = `(${of(`+(${x} == Infinity)`)} ? Infinity : 0) + (${of(`-(${x} == -Infinity)`)} ? -Infinity : 0)`;
  const finite = `op.is_finite(${of(clamped)}) ? ${of(clamped)} : 2 * ${of(`${clamped} / 2`)}`;
  const code = `(!op.valid(${x}) ? null : ${infinite} != 0 ? ${infinite} : ${finite})`;
  return { code: unlessNaN(input, code, context) };
}

function spread(isRoot: boolean): Reducer<"var" | "std"> {
  return (given, { options: { correction } }, context) => {
    const input = asFloat(given, context);
    const { code: x, scope } = input;
    const count = countOf(input, context);
    const name = isRoot ? "stdev" : "variance";
    if (correction === 1 && !input.nan && !isHuge(input, context))
      return { code: `op.${name}(${x})` };
    if (correction === 0 && !context.corrects("variance-of-one")) {
      return { code: `op.${name}p(${x})` };
    }
    context.composes();
    const freedom = `(${count} - ${scope.parameter(correction)})`;
    // The mean times zero is 0 for a single value, and NaN if that value is infinite. A variance
    // that overflows may do so with either sign.
    const unbiased = `op.abs(op.variance(${x}) ?? op.mean(${x}) * 0)`;
    const variance = unlessNaN(input, `${unbiased} * ((${count} - 1) / ${freedom})`, context);
    return { code: `${count} && ${freedom} > 0 ? ${isRoot ? "op.sqrt" : ""}(${variance}) : null` };
  };
}

/** The functions that pick a value pass over null and NaN, but not over an array that holds one. */
function end(pick: (code: string) => string): Reducer<"first" | "last"> {
  return ({ code, big, nullable, nan }, _, context) => {
    context.composes();
    const isBoxed = (nullable || nan) && context.corrects("end-values");
    return { code: isBoxed ? `(${pick(`[${code}]`)} ?? [])[0]` : pick(code), big };
  };
}

/** Arquero has no logical reductions, but true is greater than false. */
function logical(name: "min" | "max", empty: string): Reducer<"any" | "all"> {
  return (input, _, context) => {
    context.composes();
    return { code: orIfEmpty(input, `op.${name}(${input.code})`, empty, context) };
  };
}

export const reductions: { readonly [Name in ReductionName]: Reducer<Name> } = {
  len: () => ({ code: "op.count()" }),
  count: (input, _, context) => ({ code: countOf(input, context) }),
  nUnique(input, _, context) {
    const x = keepsNaN(input, context) ? nanAsText(input) : input.code;
    const skipsNull = input.nullable && context.corrects("distinct-null");
    return { code: `op.distinct(${x})${skipsNull ? ` - (op.invalid(${x}) > 0)` : ""}` };
  },
  any: logical("max", "false"),
  all: logical("min", "true"),
  min: extreme("min"),
  max: extreme("max"),
  first: end((code) => `op.any(${code})`),
  last: end((code) => `op.array_agg(${code})[op.valid(${code}) - 1]`),
  sum,
  prod: product,
  mean(given, _, context) {
    const input = asFloat(given, context);
    const mean = `op.mean(${input.code})`;
    if (!isHuge(input, context)) return { code: unlessNaN(input, mean, context) };
    const scaled = `op.sum(${mapped(input, `${input.code} / ${2 ** 64}`)})`;
    const bySum = `${scaled} / op.valid(${input.code}) * ${2 ** 64}`;
    return { code: unlessNaN(input, `op.is_finite(${mean} ?? 0) ? ${mean} : ${bySum}`, context) };
  },
  median: (input, _, context) => quantile(input, undefined, context),
  quantile: (input, { options }, context) => quantile(input, options.fraction, context),
  var: spread(false),
  std: spread(true),
};
