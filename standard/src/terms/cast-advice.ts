/** Which cast an error may advise. One that does not exist would only lead to a second error. */
import {
  datetime,
  type Dtype,
  duration,
  formatDtype,
  isDatetime,
  isDuration,
  isInteger,
  isNumeric,
  isTemporal,
} from "../dtypes/dtype.ts";

/** Whether a column of one flat dtype can be cast to another. */
export function hasCast(from: Dtype, to: Dtype): boolean {
  if (from === to) return true;
  if (isTemporal(from) && isInteger(to)) return true;
  if (isNumeric(to)) return isNumeric(from) || from === "bool" || from === "string";
  if (to === "string") return isNumeric(from) || from === "bool";
  if (to === "bool") return isNumeric(from);
  if (isDuration(to)) return isDuration(from) || isInteger(from);
  const isPointInTime = (dtype: Dtype): boolean => dtype === "date" || isDatetime(dtype);
  return isPointInTime(to) && (isPointInTime(from) || from === "string" || isInteger(from));
}

/** The call as a user writes it. */
export function castCall(to: Dtype): string {
  return `cast(${typeof to === "string" ? `"${to}"` : formatDtype(to)})`;
}

/** How a column of a flat dtype can become one that `accepts` passes. */
export function conversionRemedy(from: Dtype, accepts: (dtype: Dtype) => boolean): string {
  if (accepts("bool") && !accepts("int64") && !accepts("string"))
    return "Make a condition of it with a comparison, such as eq(value), or use another column.";
  const targets: Dtype[] = ["float64", "int64", "string", datetime("ms"), duration("ms")];
  const to = targets.find((target) => accepts(target) && hasCast(from, target));
  return to === undefined
    ? "Use another column."
    : `Use another column, or ${castCall(to)} this one first.`;
}
