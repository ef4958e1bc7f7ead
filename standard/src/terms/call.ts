/** Literals, calls and the dtype checks that every operation starts with. */
import type { ExactValue } from "../data/column-data.ts";
import { converterFor, dtypeOfValue, isNull } from "../data/from-values.ts";
import {
  type Dtype,
  formatDtype,
  INTEGER_RANGES,
  isInteger,
  isNumeric,
  sameDtype,
} from "../dtypes/dtype.ts";
import { castAlwaysSucceeds } from "../dtypes/promotion.ts";
import { DTypeError, show, ValueError } from "../basics/errors.ts";
import type { AllFunctions, AnyFunctionName } from "../plan/expression.ts";
import { choosesUntyped } from "../plan/untyped.ts";
import { conversionRemedy } from "./cast-advice.ts";
import { commonRows, leftmostLabel } from "./rows.ts";
import type { LiteralTerm, Term } from "./term.ts";
import { isNested } from "../dtypes/nested.ts";

export function constant(value: ExactValue, dtype: Dtype): LiteralTerm {
  return { kind: "literal", dtype, rows: null, args: [], value };
}

/** A JS value as a literal of `dtype`, or `undefined` if it does not fit. */
export function fitLiteral(value: unknown, dtype: Dtype): LiteralTerm | undefined {
  const exact = isNull(value) ? null : converterFor(dtype)(value);
  return exact === undefined || dtype === "unknown" ? undefined : constant(exact, dtype);
}

export function typedLiteral(value: unknown, dtype: Dtype): LiteralTerm {
  const literal = fitLiteral(value, dtype);
  if (literal !== undefined) return literal;
  throw new ValueError(`${formatDtype(dtype)} cannot hold the literal ${show(value)}.`);
}

/** A JS value as a literal that may still adopt the dtype of whatever it meets. */
export function looseLiteral(value: unknown): LiteralTerm {
  let dtype = isNull(value) ? "float64" : dtypeOfValue(value);
  if (dtype === "unknown") {
    throw new DTypeError(
      `${show(value)} cannot be used as a value in an expression.`,
      "Use a number, bigint, string, boolean, Date, null, expression, Column or Scalar.",
    );
  }
  if (typeof value === "bigint" && value > INTEGER_RANGES.int64[1]) dtype = "uint64";
  const written = value instanceof Date ? new Date(value) : value;
  return { ...typedLiteral(value, dtype), written: { value: written } };
}

export function isLoose(term: Term): term is LiteralTerm & { written: { value: unknown } } {
  return term.kind === "literal" && term.written !== undefined;
}

export function call<Name extends AnyFunctionName>(
  fn: Name,
  dtype: Dtype,
  args: readonly Term[],
  options: AllFunctions[Name] | Record<never, never> = {},
): Term {
  const rows = commonRows(args.map((arg) => arg.rows));
  const isOpen = args.some((arg) => arg.free !== undefined);
  const free = isOpen ? [...new Set(args.flatMap((arg) => arg.free ?? []))] : undefined;
  const untyped = choosesUntyped({ fn, dtype, args }, (arg) => !!arg.untyped);
  const label = leftmostLabel(args);
  return { kind: "call", fn, dtype, args, options, rows, free, label, untyped };
}

/** An untyped term as the nulls of `dtype`, on the same rows. Any other term stays as it is. */
export function typedAs(term: Term, dtype: Dtype): Term {
  return term.untyped ? choose(isNullTerm(term), constant(null, dtype)) : term;
}

/** A cast between one of the pairs of dtypes that an engine knows. */
export function convert(term: Term, dtype: Dtype): Term {
  if (sameDtype(term.dtype, dtype)) return isLoose(term) ? constant(term.value, dtype) : term;
  if (term.kind === "literal" && term.value === null) return constant(null, dtype);
  if (term.kind === "literal" && isNumeric(term.dtype) && isNumeric(dtype)) {
    const isExact = isInteger(dtype) || castAlwaysSucceeds(term.dtype, dtype);
    const literal = isExact ? fitLiteral(term.value, dtype) : undefined;
    if (literal !== undefined) return literal;
  }
  return call("cast", dtype, [term]);
}

/** Names a term in a message, with its dtype. */
export function describeTerm(term: Term): string {
  const dtype = formatDtype(term.dtype);
  if (isLoose(term)) return `the literal ${show(term.written.value)}`;
  if (term.label === undefined) return `a value of ${dtype}`;
  const native = term.kind === "column" && term.field.native ? `: ${term.field.native.type}` : "";
  return `${term.kind === "column" ? "column" : "an expression on column"} ${show(term.label)} (${dtype}${native})`;
}

/** What can be done with this "unknown" term. */
export function unknownRemedy(term: Term): string {
  const native = term.kind === "column" ? term.field.native : undefined;
  if (native?.decimal) return 'A decimal can be computed on after cast("float64").';
  if (native?.mixed)
    return 'It mixes kinds of value. For text, use cast("string"), or declare it "string" in the schema of fromNative. For numbers, go on from the text with cast("float64"), on the rows that hold one.';
  return 'An "unknown" column can be carried along but not computed on. Convert it in its library first.';
}

/** Gives the term if its dtype passes `accepts`, and otherwise says what `operation` needs. */
export function expectDtype(
  operation: string,
  term: Term,
  accepts: (dtype: Dtype) => boolean,
  needs: string,
): Term {
  if (accepts(term.dtype)) return term;
  throw new DTypeError(
    `${operation} needs ${needs}, but was given ${describeTerm(term)}.`,
    term.dtype === "unknown"
      ? unknownRemedy(term)
      : isNested(term.dtype)
        ? "Use field() for a struct, and the operations under .list or explode() for a list."
        : conversionRemedy(term.dtype, accepts),
  );
}

export function expectKnown(operation: string, term: Term): Term {
  return expectDtype(
    operation,
    term,
    (dtype) => dtype !== "unknown" && !isNested(dtype),
    "plain values",
  );
}

export function expectNumeric(operation: string, term: Term): Term {
  return expectDtype(operation, term, isNumeric, "numbers");
}

/** As `expectDtype` for one dtype, which a null literal adopts. */
export function expectExactly(operation: string, term: Term, dtype: "bool" | "string"): Term {
  if (isLoose(term) && term.value === null) return constant(null, dtype);
  if (term.untyped) return typedAs(term, dtype);
  return convert(
    expectDtype(operation, term, (found) => found === dtype, `a ${dtype}`),
    dtype,
  );
}

export function isNullTerm(term: Term): Term {
  return call("isNull", "bool", [term]);
}

export function notTerm(term: Term): Term {
  return call("not", "bool", [term]);
}

/** `chosen` where the condition is true, and otherwise `other`, which is of the same dtype. */
export function choose(
  condition: Term,
  chosen: Term,
  other: Term = constant(null, chosen.dtype),
): Term {
  return call("when", chosen.dtype, [condition, chosen, other]);
}

export function orElse(term: Term, other: Term): Term {
  return call("coalesce", term.dtype, [term, other]);
}

/** Combines terms in a balanced tree, which keeps a long list shallow. */
export function combineAll(
  terms: readonly Term[],
  combine: (left: Term, right: Term) => Term,
): Term {
  if (terms.length === 1) return terms[0]!;
  const half = Math.ceil(terms.length / 2);
  return combine(combineAll(terms.slice(0, half), combine), combineAll(terms.slice(half), combine));
}
