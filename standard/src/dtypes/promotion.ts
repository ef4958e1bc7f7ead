/** Which dtypes hold the values of which others. */
import {
  datetime,
  type Dtype,
  duration,
  INTEGER_RANGES,
  type IntegerDtype,
  isDatetime,
  isDuration,
  isFloat,
  isInteger,
  isNumeric,
  sameDtype,
  TICKS_PER_MILLISECOND,
  type TimeUnit,
} from "./dtype.ts";

const INTEGERS_BY_SIZE: readonly IntegerDtype[] = [
  "uint8",
  "int8",
  "uint16",
  "int16",
  "uint32",
  "int32",
  "uint64",
  "int64",
];

/** Whether every value of `from` can be cast to `to` without an error. */
export function castAlwaysSucceeds(from: Dtype, to: Dtype): boolean {
  if (from === "bool" || to === "string") return true;
  if (isNumeric(from) && isFloat(to)) return from !== "float64" || to === "float64";
  if (!isInteger(from) || !isInteger(to)) return false;
  const [fromMin, fromMax] = INTEGER_RANGES[from];
  const [toMin, toMax] = INTEGER_RANGES[to];
  return toMin <= fromMin && fromMax <= toMax;
}

export function finerUnit(left: TimeUnit, right: TimeUnit): TimeUnit {
  return TICKS_PER_MILLISECOND[left] >= TICKS_PER_MILLISECOND[right] ? left : right;
}

/** The smallest dtype that holds both, or `undefined` if they do not mix. */
export function promote(left: Dtype, right: Dtype): Dtype | undefined {
  if (sameDtype(left, right)) return left;
  if (isInteger(left) && isInteger(right)) {
    return INTEGERS_BY_SIZE.find(
      (to) => castAlwaysSucceeds(left, to) && castAlwaysSucceeds(right, to),
    );
  }
  if (isNumeric(left) && isNumeric(right)) return "float64";
  if (isDuration(left) && isDuration(right)) return duration(finerUnit(left.unit, right.unit));
  if (isDatetime(left) && isDatetime(right)) {
    const bothOrNeitherZoned = (left.timeZone === undefined) === (right.timeZone === undefined);
    if (bothOrNeitherZoned) return datetime(finerUnit(left.unit, right.unit), left.timeZone);
  }
  return undefined;
}
