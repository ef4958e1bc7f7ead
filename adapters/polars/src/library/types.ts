/** The dtypes of the standard beside those of Polars. */
import {
  datetime,
  type Dtype,
  duration,
  isDatetime,
  isDuration,
  type TimeUnit,
} from "@isoframe/standard/dtypes/dtype";
import { isList, isNested, isStruct } from "@isoframe/standard/dtypes/nested";
import type { Json } from "./json.ts";
import { polarsName } from "./names.ts";

/** Each plain dtype as Polars serializes it, and as it displays it. */
const PLAIN_TYPES = {
  bool: ["Boolean", "bool"],
  int8: ["Int8", "i8"],
  int16: ["Int16", "i16"],
  int32: ["Int32", "i32"],
  int64: ["Int64", "i64"],
  uint8: ["UInt8", "u8"],
  uint16: ["UInt16", "u16"],
  uint32: ["UInt32", "u32"],
  uint64: ["UInt64", "u64"],
  float32: ["Float32", "f32"],
  float64: ["Float64", "f64"],
  string: ["String", "str"],
  date: ["Date", "date"],
} as const;

const UNITS = { ms: "Milliseconds", us: "Microseconds", ns: "Nanoseconds" } as const;

export function datetimeType(unit: TimeUnit, zone?: string): Json {
  return { Datetime: [UNITS[unit], zone === undefined ? null : { inner: zone }] };
}

/** The type with the lists and structs of a dtype, and these leaves and names of fields. */
export function shapedType(
  dtype: Dtype,
  leafType: (leaf: Dtype) => Json,
  nameOf: (name: string) => string = polarsName,
): Json {
  const typeOf = (inner: Dtype): Json => shapedType(inner, leafType, nameOf);
  if (isList(dtype)) return { List: typeOf(dtype.inner) };
  if (!isStruct(dtype)) return leafType(dtype);
  return {
    Struct: dtype.fields.map((field) => ({ name: nameOf(field.name), dtype: typeOf(field.dtype) })),
  };
}

/**
 * The type in which the adapter holds a dtype. Polars lacks zones such as "+05:30", so a datetime
 * is held without its zone, which the plan remembers.
 */
export function polarsType(dtype: Dtype): Json {
  if (isNested(dtype)) return shapedType(dtype, polarsType);
  if (isDatetime(dtype)) return datetimeType(dtype.unit);
  if (isDuration(dtype)) return { Duration: UNITS[dtype.unit] };
  return typeof dtype === "string" && dtype !== "unknown" ? PLAIN_TYPES[dtype][0] : "Null";
}

/** A datetime changes its zone by way of its ticks, which keeps the instant. */
export function asTicks(leaf: Dtype): Json {
  return isDatetime(leaf) ? "Int64" : polarsType(leaf);
}

/** The type of the numbers that stand for a dtype's values in a typed array. */
export function storageType(dtype: Dtype): Json {
  if (typeof dtype !== "string") return "Int64";
  if (dtype === "date") return "Int32";
  return dtype === "bool" ? "UInt8" : polarsType(dtype);
}

/** Whether Polars displays a Categorical so. */
export function isCategoricalType(text: string): boolean {
  return /^cat\d*$/.test(text);
}

/** 128-bit integers count as decimals. */
export function isDecimalType(text: string): boolean {
  return /^(?:decimal|[iu]128$)/.test(text);
}

/** The dtype of a column whose type Polars displays as `text`, such as "datetime[μs, UTC]". */
export function dtypeOfDisplayed(text: string): Dtype {
  if (text === "enum" || isCategoricalType(text)) return "string";
  if (text === "null") return "float64";
  const temporal = /^(datetime|duration)\[(.s)(?:, (.+))?\]$/.exec(text);
  if (temporal !== null) {
    const unit = temporal[2]!.replace("μ", "u") as TimeUnit;
    return temporal[1] === "duration" ? duration(unit) : datetime(unit, temporal[3]);
  }
  const plain = Object.entries(PLAIN_TYPES).find(([, [, displayed]]) => displayed === text);
  return (plain?.[0] as Dtype | undefined) ?? "unknown";
}

/** The members of a serialized type that has parts. */
export interface NestedType {
  readonly List?: Json;
  readonly Array?: readonly [Json, number];
  readonly Struct?: readonly { readonly name: string; readonly dtype: Json }[];
}

/** The type with a list in place of each array. */
export function withoutArrays(type: Json): Json {
  const { List, Array: array, Struct: fields } = type as NestedType;
  const inner = List ?? array?.[0];
  if (inner !== undefined) return { List: withoutArrays(inner) };
  if (fields === undefined) return type;
  return { Struct: fields.map(({ name, dtype }) => ({ name, dtype: withoutArrays(dtype) })) };
}
