/** A copy of someone else's values, for a column that is read later. */
import { isPlainObject } from "../basics/arguments.ts";
import { isTooDeep } from "./adopt-values.ts";
import { isDate } from "./from-values.ts";

function copyOf(value: unknown): unknown {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isPlainObject(value)) return isDate(value) ? new Date(value.getTime()) : value;
  const copy = { ...value };
  for (const key in copy) if (typeof copy[key] === "object") copy[key] = copyOf(copy[key]);
  return copy;
}

/** The values as they are now, whatever is later done to the arrays, objects and dates among them. */
export function snapshotOf(values: ArrayLike<unknown>): ArrayLike<unknown> {
  if (!Array.isArray(values)) return values;
  let row = 0;
  while (row < values.length && (typeof values[row] !== "object" || values[row] === null)) row++;
  const needsCopy = row < values.length && !values.some((value) => isTooDeep(value, 0));
  return needsCopy ? values.map(copyOf) : values;
}
