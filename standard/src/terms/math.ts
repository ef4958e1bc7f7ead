import { isFloat, isInteger, isNumeric, isTemporal } from "../dtypes/dtype.ts";
import { MATH } from "../plan/definitions/math.ts";
import type { MathFunctions } from "../plan/expression.ts";
import { arithmetic, isNumericOrDuration } from "./arithmetic.ts";
import {
  call,
  choose,
  combineAll,
  constant,
  convert,
  expectDtype,
  expectNumeric,
  isNullTerm,
  orElse,
  typedLiteral,
} from "./call.ts";
import { compare, logic } from "./comparison.ts";
import { declaredCall } from "./declared-call.ts";
import { fillerFor, wherePresent } from "./nulls.ts";
import { unify } from "./promotion.ts";
import type { Term } from "./term.ts";

export type FloatFunction = Exclude<keyof MathFunctions, "isFinite" | "floor" | "ceil" | "round">;

export function floatFunction(fn: FloatFunction, ...operands: Term[]): Term {
  return declaredCall(MATH, fn, operands);
}

export function logarithm(term: Term, base: number | undefined): Term {
  const natural = floatFunction("log", term);
  return base === undefined
    ? natural
    : arithmetic("div", natural, typedLiteral(Math.log(base), natural.dtype));
}

export function isFiniteTerm(term: Term): Term {
  const isWhole = isInteger(expectNumeric("isFinite", term).dtype);
  return isWhole ? wherePresent(term, true) : call("isFinite", "bool", [term]);
}

export function toWhole(fn: "floor" | "ceil" | "round", term: Term): Term {
  return isFloat(expectNumeric(fn, term).dtype) ? call(fn, term.dtype, [term]) : term;
}

/** Scales in float64, rounds and scales back. A value too large to have such decimals is kept. */
export function round(term: Term, decimals: number): Term {
  if (decimals === 0 || !isFloat(term.dtype)) return toWhole("round", term);
  const wide = convert(term, "float64");
  const scale = constant(Number(`1e${decimals}`), "float64");
  const scaled = arithmetic("mul", wide, scale);
  const hasFraction = compare("lt", call("abs", "float64", [scaled]), constant(2 ** 52, "float64"));
  return convert(
    choose(hasFraction, arithmetic("div", toWhole("round", scaled), scale), wide),
    term.dtype,
  );
}

/** A bound that is null or NaN does not clip. */
export function clip(term: Term, lower: Term, upper: Term): Term {
  expectDtype("clip", term, (dtype) => isNumeric(dtype) || isTemporal(dtype), "numbers or times");
  const limit = (value: Term, fn: "lt" | "gt", bound: Term): Term => {
    const filler = fillerFor("clip", term, bound);
    const isOpen = filler.kind === "literal" && filler.value === null;
    return isOpen ? value : choose(compare(fn, value, filler), filler, value);
  };
  return limit(limit(term, "lt", lower), "gt", upper);
}

/** Adds from left to right, with a null counting as zero. */
export function sumHorizontal(terms: readonly Term[]): Term {
  for (const term of terms)
    expectDtype("sumHorizontal", term, isNumericOrDuration, "numbers or durations");
  return unify("sumHorizontal", terms)
    .map((term) => orElse(term, typedLiteral(0, term.dtype)))
    .reduce((sum, term) => arithmetic("add", sum, term));
}

/** Skips nulls and keeps NaN, as the reductions do. */
export function extremeHorizontal(fn: "min" | "max", terms: readonly Term[]): Term {
  return combineAll(unify(`${fn}Horizontal`, terms), (best, other) => {
    let wins = logic("or", isNullTerm(best), compare(fn === "min" ? "lt" : "gt", other, best));
    if (isFloat(other.dtype)) wins = logic("or", wins, call("isNaN", "bool", [other]));
    return choose(wins, other, best);
  });
}
