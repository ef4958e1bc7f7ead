import {
  type Dtype,
  dtypeName,
  formatDtype,
  isDatetime,
  isDuration,
  isInteger,
  isNumeric,
  isTemporal,
  sameDtype,
} from "../dtypes/dtype.ts";
import { DTypeError } from "../basics/errors.ts";
import { ticksOf } from "./arithmetic.ts";
import {
  call,
  choose,
  constant,
  convert,
  describeTerm,
  isLoose,
  notTerm,
  typedAs,
  typedLiteral,
  unknownRemedy,
} from "./call.ts";
import { adoptExactly } from "./promotion.ts";
import type { Term } from "./term.ts";

function isPointInTime(dtype: Dtype): boolean {
  return dtype === "date" || isDatetime(dtype);
}

/** Whether an engine does this cast as it stands. */
function isDirect(term: Term, to: Dtype): boolean {
  const from = term.dtype;
  if (from === "unknown") {
    const native = term.kind === "column" ? term.field.native : undefined;
    return !!(to === "float64" ? native?.decimal : to === "string" && native?.mixed);
  }
  if (isNumeric(to)) return isNumeric(from) || from === "bool" || from === "string";
  if (to === "string") return isNumeric(from);
  if (isPointInTime(to)) return isPointInTime(from) || from === "string";
  return isDuration(to) && isDuration(from);
}

export function cast(term: Term, to: Dtype): Term {
  if (term.untyped) return typedAs(term, to);
  const from = term.dtype;
  if (isLoose(term) && (term.value === null || isNumeric(from)) && !isDuration(to)) {
    const adopted = adoptExactly(term.written.value, to);
    if (adopted !== undefined) return adopted;
  }
  if (sameDtype(from, to) || isDirect(term, to)) return convert(term, to);
  if (to === "bool" && isNumeric(from)) return call("ne", "bool", [term, typedLiteral(0, from)]);
  if (to === "string" && from === "bool") {
    return choose(term, constant("true", to), choose(notTerm(term), constant("false", to)));
  }
  if (isTemporal(from) && isInteger(to)) return convert(ticksOf(term), to);
  const isCount = isInteger(from) || (isLoose(term) && Number.isInteger(term.value ?? 0));
  if (isCount && isTemporal(to))
    return convert(convert(term, to === "date" ? "int32" : "int64"), to);
  throw new DTypeError(
    `${describeTerm(term)} cannot be cast to ${formatDtype(to)}.`,
    from === "unknown"
      ? unknownRemedy(term)
      : `There is no cast from ${dtypeName(from)} to ${dtypeName(to)}.`,
  );
}
