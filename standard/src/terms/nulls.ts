import { isDate } from "../data/from-values.ts";
import {
  formatDtype,
  isDatetime,
  isFloat,
  isInteger,
  isNumeric,
  sameDtype,
} from "../dtypes/dtype.ts";
import { promote } from "../dtypes/promotion.ts";
import { DTypeError, show, ValueError } from "../basics/errors.ts";
import {
  call,
  choose,
  combineAll,
  constant,
  convert,
  describeTerm,
  expectExactly,
  expectKnown,
  expectNumeric,
  isLoose,
  isNullTerm,
  notTerm,
  orElse,
} from "./call.ts";
import { castCall, hasCast } from "./cast-advice.ts";
import { adoptExactly } from "./promotion.ts";
import type { Term } from "./term.ts";
import { isNested } from "../dtypes/nested.ts";
import { convertNested, nestedLiteral, unifyNested } from "./structs.ts";

/** `value` wherever the term has one, and null elsewhere. */
export function wherePresent(term: Term, value: boolean): Term {
  return choose(notTerm(isNullTerm(term)), constant(value, "bool"));
}

export function isNaNTerm(term: Term): Term {
  return isFloat(expectKnown("isNaN", term).dtype)
    ? call("isNaN", "bool", [term])
    : wherePresent(term, false);
}

/** The filler in the dtype of what it fills, since filling keeps the dtype. */
export function fillerFor(operation: string, term: Term, filler: Term): Term {
  const { dtype } = expectKnown(operation, term);
  const problem = `${operation} keeps the dtype, and ${describeTerm(term)} cannot hold ${describeTerm(filler)}.`;
  if (isLoose(filler)) {
    const adopted = adoptExactly(filler.written.value, dtype);
    if (adopted !== undefined) return adopted;
    const isSameKind = isDate(filler.written.value)
      ? dtype === "date" || isDatetime(dtype)
      : isNumeric(dtype) && isNumeric(filler.dtype);
    if (isSameKind)
      throw new ValueError(problem, "Cast the column to a dtype that holds it first.");
  } else {
    const losesFraction = isInteger(dtype) && isFloat(filler.dtype);
    const mixes =
      promote(dtype, filler.dtype) !== undefined || (isInteger(dtype) && isInteger(filler.dtype));
    if (sameDtype(dtype, filler.dtype) || (mixes && !losesFraction)) return convert(filler, dtype);
  }
  throw new DTypeError(
    problem,
    `Fill with a ${formatDtype(dtype)} value${hasCast(dtype, filler.dtype) ? `, or ${castCall(filler.dtype)} the column first` : ""}.`,
  );
}

/** An array or an object as what fills the null lists or structs of a term. */
export function nestedFiller(value: unknown, term: Term): Term {
  if (isNested(term.dtype)) return nestedLiteral(value, term.dtype);
  if (term.untyped) return nestedLiteral(value);
  throw new ValueError(
    `fillNull needs a single value for ${describeTerm(term)}, not ${show(value)}.`,
    "To fill from the rows before or after, use forwardFill() or backwardFill().",
  );
}

export function fillNull(term: Term, filler: Term): Term {
  if (isLoose(term)) return coalesce([term, filler]);
  if (isNested(term.dtype))
    return orElse(
      term,
      convertNested(filler, term.dtype, (leaf, dtype) =>
        fillerFor("fillNull", constant(null, dtype), leaf),
      ),
    );
  return orElse(term, fillerFor("fillNull", term, filler));
}

/** Only floats have NaNs, so any other dtype of the standard stays as it is. */
export function fillNaN(term: Term, filler: Term): Term {
  if (!isFloat(expectKnown("fillNaN", term).dtype)) {
    expectNumeric("fillNaN", filler);
    return term;
  }
  return choose(isNaNTerm(term), fillerFor("fillNaN", term, filler), term);
}

export function coalesce(terms: readonly Term[]): Term {
  return combineAll(unifyNested("coalesce", terms), orElse);
}

/** `operands` alternate between a condition and its value, and end with the value for no match. */
export function cases(operands: readonly Term[]): Term {
  const last = operands.length - 1;
  const values = unifyNested(
    "when",
    operands.filter((_, at) => at % 2 === 1 || at === last),
  );
  return values.reduceRight((other, value, at) =>
    choose(expectExactly("when", operands[2 * at]!, "bool"), value, other),
  );
}
