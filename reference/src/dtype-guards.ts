/** What an engine asks about a dtype. Each checks its argument, which isoframe's own need not. */
import { checkArguments } from "@isoframe/standard/basics/signature";
import type {
  DatetimeDtype,
  Dtype,
  DtypeName,
  DurationDtype,
  FloatDtype,
  IntegerDtype,
  NumericDtype,
  TemporalDtype,
  UnsignedDtype,
} from "@isoframe/standard/dtypes/dtype";
import * as dtypes from "@isoframe/standard/dtypes/dtype";
import { isWrittenDtype } from "@isoframe/standard/dtypes/parse";
import { DTypeError, show } from "@isoframe/standard/basics/errors";

function check(member: string, dtype: unknown, args: IArguments): void {
  // These may be called for every value, so a right call does not parse the signature.
  if (args.length !== 1 || dtype === undefined) checkArguments(`mappable ${member}(dtype)`, args);
  const { kind } = Object(dtype) as { kind?: unknown };
  const isDtype =
    typeof dtype === "string"
      ? dtype === "unknown" || isWrittenDtype(dtype)
      : kind === "datetime" || kind === "duration" || kind === "list" || kind === "struct";
  if (isDtype) return;
  throw new DTypeError(
    `${member} needs a dtype, not ${show(dtype)}.`,
    "Pass the dtype of a field, a column or an expression, such as field.dtype.",
  );
}

/** Whether it is an integer dtype, signed or not. */
export function isInteger(dtype: Dtype): dtype is IntegerDtype {
  check("isInteger", dtype, arguments);
  return dtypes.isInteger(dtype);
}

/** Whether it is `uint8`, `uint16`, `uint32` or `uint64`. */
export function isUnsigned(dtype: Dtype): dtype is UnsignedDtype {
  check("isUnsigned", dtype, arguments);
  return dtypes.isUnsigned(dtype);
}

/** Whether it is `float32` or `float64`. */
export function isFloat(dtype: Dtype): dtype is FloatDtype {
  check("isFloat", dtype, arguments);
  return dtypes.isFloat(dtype);
}

/** Whether it is an integer or a float dtype. */
export function isNumeric(dtype: Dtype): dtype is NumericDtype {
  check("isNumeric", dtype, arguments);
  return dtypes.isNumeric(dtype);
}

/** Whether it is a datetime, of any unit and time zone. */
export function isDatetime(dtype: Dtype): dtype is DatetimeDtype {
  check("isDatetime", dtype, arguments);
  return dtypes.isDatetime(dtype);
}

/** Whether it is a duration, of any unit. */
export function isDuration(dtype: Dtype): dtype is DurationDtype {
  check("isDuration", dtype, arguments);
  return dtypes.isDuration(dtype);
}

/** Whether it is `date`, a datetime or a duration. */
export function isTemporal(dtype: Dtype): dtype is TemporalDtype {
  check("isTemporal", dtype, arguments);
  return dtypes.isTemporal(dtype);
}

/** Whether its values cross the boundary as bigints: 64-bit integers, datetimes and durations. */
export function isBigintBacked(dtype: Dtype): boolean {
  check("isBigintBacked", dtype, arguments);
  return dtypes.isBigintBacked(dtype);
}

/** The dtype without its parameters, such as `"datetime"`, for use as the key of a table. */
export function dtypeName(dtype: Dtype): DtypeName {
  check("dtypeName", dtype, arguments);
  return dtypes.dtypeName(dtype);
}

/** The dtype as people write it. Equal dtypes, and only those, give equal text. */
export function formatDtype(dtype: Dtype): string {
  check("formatDtype", dtype, arguments);
  return dtypes.formatDtype(dtype);
}
