/** The values of Polars' own "unknown" columns as JS values, and the way back. */
import { type Field, packColumn } from "@isoframe/standard/data/column-data";
import { show, UnsupportedError } from "@isoframe/standard/errors";
import { tableFromIPC } from "@uwdata/flechette";
import { type Frame, frameOf, type Json, type Series, wrapFrame } from "../library/binding.ts";
import { type Expr, nth } from "../library/expr.ts";
import { selectFrom } from "../library/query.ts";
import { isDecimal, toSeries } from "./load.ts";

const MAX_DECIMAL_DIGITS = 38;

/** The types whose values are primitives in JS, by the name that Polars displays. */
const PRIMITIVE_TYPES = new Map<string, { type: Json; dtype: "int64" | "float64"; of: string }>([
  ["time", { type: "Time", dtype: "int64", of: "bigint" }],
  ["f16", { type: "Float16", dtype: "float64", of: "number" }],
  ["null", { type: "Null", dtype: "float64", of: "undefined" }],
]);

/** 128-bit integers count as decimals. */
export const WIDE_INTEGERS: ReadonlyMap<string, Json> = new Map([
  ["i128", "Int128"],
  ["u128", "UInt128"],
]);

/** Where each list, struct or binary value was read from, so that it can go back unchanged. */
const origins = new WeakMap<object, { readonly series: Series; readonly row: number }>();

/** For each native type that has been read: a series of that type with no rows. */
const emptySeries = new WeakMap<object, Series>();

function convert(series: Series, expression: Expr): Series {
  return selectFrom(frameOf([series]), [expression])[0]!;
}

function gather(series: Series, rows: readonly (number | undefined)[]): Series {
  return series.takeWithSeries(toSeries(packColumn("uint32", rows), "row numbers"));
}

/** A decimal is its text, a time its nanoseconds, and a nested value holds bigints and ticks. */
export function readNativeValues(series: Series, field: Field): unknown[] {
  if (isDecimal(field)) return convert(series, nth(0).cast("String")).toArray();
  const options = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
  const bytes = wrapFrame(frameOf([series])).writeIPCStream();
  const table = tableFromIPC(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), options);
  const values: unknown[] = series.len() === 0 ? [] : [...table.getChildAt(0)];
  values.forEach((value, row) => {
    if (typeof value === "object" && value !== null) origins.set(value, { series, row });
  });
  if (field.native !== undefined) emptySeries.set(field.native, gather(series, []));
  return values;
}

function cannotHold({ name, native }: Field): UnsupportedError {
  const kind = native === undefined ? "" : ` (${native.type})`;
  return new UnsupportedError(
    `a Polars DataFrame cannot hold the values of the "unknown" column ${show(name)}${kind}.`,
    "Drop the column first, or use collect().",
  );
}

/** The narrowest decimal type that holds every text and is no narrower than the declared one. */
function decimalType(texts: readonly (string | null)[], field: Field): Json {
  const declared = field.native!.type;
  const [, precision = "1", declaredScale = "0"] = /^decimal\[(\d+),(\d+)\]$/.exec(declared) ?? [];
  let scale = Number(declaredScale);
  let wholeDigits = Number(precision) - scale;
  for (const value of texts) {
    const digits = /^[+-]?0*(\d*)(?:\.(\d*))?$/.exec(value ?? "");
    if (digits === null) throw cannotHold(field);
    wholeDigits = Math.max(wholeDigits, digits[1]!.length);
    scale = Math.max(scale, digits[2]?.length ?? 0);
  }
  if (scale === 0 && WIDE_INTEGERS.has(declared)) return WIDE_INTEGERS.get(declared)!;
  if (wholeDigits + scale > MAX_DECIMAL_DIGITS) throw cannotHold(field);
  return { Decimal: [wholeDigits + scale, scale] };
}

/** Turns a series of decimals' texts into one of decimals. */
export function restoreDecimals(texts: Series, field: Field): Series {
  const type = decimalType(texts.toArray() as (string | null)[], field);
  return convert(texts, nth(0).cast(type, true));
}

/** The series that these values, with null for a null, were read from. */
export function restoreNativeValues(values: readonly unknown[], field: Field): Series {
  const empty = field.native && emptySeries.get(field.native);
  if (empty === undefined) throw cannotHold(field);
  const primitive = PRIMITIVE_TYPES.get(field.native!.type);
  if (primitive !== undefined) {
    if (values.some((value) => value !== null && typeof value !== primitive.of))
      throw cannotHold(field);
    const numbers = toSeries(packColumn(primitive.dtype, values), field.name);
    return convert(numbers, nth(0).cast(primitive.type));
  }
  const starts = new Map<Series, number>();
  let pool = frameOf([empty]);
  const rows = values.map((value) => {
    if (value === null) return undefined;
    const origin = origins.get(value as object);
    if (origin === undefined) throw cannotHold(field);
    if (!starts.has(origin.series)) {
      starts.set(origin.series, pool.height);
      pool = stacked(pool, origin.series, field);
    }
    return starts.get(origin.series)! + origin.row;
  });
  return gather(pool.getColumns()[0]!, rows);
}

/** Polars refuses to stack a series of another type. */
function stacked(pool: Frame, series: Series, field: Field): Frame {
  const addition = frameOf([series]);
  addition.columns = pool.columns;
  try {
    return pool.vstack(addition);
  } catch {
    throw cannotHold(field);
  }
}
