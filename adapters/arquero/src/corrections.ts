import type { Context, Correction } from "@isoframe/standard/contract/contract";

/** Where Arquero departs from the specification. Each is applied only to data that needs it. */
export const corrections = [
  {
    id: "null-operand",
    without: "Null counts as 0, false or empty text, so null + 1 is 1 and null < 2 is true.",
    clause: "null.propagate",
  },
  {
    id: "kleene-logic",
    without: "&& and || read null as false, so null || false is false.",
    clause: "logic.kleene",
  },
  {
    id: "exact-integers",
    without: "Integers are computed in doubles, which round beyond 2^53.",
    clause: "arithmetic.integer",
  },
  {
    id: "integer-overflow",
    without: "An integer result may lie outside its dtype.",
    clause: "arithmetic.overflow",
  },
  {
    id: "integer-zero",
    without: "An integer result may be -0, and 1 divided by that is -Infinity.",
    clause: "arithmetic.integer",
  },
  {
    id: "floored-division",
    without: "% and the division of bigints round toward zero, so -7 % 2 is -1.",
    clause: "arithmetic.mod",
  },
  {
    id: "no-integer-result",
    without: "A zero divisor or a negative exponent gives a float or throws.",
    clause: "arithmetic.zero-divisor",
  },
  {
    id: "float32-rounding",
    without: "Results from float32 values keep the precision of a double.",
    clause: "arithmetic.float32",
  },
  {
    id: "power-of-one",
    without: "op.pow gives NaN for 1 to the power of NaN or Infinity.",
    clause: "arithmetic.pow-float",
  },
  {
    id: "half-to-even",
    without: "op.round takes a half upward, so 2.5 gives 3.",
    clause: "math.round",
  },
  {
    id: "checked-cast",
    without: "A value that does not fit, or is no number, is converted all the same.",
    clause: "cast.integer",
  },
  {
    id: "code-point-order",
    without: "Strings are ordered by UTF-16 unit, so an emoji comes before U+FF5E.",
    clause: "compare.strings",
  },
  {
    id: "code-point-positions",
    without: "op.length and op.slice count an emoji as two characters.",
    clause: "string.length",
  },
  {
    id: "white-space",
    without: "op.trim removes U+FEFF and keeps U+0085.",
    clause: "string.trim",
  },
  {
    id: "plain-replacement",
    without: "op.replace expands $& and the like in the replacement.",
    clause: "string.replace",
  },
  {
    id: "time-zone",
    without: "Dates are read only in UTC or in the machine's zone.",
    clause: "time.zone",
  },
  {
    id: "early-years",
    without: "op.utcdatetime takes the years 0 to 99 for 1900 to 1999.",
    clause: "calendar.truncate",
  },
  {
    id: "null-order",
    without: "orderby always treats null as the least value.",
    clause: "sort.nulls",
  },
  {
    id: "nan-order",
    without: "orderby puts NaN below every number.",
    clause: "window.rank",
  },
  {
    id: "key-collision",
    without: "Keys are joined into one text, so strings that hold a bar can collide.",
    clause: "keys.collision",
  },
  {
    id: "nan-keys",
    without: "A NaN key matches nothing in a join.",
    clause: "keys.nan",
  },
  {
    id: "empty-cross-join",
    without: "cross with an empty table keeps the other table's rows.",
    clause: "reshape.cross",
  },
  {
    id: "index-bounds",
    without: "A row number that is out of range gives a row of undefined.",
    clause: "rows.take",
  },
  {
    id: "nan-is-a-value",
    without: "Aggregate and fill functions skip NaN as if it were null.",
    clause: "reduce.nan",
  },
  {
    id: "empty-reduction",
    without: "The sum or product of no values is undefined.",
    clause: "reduce.empty",
  },
  {
    id: "bigint-statistics",
    without:
      "64-bit integers stay bigints, whose mean throws and whose median is not interpolated.",
    clause: "reduce.mean",
  },
  {
    id: "infinite-statistics",
    without: "A mean or quantile over an infinite or huge value is NaN.",
    clause: "reduce.mean",
  },
  {
    id: "variance-of-one",
    without: "The population variance of one value is undefined.",
    clause: "reduce.variance",
  },
  {
    id: "distinct-null",
    without: "op.distinct counts null as a value.",
    clause: "keys.n-unique",
  },
  {
    id: "end-values",
    without: "op.any and op.array_agg pass over a first or last null or NaN.",
    clause: "aggregation.first-last",
  },
  {
    id: "null-rows",
    without: "A null row gets a rank, and the running result of the rows before it.",
    clause: "cumulative.nulls",
  },
  {
    id: "sliding-total",
    without: "A rolling total is spoiled by large values that have left the window.",
    clause: "window.rolling",
  },
] as const satisfies readonly Correction[];

export type CorrectionId = (typeof corrections)[number]["id"];

export type ArqueroContext = Context<CorrectionId>;
