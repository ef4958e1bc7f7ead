/** The dtype that operands are brought to, and how a JS literal finds its own. */
import { isDate, isNull } from "../data/from-values.ts";
import {
  datetime,
  type Dtype,
  isDatetime,
  isFloat,
  isInteger,
  isNumeric,
} from "../dtypes/dtype.ts";
import { promote } from "../dtypes/promotion.ts";
import { DTypeError } from "../basics/errors.ts";
import { convert, describeTerm, expectKnown, fitLiteral, isLoose, typedAs } from "./call.ts";
import { isNested } from "../dtypes/nested.ts";
import { hasCast } from "./cast-advice.ts";
import type { Term } from "./term.ts";

/** The literal in `dtype`, if its kind of value belongs there and it fits. */
export function adoptExactly(value: unknown, dtype: Dtype): Term | undefined {
  // Constructors take day numbers and ticks, but in an expression a number is not a point in time.
  const isPointInTime = dtype === "date" || isDatetime(dtype);
  if (isPointInTime && !isDate(value) && !isNull(value)) return undefined;
  return fitLiteral(typeof value === "bigint" && isFloat(dtype) ? Number(value) : value, dtype);
}

/** Settles a JS literal beside `dtype`. Any other term stays as it is. */
export function adopt(term: Term, dtype: Dtype): Term {
  if (!isLoose(term)) return term;
  const { value } = term.written;
  const adopted = adoptExactly(value, dtype);
  if (adopted !== undefined) return adopted;
  if (isInteger(dtype)) return fitLiteral(value, "int64") ?? fitLiteral(value, "uint64") ?? term;
  if (isDatetime(dtype) && isDate(value)) return fitLiteral(value, datetime("ms", dtype.timeZone))!;
  return term;
}

export const TIME_LITERALS =
  'For a length of time, write lit(1000, duration("ms")); for a point in time, a Date.';

function remedyForMixing(a: Dtype, b: Dtype): string {
  if (isInteger(a) && isInteger(b))
    return 'No integer holds both: cast one to "int64", "uint64" or "float64".';
  if ((isDatetime(a) || a === "date") && isNumeric(b)) return TIME_LITERALS;
  if (isDatetime(a) && isDatetime(b))
    return "Only one has a time zone: cast the other to a datetime with one.";
  return isNested(a) || hasCast(a, b) || hasCast(b, a)
    ? "Cast one of them first."
    : "Neither can be cast to the other's dtype: use another column or value.";
}

export function mismatch(
  operation: string,
  left: Term,
  right: Term,
  remedy = remedyForMixing(left.dtype, right.dtype),
): DTypeError {
  return new DTypeError(
    `${operation} cannot combine ${describeTerm(left)} with ${describeTerm(right)}.`,
    remedy,
  );
}

/** Brings all the terms to one dtype. */
export function unify(operation: string, given: readonly Term[]): Term[] {
  // A JS Date infers to a datetime, so that is what a constant date most often meets.
  const instants = given.find((term) => !isLoose(term) && isDatetime(term.dtype));
  for (const term of given) expectKnown(operation, term);
  const model = instants ?? given.find((term) => !isNumeric(term.dtype));
  const terms = given.map((term) => {
    if (instants && term.kind === "literal" && term.dtype === "date")
      return convert(term, instants.dtype);
    return model === undefined ? term : typedAs(term, model.dtype);
  });
  const firm = terms.filter((term) => !isLoose(term));
  // Among literals alone, a null gives way to any other.
  const leader = firm[0] ?? terms.find((term) => isLoose(term) && term.value !== null) ?? terms[0]!;
  let dtype = leader.dtype;
  const widen = (term: Term, original: Term): void => {
    const meetsTimeOfDay = dtype === "date" && isLoose(term) && isDatetime(term.dtype);
    const wider = meetsTimeOfDay ? term.dtype : promote(dtype, term.dtype);
    if (wider === undefined) throw mismatch(operation, leader, original);
    dtype = wider;
  };
  for (const term of firm) widen(term, term);
  for (const term of terms) if (isLoose(term)) widen(adopt(term, dtype), term);
  return terms.map((term) => convert(adopt(term, dtype), dtype));
}
