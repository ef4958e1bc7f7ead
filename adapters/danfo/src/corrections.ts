import type { Context, Correction } from "@isoframe/standard/contract/contract";

export const corrections = [
  {
    id: "stated-dtypes",
    without: 'A dtype is guessed from the first rows, and text such as "001" is taken for int32.',
    clause: "string.length",
  },
  {
    id: "carry-bigints",
    without: "A Series of bigints throws, so no column holds an integer beyond 2^53.",
    clause: "values.exact",
  },
  {
    id: "no-rows",
    without: "With no rows, isNa, cumSum, sortValues and the reductions of groups throw.",
    clause: "values.columns",
  },
  {
    id: "double-precision",
    without: "Arithmetic on a whole frame runs in float32, so 16777217 + 1 is 16777216.",
    clause: "arithmetic.float",
  },
  {
    id: "null-operands",
    without: "A null operand counts as 0 or gives NaN: null + 1 is 1, and null < 2 is true.",
    clause: "null.propagate",
  },
  {
    id: "nan-is-a-value",
    without: "isNa, fillNa and count take NaN for a missing value.",
    clause: "null.distinct",
  },
  {
    id: "empty-filler",
    without: "fillNa throws when the filler is the empty string.",
    clause: "null.fill",
  },
  {
    id: "kleene-logic",
    without: "and and or take null for false, so null and true is false.",
    clause: "logic.kleene",
  },
  {
    id: "integer-range",
    without: "Integers are doubles, so a result leaves the range of its dtype, or is rounded.",
    clause: "arithmetic.overflow",
  },
  {
    id: "float32-rounding",
    without: "A Series labelled float32 computes in double precision, and is never rounded.",
    clause: "arithmetic.float32",
  },
  {
    id: "floored-modulo",
    without: "mod takes the sign of the dividend, so -7 and 2 give -1.",
    clause: "arithmetic.mod",
  },
  {
    id: "infinite-floor",
    without: "There is no floor, and mod, from which one is composed, is NaN for an infinity.",
    clause: "arithmetic.floor-div",
  },
  {
    id: "zero-divisor",
    without: "An integer divided by zero is NaN or an infinity.",
    clause: "arithmetic.zero-divisor",
  },
  {
    id: "negative-exponent",
    without: "An integer to a negative power is a fraction.",
    clause: "arithmetic.pow-integer",
  },
  {
    id: "power-of-one",
    without: "pow gives NaN for 1 to the power NaN, and for 1 or -1 to an infinite power.",
    clause: "arithmetic.pow-float",
  },
  {
    id: "negative-root",
    without: "There is no square root, and pow(0.5) gives Infinity for -Infinity.",
    clause: "math.domain",
  },
  {
    id: "half-to-even",
    without: "round takes a half away from zero, so 2.5 becomes 3.",
    clause: "math.round",
  },
  {
    id: "code-point-order",
    without: 'Strings compare by UTF-16 unit, and sort with no regard to case: "a", "b", "B".',
    clause: "compare.strings",
  },
  {
    id: "nan-is-a-key",
    without:
      "There is no test of membership, and eq, from which one is composed, never matches NaN.",
    clause: "keys.is-in",
  },
  {
    id: "checked-cast",
    without: "asType gives NaN or a number out of range for a value that does not fit.",
    clause: "cast.integer",
  },
  {
    id: "truncating-cast",
    without: 'asType("int32") parses the number as text, so 1e-7 and 1e21 both become 1.',
    clause: "cast.float-to-integer",
  },
  {
    id: "strict-parsing",
    without: 'asType reads "" as 0, "0x10" as 16 and "12px" as 12.',
    clause: "cast.from-string",
  },
  {
    id: "time-zone",
    without: "dt reads every component in the time zone of the machine.",
    clause: "time.zone",
  },
  {
    id: "code-point-length",
    without: "str.len counts UTF-16 units, so an emoji has length 2.",
    clause: "string.length",
  },
  {
    id: "unicode-white-space",
    without: "str.trim removes U+FEFF, and keeps U+0085.",
    clause: "string.trim",
  },
  {
    id: "literal-replacement",
    without: "str.replace expands $& and its like in the replacement.",
    clause: "string.replace",
  },
  {
    id: "skip-nulls",
    without: "nUnique and grouped reductions count null as a value, and cumSum takes it for 0.",
    clause: "reduce.skip-nulls",
  },
  {
    id: "nan-propagates",
    without: "Reductions, cumMin and cumMax pass over NaN.",
    clause: "reduce.nan",
  },
  {
    id: "too-few-values",
    without: "mean, median and var of no values throw, and var of one value is 0.",
    clause: "reduce.empty",
  },
  {
    id: "string-extremes",
    without: "min, max, cumMin and cumMax of strings throw.",
    clause: "reduce.min-max",
  },
  {
    id: "exact-median",
    without: "median takes numbers that are close for equal, and overflows between large ones.",
    clause: "reduce.median",
  },
  {
    id: "sort-nulls",
    without: "sortValues puts null where 0 belongs.",
    clause: "sort.nulls",
  },
  {
    id: "sort-nan",
    without: "One NaN leaves the numbers around it unsorted: [3, NaN, 1, 2] stays as it is.",
    clause: "sort.nan",
  },
  {
    id: "distinct-keys",
    without: 'Keys are joined into one text, so ("x-y", "z") and ("x", "y-z") are one group.',
    clause: "keys.collision",
  },
  {
    id: "null-keys",
    without: "merge matches a null key with a null key.",
    clause: "join.null-keys",
  },
  {
    id: "unmatched-nulls",
    without: "merge fills the cells of an unmatched row with NaN.",
    clause: "join.left",
  },
  {
    id: "row-bounds",
    without: "iloc throws a plain Error or a TypeError for a position that is out of range.",
    clause: "rows.take",
  },
] as const satisfies readonly Correction[];

export type CorrectionId = (typeof corrections)[number]["id"];
export type DanfoContext = Context<CorrectionId>;
