import {
  datetime,
  type DatetimeDtype,
  type Dtype,
  duration,
  type DurationDtype,
  isDuration,
  isInteger,
  isNumeric,
  isTemporal,
} from "../dtypes/dtype.ts";
import { finerUnit } from "../dtypes/promotion.ts";
import { show, ValueError } from "../basics/errors.ts";
import { ARITHMETIC } from "../plan/definitions/arithmetic.ts";
import type { ArithmeticFunctions } from "../plan/expression.ts";
import { call, convert, describeTerm, expectDtype, isLoose } from "./call.ts";
import { declaredCall } from "./declared-call.ts";
import { adopt, mismatch, TIME_LITERALS, unify } from "./promotion.ts";
import type { Term } from "./term.ts";

export type BinaryArithmetic = Exclude<keyof ArithmeticFunctions, "neg" | "abs">;

/** The count behind a date, datetime or duration, as an integer. */
export function ticksOf(term: Term): Term {
  return convert(term, term.dtype === "date" ? "int32" : "int64");
}

function withTicks(term: Term): Term & { dtype: DatetimeDtype | DurationDtype } {
  return (term.dtype === "date" ? convert(term, datetime("ms")) : term) as never;
}

/** Sums and differences of temporal values are those of their ticks. */
function addOrSubtractTime(fn: "add" | "sub", given: readonly [Term, Term]): Term {
  const [left, right] = given.map((term, at) => {
    const other = given[1 - at]!.dtype;
    // Only a duration can be added to a point in time, so that is what a null stands for there.
    const isNullOffset = fn === "add" && isLoose(term) && term.value === null && !isDuration(other);
    return adopt(term, isNullOffset ? duration("ms") : other);
  }) as [Term, Term];
  if (!isTemporal(left.dtype) || !isTemporal(right.dtype))
    throw mismatch(fn, ...given, TIME_LITERALS);
  const combine = (operands: readonly Term[], dtype: Dtype): Term =>
    convert(call(fn, "int64", operands.map(ticksOf)), dtype);

  if (isDuration(left.dtype) === isDuration(right.dtype)) {
    if (fn === "add" && !isDuration(left.dtype))
      throw mismatch(
        fn,
        ...given,
        "Add a duration instead, such as the sub() of two points in time.",
      );
    const operands = unify(fn, [left, right]).map(withTicks);
    return combine(operands, duration(operands[0]!.dtype.unit));
  }
  if (fn === "sub" && isDuration(left.dtype))
    throw mismatch(fn, ...given, "Subtract the duration from the point in time instead.");
  const [a, b] = [withTicks(left), withTicks(right)];
  const unit = finerUnit(a.dtype.unit, b.dtype.unit);
  const point = (isDuration(a.dtype) ? b.dtype : a.dtype) as DatetimeDtype;
  const result = datetime(unit, point.timeZone);
  return combine(
    [a, b].map((term) => convert(term, isDuration(term.dtype) ? duration(unit) : result)),
    result,
  );
}

export function arithmetic(fn: BinaryArithmetic, left: Term, right: Term): Term {
  if ((fn === "add" || fn === "sub") && (isTemporal(left.dtype) || isTemporal(right.dtype))) {
    return addOrSubtractTime(fn, [left, right]);
  }
  const isWholeBase = isInteger(isLoose(left) ? adopt(left, right.dtype).dtype : left.dtype);
  if (fn === "pow" && isWholeBase && right.kind === "literal") {
    const exponent = adopt(right, "int64");
    if (isInteger(exponent.dtype) && Number(right.value) < 0) {
      throw new ValueError(
        `pow cannot raise ${describeTerm(left)} to the negative power ${show(right.value)}: the result is no integer.`,
        'Cast it to "float64" first.',
      );
    }
  }
  return declaredCall(ARITHMETIC, fn, [left, right]);
}

export function isNumericOrDuration(dtype: Dtype): boolean {
  return isNumeric(dtype) || isDuration(dtype);
}

export function signArithmetic(fn: "neg" | "abs", term: Term): Term {
  expectDtype(fn, term, isNumericOrDuration, "numbers or durations");
  const operand = isDuration(term.dtype) ? ticksOf(term) : term;
  return convert(call(fn, operand.dtype, [operand]), term.dtype);
}
