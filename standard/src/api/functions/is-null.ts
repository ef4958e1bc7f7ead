/** Apart from the other functions, so that a bundle that needs only this has no expressions. */
import { isNull as isNullValue } from "../../data/from-values.ts";
import { checkArguments } from "../../basics/signature.ts";

/** Whether a JS value counts as null on its way in: `null`, `undefined` or an `Invalid Date`. */
export function isNull(value: unknown): boolean {
  checkArguments("mappable isNull(value?)", arguments);
  return isNullValue(value);
}
