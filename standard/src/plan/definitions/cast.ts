import {
  type Dtype,
  isDatetime,
  isDuration,
  isNumeric,
  isPointInTime,
} from "../../dtypes/dtype.ts";
import { equalDtypes } from "../../dtypes/nested.ts";
import type { Family } from "./definition.ts";

function isCountOf(time: Dtype, count: Dtype): boolean {
  if (time === "date") return count === "int32";
  return (isDatetime(time) || isDuration(time)) && count === "int64";
}

function isCastable(from: Dtype, to: Dtype): boolean {
  if (equalDtypes(from, to)) return false;
  if (isCountOf(from, to) || isCountOf(to, from)) return true;
  if (isNumeric(to)) return isNumeric(from) || from === "bool" || from === "string";
  if (isPointInTime(to)) return isPointInTime(from) || from === "string";
  return to === "string" ? isNumeric(from) : isDuration(to) && isDuration(from);
}

export const CAST = {
  cast: { operands: ["any"], allows: ([from], to) => isCastable(from, to) },
} as const satisfies Family;
