import { isFloat, isInteger, isNumeric } from "../dtypes/dtype.ts";
import { aggregate } from "../plan/build.ts";
import { COMPARISON } from "../plan/definitions/comparison.ts";
import { LOGIC } from "../plan/definitions/logic.ts";
import type { ComparisonFunctions, LogicFunctions } from "../plan/expression.ts";
import { referenceTo } from "../plan/fields.ts";
import {
  call,
  constant,
  expectExactly,
  fitLiteral,
  isNullTerm,
  looseLiteral,
  notTerm,
  orElse,
} from "./call.ts";
import { declaredCall } from "./declared-call.ts";
import { columnPlan } from "./lower.ts";
import { unify } from "./promotion.ts";
import { asColumn, rawReduction } from "./reduction.ts";
import type { BindingScope, LiteralTerm, Term } from "./term.ts";
import { requireClosed } from "./lambda.ts";

export type Comparison = Exclude<keyof ComparisonFunctions, "isIn">;

export function compare(fn: Comparison, left: Term, right: Term): Term {
  return declaredCall(COMPARISON, fn, [left, right]);
}

export function logic(fn: keyof LogicFunctions, ...operands: Term[]): Term {
  return declaredCall(LOGIC, fn, operands);
}

/** Equality of keys: all NaNs are one, and a null equals a null. */
function sameKey(left: Term, right: Term): Term {
  const [a, b] = unify("isIn", [left, right]) as [Term, Term];
  const both = (test: (term: Term) => Term): Term => logic("and", test(a), test(b));
  let equal = call("eq", "bool", [a, b]);
  if (isFloat(a.dtype))
    equal = logic(
      "or",
      equal,
      both((term) => call("isNaN", "bool", [term])),
    );
  return orElse(equal, both(isNullTerm));
}

export function isInValues(term: Term, values: readonly unknown[]): Term {
  // A number that an integer column cannot hold matches nothing, and must not widen it to floats.
  const mayMatch = (literal: LiteralTerm): boolean =>
    !isInteger(term.dtype) ||
    !isNumeric(literal.dtype) ||
    fitLiteral(literal.value, term.dtype) !== undefined;
  const [operand, ...candidates] = unify("isIn", [
    term,
    ...values.map(looseLiteral).filter(mayMatch),
  ]);
  const exact = candidates.flatMap((candidate) =>
    candidate.kind === "literal" ? [candidate.value] : [],
  );
  const listed = call("isIn", "bool", [operand!], { values: [...new Set(exact)] });
  return isInTerms(
    listed,
    operand!,
    candidates.filter((candidate) => candidate.kind !== "literal"),
  );
}

/** Extends a membership test by candidates whose values are known only when the plan runs. */
export function isInTerms(found: Term, term: Term, candidates: readonly Term[]): Term {
  return candidates.reduce(
    (sofar, candidate) => logic("or", sofar, sameKey(term, candidate)),
    found,
  );
}

/** The values are a set, so they may come from any frame of the same backend. */
export function isInColumn(term: Term, values: Term, scope: BindingScope): Term {
  if (values.rows === null) return sameKey(term, values);
  const [operand, candidates] = unify("isIn", [term, values]) as [Term, Term];
  requireClosed([term, values]);
  const all = columnPlan(asColumn("isIn", candidates, scope), "value");
  const distinct = aggregate(all, all.fields.map(referenceTo), []);
  const { rows, label } = operand;
  const member: Term = {
    kind: "member",
    dtype: "bool",
    args: [operand],
    values: distinct,
    rows,
    label,
  };
  const hasNull = rawReduction("any", "bool", isNullTerm(candidates), values.rows);
  return logic("or", notTerm(isNullTerm(member)), logic("and", isNullTerm(operand), hasNull));
}

export type Closed = "both" | "left" | "right" | "none";

export function isBetween(term: Term, lower: Term, upper: Term, closed: Closed): Term {
  return logic(
    "and",
    compare(closed === "both" || closed === "left" ? "ge" : "gt", term, lower),
    compare(closed === "both" || closed === "right" ? "le" : "lt", term, upper),
  );
}

/** One operand of `anyHorizontal` or `allHorizontal`, in which a skipped null changes nothing. */
export function horizontalOperand(fn: "and" | "or", term: Term, skipNulls: boolean): Term {
  const operand = expectExactly(fn === "or" ? "anyHorizontal" : "allHorizontal", term, "bool");
  return skipNulls ? orElse(operand, constant(fn === "and", "bool")) : operand;
}
