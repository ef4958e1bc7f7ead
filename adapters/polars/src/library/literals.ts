/** Constants that reach Polars with their exact value and type. */
import type { ExactValue } from "@isoframe/standard/data/column-data";
import { type Dtype, isFloat, isTemporal } from "@isoframe/standard/dtypes/dtype";
import { show, UnsupportedError } from "@isoframe/standard/basics/errors";
import type { Series } from "./binding.ts";
import { type Expr, leaf } from "./expr.ts";
import type { Json } from "./json.ts";
import { polarsType, storageType } from "./types.ts";

const LONE_SURROGATE = /\p{Surrogate}/u;

/** The binding would write U+FFFD in place of a lone surrogate, and say nothing. */
export function requireWellFormed(value: string, where: string): string {
  if (!LONE_SURROGATE.test(value)) return value;
  throw new UnsupportedError(
    `Polars holds text as UTF-8, which has no form for the lone surrogate of ${show(value)} in ${where}.`,
    "Replace it first, for example with toWellFormed().",
  );
}

function scalar(type: string, value: unknown): Expr {
  return leaf({ Literal: { Scalar: { [type]: value } } });
}

/** One leaf, so that it is never computed as a column of its own. */
function constantCast(value: Expr, type: Json): Expr {
  return leaf(value.cast(type).inline());
}

export function text(value: string): Expr {
  return scalar("String", requireWellFormed(value, "an expression"));
}

export function bool(value: boolean): Expr {
  return scalar("Boolean", value);
}

export function integer(value: number | bigint, type = "Int64"): Expr {
  if (Number.isSafeInteger(Number(value))) return scalar(type, Number(value));
  return constantCast(text(String(value)), type);
}

/** The JSON reader of Polars is exact only up to 15 digits. Its cast from text always is. */
export function float(value: number): Expr {
  const written = Object.is(value, -0) ? "-0.0" : String(value);
  const isShort = /^-?[\d.]{1,15}$/.test(String(value)) && !Object.is(value, -0);
  return isShort ? scalar("Float64", value) : constantCast(text(written), "Float64");
}

export function literal(value: ExactValue, dtype: Dtype): Expr {
  const type = polarsType(dtype);
  if (value === null) return constantCast(scalar("Null", "Null"), type);
  if (typeof value === "string") return text(value);
  if (typeof value === "boolean") return bool(value);
  if (dtype === "float64") return float(Number(value));
  if (isFloat(dtype)) return constantCast(float(Number(value)), type);
  const count = integer(value, storageType(dtype) as string);
  return isTemporal(dtype) ? constantCast(count, type) : count;
}

export function seriesLiteral(series: Series): Expr {
  return leaf({ Literal: { Series: JSON.parse(series.serialize("json").toString()) as unknown } });
}
