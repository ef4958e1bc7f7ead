import type { DataFrame } from "../api/classes/dataframe.ts";
import { col, when } from "../api/functions/functions.ts";
import { relationOf } from "../api/recipes/internal.ts";
import type { Field } from "../data/column-data.ts";
import {
  type Dtype,
  dtypeName,
  formatDtype,
  isFloat,
  isInteger,
  isNumeric,
  sameDtype,
} from "../dtypes/dtype.ts";
import { show, ValueError } from "../basics/errors.ts";
import { requireField } from "../plan/fields.ts";
import { castCall, hasCast } from "../terms/cast-advice.ts";

function holdsSameKind(found: Dtype, declared: Dtype): boolean {
  if (found === "unknown") return true;
  if (isNumeric(found)) return isNumeric(declared);
  return (
    dtypeName(found) === dtypeName(declared) ||
    (found === "date" && dtypeName(declared) === "datetime")
  );
}

/**
 * Obeys a schema for columns that have a dtype of their own already. Unlike a cast, it changes no
 * value: one that does not fit is an error when the plan runs.
 */
export function withDeclaredDtypes(frame: DataFrame, declared: readonly Field[]): DataFrame {
  const conversions = declared.flatMap(({ name, dtype }) => {
    const { dtype: found, untyped } = requireField(relationOf(frame)!.plan.fields, name);
    if (untyped) return col(name).cast(dtype);
    if (sameDtype(found, dtype)) return [];
    if (!holdsSameKind(found, dtype)) {
      throw new ValueError(
        `column ${show(name)} holds ${formatDtype(found)} values, so it cannot be declared ${formatDtype(dtype)}.`,
        hasCast(found, dtype)
          ? `Leave it out of the schema, and ${castCall(dtype)} it.`
          : "Leave it out of the schema.",
      );
    }
    const column = col(name);
    const mayTruncate = isFloat(found) && isInteger(dtype);
    return (mayTruncate ? when(column.ne(column.floor()), NaN).otherwise(column) : column).cast(
      dtype,
    );
  });
  return conversions.length === 0 ? frame : frame.assign(conversions);
}
