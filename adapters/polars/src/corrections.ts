import type { Context, Correction } from "@isoframe/standard/contract/contract";

/** What Polars does by itself that the specification does not allow. */
export const corrections = [
  {
    id: "nan-comparison",
    without: "NaN equals NaN and is greater than every number.",
    clause: "compare.nan",
  },
  {
    id: "nan-extremes",
    without: "Minima and maxima, running ones too, skip NaN.",
    clause: "reduce.nan",
  },
  {
    id: "exact-division",
    without:
      "Division by a constant multiplies by its reciprocal, so 5 / 49 is off in its last digit.",
    clause: "float.exact",
  },
  {
    id: "constant-zero-divisor",
    without:
      "Before 0.25, an integer constant divided by a constant zero is 0, or makes Polars panic.",
    clause: "arithmetic.zero-divisor",
  },
  {
    id: "float-mod",
    without:
      "The remainder of floats is a - b * floor(a / b), so 1 mod 0.1 is 0 and 1 mod Infinity is NaN.",
    clause: "arithmetic.mod",
  },
  {
    id: "integer-power",
    without: "An exponent that is negative, null or beyond 32 bits makes the whole query fail.",
    clause: "arithmetic.pow-integer",
  },
  {
    id: "float-power",
    without:
      "A lone exponent makes the query fail if it is null, and makes -Infinity to the power 0.5 NaN.",
    clause: "arithmetic.pow-float",
  },
  {
    id: "checked-cast",
    without:
      "A float64 beyond float32 becomes Infinity, and a failed cast does not say whether its value was out of range or not finite.",
    clause: "cast.integer",
  },
  {
    id: "float-text",
    without: "Floats are written as 100.0, 1e+16 and inf.",
    clause: "cast.to-string",
  },
  {
    id: "number-syntax",
    without:
      "Text such as inf and nan is read as a float, and -0 is refused as an unsigned integer.",
    clause: "cast.from-string",
  },
  {
    id: "exact-time-unit",
    without: "A change of time unit drops the remainder, or wraps around.",
    clause: "cast.time",
  },
  {
    id: "iso-time-syntax",
    without:
      "The format of a time is guessed from the first row, and digits finer than the unit are dropped.",
    clause: "cast.parse-time",
  },
  {
    id: "future-daylight-saving",
    without: "No zone has daylight saving after 2099.",
    clause: "time.zone",
  },
  {
    id: "clock-changes",
    without: "A wall time that a zone skips or shows twice makes the query fail.",
    clause: "calendar.truncate",
  },
  {
    id: "wide-sum",
    without: "Sums of 32-bit integers wrap around at 32 bits.",
    clause: "reduce.sum",
  },
  {
    id: "double-statistics",
    without: "The mean, variance and quantiles of float32 values are rounded to float32.",
    clause: "float.reductions",
  },
  {
    id: "non-finite-quantile",
    without:
      "Medians and quantiles take NaN for the greatest number, and are NaN next to -Infinity.",
    clause: "reduce.median",
  },
  {
    id: "unique-skips-null",
    without: "nUnique counts null as a value.",
    clause: "keys.n-unique",
  },
  {
    id: "stable-sort",
    without:
      "Rows with equal keys keep their order only on request, and not even then in a descending sort by nulls alone.",
    clause: "sort.stable",
  },
  {
    id: "inverse-hyperbolic",
    without:
      "asinh and acosh overflow for large values, and acosh and atanh lose digits near the ends of their domains.",
    clause: "math.functions",
  },
  {
    id: "plain-replacement",
    without: "A $ in the replacement for a regular expression names a group.",
    clause: "string.replace",
  },
  {
    id: "rolling-residue",
    without:
      "A rolling sum subtracts the value that leaves its window, and the rounding error stays in later windows.",
    clause: "window.rolling",
  },
  {
    id: "nan-join-keys",
    without: "NaN keys do not match when Polars knows both sides of a join to be sorted.",
    clause: "keys.nan",
  },
  {
    id: "many-null-keys",
    without: "In a join on four or more keys that hold nulls, rows with a null key can match.",
    clause: "join.null-keys",
  },
  {
    id: "constant-comparison",
    without:
      "A comparison of a constant with a column that repeats one value can have only one row.",
    clause: "broadcast.scalar",
  },
  {
    id: "slice-between-concats",
    without: "A slice of a concat keeps all its rows when it is part of another concat.",
    clause: "rows.concat",
  },
  {
    id: "joined-null-structs",
    without: "After a left join to a frame in several chunks, a struct column counts no nulls.",
    clause: "nested.carried",
  },
  {
    id: "slice-beyond-concat",
    without: "A slice that starts beyond the end of a concat makes Polars panic.",
    clause: "rows.slice",
  },
  {
    id: "overwrite-order",
    without: "In a chain of steps, a column can be overwritten before its old values are read.",
    clause: "frame.assign",
  },
  {
    id: "unsigned-product",
    without: "A product of unsigned integers below 64 bits is computed as a signed one.",
    clause: "reduce.prod",
  },
  {
    id: "empty-list-rows",
    without: "Exploding gives a row of null for a list that is empty or null.",
    clause: "nested.explode",
  },
] as const satisfies readonly Correction[];

export type CorrectionId = (typeof corrections)[number]["id"];

export type PolarsContext = Context<CorrectionId>;
