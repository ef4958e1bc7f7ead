/** Polars' own "unknown" columns as JS values, and the way back for those that a step has picked. */
import { type ColumnData, type Field, packColumn } from "@isoframe/standard/data/column-data";
import { withOrigin } from "@isoframe/standard/data/origin";
import { show, UnsupportedError } from "@isoframe/standard/basics/errors";
import { type Frame, frameOf, type Series } from "../library/binding.ts";
import { nth } from "../library/expr.ts";
import type { Json } from "../library/json.ts";
import { computeFrom } from "../library/query.ts";
import { decodeValues } from "./decode.ts";
import { toSeries } from "./load.ts";
import { readValidity } from "./read-known.ts";
import { seriesOrigin } from "./series-origin.ts";

const MAX_DECIMAL_DIGITS = 38;

/** The types whose values are primitives in JS, by the name that Polars displays. */
const PRIMITIVE_TYPES = new Map<string, { type: Json; dtype: "int64" | "float64"; of: string }>([
  ["time", { type: "Time", dtype: "int64", of: "bigint" }],
  ["f16", { type: "Float16", dtype: "float64", of: "number" }],
]);

const WIDE_INTEGERS: ReadonlyMap<string, Json> = new Map([
  ["i128", "Int128"],
  ["u128", "UInt128"],
]);

/** Where each list, struct or binary value was read from, so that it can go back unchanged. */
const origins = new WeakMap<object, { readonly series: Series; readonly row: number }>();

/** For each native type that has been read: a series of that type with no rows. */
const emptySeries = new WeakMap<object, Series>();

function gather(series: Series, rows: readonly (number | undefined)[]): Series {
  return series.rechunk(false).takeWithSeries(toSeries(packColumn("uint32", rows), "row numbers"));
}

/** The column is decoded only if its values are read, and goes back as the series that it is. */
export function readNativeColumn(series: Series, field: Field): ColumnData {
  if (field.native !== undefined) emptySeries.set(field.native, series.slice(0, 0));
  return withOrigin(seriesOrigin(series), () => {
    const values = decodeValues(series);
    values.forEach((value, row) => {
      if (typeof value === "object" && value !== null) origins.set(value, { series, row });
    });
    return { dtype: "unknown", length: values.length, values, validity: readValidity(series) };
  });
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
  return computeFrom(texts, nth(0).cast(type, true));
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
    return computeFrom(numbers, nth(0).cast(primitive.type));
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
