import type { Correction } from "@isoframe/standard/contract/contract";

/** Where the SQL departs from what a DuckDB user would write, and why. */
export const corrections = [
  {
    id: "column-aliases",
    clause: "names.any",
    without: 'DuckDB takes "a" and "A" for one column, and cannot parse the name "".',
  },
  {
    id: "nan-comparison",
    clause: "compare.nan",
    without: "DuckDB has NaN equal to itself and greater than every number.",
  },
  {
    id: "is-in-nulls",
    clause: "keys.is-in",
    without: "IN gives null for a null, and for any value it misses in a list that holds a null.",
  },
  {
    id: "floored-division",
    clause: "arithmetic.floor-div",
    without: "Integer division rounds toward zero, so -7 // 2 is -3.",
  },
  {
    id: "floored-remainder",
    clause: "arithmetic.mod",
    without: "A remainder has the sign of the dividend, so -7 % 2 is -1.",
  },
  {
    id: "exact-integer-power",
    clause: "arithmetic.pow-integer",
    without: "pow computes in doubles, which rounds integers beyond 2^53.",
  },
  {
    id: "negative-exponent",
    clause: "arithmetic.pow-integer",
    without: "An integer to a negative power is a fraction, which a cast then rounds.",
  },
  {
    id: "float32-overflow",
    clause: "arithmetic.float32",
    without: "A double result that is too large for a FLOAT is an error, not an infinity.",
  },
  {
    id: "negative-zero-literal",
    clause: "arithmetic.div",
    without: "The optimizer takes x / 0 and x / -0 in one query for the same expression.",
  },
  {
    id: "math-domain",
    clause: "math.domain",
    without: "sqrt(-1), ln(0), asin(2) and sin(Infinity) throw, and atanh(-1) is positive.",
  },
  { id: "round-half-even", clause: "math.round", without: "round takes a half away from zero." },
  {
    id: "cast-truncates",
    clause: "cast.float-to-integer",
    without: "A cast from a float to an integer rounds to the nearest.",
  },
  {
    id: "float-text",
    clause: "cast.to-string",
    without: 'Floats are written as "1.0", "1e-07", "inf" and "nan", and 2^81 as twice its value.',
  },
  {
    id: "strict-number-text",
    clause: "cast.from-string",
    without: 'Casts accept " 1", "1_000" and "0x10", and round "1.5" to an integer.',
  },
  {
    id: "strict-time-text",
    clause: "cast.parse-time",
    without: 'Casts accept "2020-1-1" and "infinity", and drop digits that the unit cannot hold.',
  },
  {
    id: "exact-unit-change",
    clause: "cast.time",
    without: "A change to a coarser unit of time drops the remainder.",
  },
  {
    id: "microsecond-of-second",
    clause: "time.components",
    without: "microsecond counts from the start of the minute.",
  },
  {
    id: "inner-anchors",
    clause: "string.regex",
    without:
      "regexp_matches takes plain text with an anchor anywhere in it for a prefix or a suffix, so $a matches a.",
  },
  {
    id: "calendar-nulls",
    clause: "null.is-null",
    without:
      "A count takes the date_trunc of a null, or the month of an infinite date, for a value.",
  },
  { id: "trim-white-space", clause: "string.trim", without: "trim leaves tabs and line breaks." },
  {
    id: "full-case-mapping",
    clause: "string.case",
    without:
      'Case is mapped one character to one, so "ß" does not become "SS", nor a final "Σ" "ς".',
  },
  {
    id: "empty-reduction",
    clause: "reduce.empty",
    without: "sum, product, bool_or and bool_and of no values are null.",
  },
  {
    id: "integer-sum-type",
    clause: "reduce.sum",
    without: "A sum of integers is a HUGEINT, which arrives as a 128-bit decimal.",
  },
  {
    id: "exact-integer-product",
    clause: "reduce.prod",
    without: "product computes in doubles, which rounds integers beyond 2^53.",
  },
  {
    id: "nan-reduction",
    clause: "reduce.nan",
    without: "min, median and quantile treat NaN as the greatest number.",
  },
  {
    id: "exact-quantile",
    clause: "aggregation.quantile",
    without: "A quantile between two equal values can differ from them in the last digit.",
  },
  {
    id: "non-finite-variance",
    clause: "reduce.variance",
    without: "A variance or standard deviation throws on NaN or an infinity.",
  },
  {
    id: "window-null-input",
    clause: "cumulative.nulls",
    without: "A running total or a rank has a value even in a row whose input is null.",
  },
  {
    id: "window-row-order",
    clause: "window.over",
    without: "A window that partitions or sorts leaves the rows in its own order.",
  },
  {
    id: "window-after-concat",
    clause: "rows.concat",
    without: "A running total or a shift starts again at each branch of a UNION ALL.",
  },
  {
    id: "stable-sort",
    clause: "sort.stable",
    without: "ORDER BY puts rows with equal keys in any order.",
  },
  {
    id: "sort-keeps-negative-zero",
    clause: "values.kept",
    without: "Sorting or partitioning by a float column turns its -0 into 0.",
  },
  {
    id: "slice-before-join",
    clause: "rows.slice",
    without:
      "A join filters the table beneath a LIMIT or an OFFSET, which then counts the wrong rows.",
  },
  {
    id: "dropped-rows-stay-dropped",
    clause: "lazy.dropped-rows",
    without:
      "The optimizer runs a cast to an unsigned type on rows that an earlier filter or join dropped.",
  },
  {
    id: "field-aliases",
    clause: "nested.build",
    without: 'DuckDB takes "a" and "A" for one field of a struct, and cannot parse the name "".',
  },
  {
    id: "lists-in-step",
    clause: "nested.implied",
    without: "list_zip takes a null list for an empty one, and pads the shorter list with nulls.",
  },
  {
    id: "stable-list-sort",
    clause: "nested.order",
    without: "list_grade_up puts elements with equal keys in any order.",
  },
  {
    id: "null-keys-skipped",
    clause: "nested.order",
    without: "Where every key is null, list_position finds the null that list_min gives.",
  },
] as const satisfies readonly Correction[];

export type CorrectionId = (typeof corrections)[number]["id"];
