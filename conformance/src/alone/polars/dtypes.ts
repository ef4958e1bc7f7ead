/** Dtypes as the library's data types. */
import type { Dtype } from "@isoframe/standard";
import { print } from "../../case/print.ts";
import { isDatetime, isDuration, isListDtype, isStructDtype } from "../../oracle/values/dtypes.ts";
import { objectOf } from "../literals.ts";
import { absent, entryFor } from "../phrasebook.ts";

const NAMES: Readonly<Record<string, string>> = {
  ...{ int8: "Int8", int16: "Int16", int32: "Int32", int64: "Int64" },
  ...{ uint8: "UInt8", uint16: "UInt16", uint32: "UInt32", uint64: "UInt64" },
  ...{ float32: "Float32", float64: "Float64", bool: "Bool", string: "String", date: "Date" },
};

function scalarType(dtype: Dtype): string {
  if (isDuration(dtype)) return `pl.Duration(${print(dtype.unit)})`;
  if (!isDatetime(dtype)) return `pl.${entryFor(NAMES, dtype as string)}`;
  const { unit, timeZone } = dtype;
  if (timeZone === undefined) return `pl.Datetime(${print(unit)})`;
  if (/^[+-]/.test(timeZone)) absent("nodejs-polars takes no offset as a time zone.");
  return `pl.Datetime(${print(unit)}, ${print(timeZone)})`;
}

/** The data type, with `leaf` for whatever is not a list or a struct. */
export function typeOf(dtype: Dtype, leaf: (dtype: Dtype) => string = scalarType): string {
  if (isListDtype(dtype)) return `pl.List(${typeOf(dtype.inner, leaf)})`;
  if (!isStructDtype(dtype)) return leaf(dtype);
  const fields = dtype.fields.map((field) => [field.name, typeOf(field.dtype, leaf)] as const);
  return `pl.Struct(${objectOf(fields)})`;
}

/** The casts that lead through these types in turn, less those that would change nothing. */
export function castsThrough(types: readonly string[]): string {
  const changes = types.filter((type, at) => at > 0 && type !== types[at - 1]);
  return changes.map((type) => `.cast(${type})`).join("");
}
