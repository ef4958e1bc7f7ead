/** The options of `fromNative`, and the steps that obey them where an engine has not. */
import { checkBoolean, checkOptions } from "../basics/arguments.ts";
import type { DataFrame } from "../api/classes/dataframe.ts";
import type { Expr } from "../api/classes/expr.ts";
import { col, when } from "../api/functions/functions.ts";
import { relationOf } from "../api/recipes/internal.ts";
import { struct } from "../api/functions/nested-functions.ts";
import type { Field } from "../data/column-data.ts";
import { type Dtype, isFloat } from "../dtypes/dtype.ts";
import { isList, isStruct } from "../dtypes/nested.ts";
import type { NativeOptions } from "../api/classes/backend.ts";
import { readSchema } from "./constructors.ts";
import { withDeclaredDtypes } from "./declared-dtypes.ts";

export interface NativeSettings {
  readonly declared: readonly Field[];
  readonly nanAsNull: boolean;
}

export function readNativeOptions(options: NativeOptions | undefined): NativeSettings {
  const { schema, nanAsNull = false } = checkOptions("fromNative", options, [
    "schema",
    "nanAsNull",
  ]);
  return { declared: readSchema(schema), nanAsNull: checkBoolean("nanAsNull", nanAsNull) };
}

function holdsFloats(dtype: Dtype): boolean {
  if (isList(dtype)) return holdsFloats(dtype.inner);
  return isStruct(dtype) ? dtype.fields.some((field) => holdsFloats(field.dtype)) : isFloat(dtype);
}

function withoutNaN(values: Expr, dtype: Dtype): Expr {
  if (!holdsFloats(dtype)) return values;
  if (isList(dtype))
    return values.list.map((item) => withoutNaN(item as Expr, dtype.inner)) as Expr;
  if (!isStruct(dtype)) return values.fillNaN(null) as Expr;
  const members = dtype.fields.map(({ name, dtype: inner }): [string, Expr] => [
    name,
    withoutNaN(values.field(name) as Expr, inner),
  ]);
  return when(values.isNull(), null).otherwise(struct(new Map(members) as never) as never) as Expr;
}

function withNaNAsNull(frame: DataFrame): DataFrame {
  const cleaned = relationOf(frame)!
    .plan.fields.filter(({ dtype, untyped }) => !untyped && holdsFloats(dtype))
    .map(({ name, dtype }) => withoutNaN(col(name), dtype).rename(name));
  return cleaned.length === 0 ? frame : frame.assign(cleaned);
}

export function withNativeOptions(
  frame: DataFrame,
  { declared, nanAsNull }: NativeSettings,
): DataFrame {
  return withDeclaredDtypes(nanAsNull ? withNaNAsNull(frame) : frame, declared);
}
