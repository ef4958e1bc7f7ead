import type { ExactValue } from "../data/column-data.ts";
import type { Dtype } from "../dtypes.ts";
import type { NestedFunctions } from "./nested-functions.ts";

/**
 * A value for each row, computed from that row alone. An engine may recurse over one: it is a
 * tree, at most 32 high apart from lambdas, and promotion has already been spelled out as casts.
 */
export type Expression = ColumnReference | Literal | Call;

export interface ColumnReference {
  readonly kind: "column";
  readonly dtype: Dtype;
  readonly name: string;
}

export interface Literal {
  readonly kind: "literal";
  readonly dtype: Dtype;
  readonly value: ExactValue;
}

type NoOptions = Record<never, never>;
type Plain<Names extends string> = Record<Names, NoOptions>;

/**
 * Text to look for: as it stands, or as a regular expression that has been rewritten to mean the
 * same to RE2, to Rust and to JavaScript with the `u` flag.
 */
export interface Pattern {
  readonly pattern: string;
  readonly regex: boolean;
}

export type TruncationUnit =
  "year" | "quarter" | "month" | "week" | "day" | "hour" | "minute" | "second" | "millisecond";

/** Numeric operands, all of the result's dtype. `div` sees only floats. */
export type ArithmeticFunctions = Plain<
  "add" | "sub" | "mul" | "div" | "floorDiv" | "mod" | "pow" | "neg" | "abs"
>;

/** Operands of one dtype, which is any but `"unknown"`. */
export interface ComparisonFunctions extends Plain<"eq" | "ne" | "lt" | "le" | "gt" | "ge"> {
  /** `values` is of the operand's dtype and may be empty, or hold null or NaN. Never gives null. */
  isIn: { readonly values: readonly ExactValue[] };
}

/** Kleene logic on bools. */
export type LogicFunctions = Plain<"and" | "or" | "not">;

/**
 * `isNull` takes any dtype and `isNaN` a float. `coalesce(a, b)` is `a` unless that is null.
 * `when(condition, a, b)` is `a` where the condition is true, and `b` where it is false or null.
 */
export type NullFunctions = Plain<"isNull" | "isNaN" | "coalesce" | "when">;

/**
 * From the operand's dtype to the call's, which differ. The pairs are: number to number; bool to
 * number; number to and from string; date to and from int32, and datetime or duration to and from
 * int64, which keep the count; datetime to datetime; duration to duration; date to and from
 * datetime; ISO string to date or datetime; a decimal `"unknown"` to float64.
 */
export type CastFunctions = Plain<"cast">;

/** Components, as int32, of a date or datetime. Those below a day see only datetimes. */
export interface TimeFunctions extends Plain<
  "year" | "month" | "day" | "hour" | "minute" | "second" | "microsecond" | "isoWeekday"
> {
  truncate: { readonly unit: TruncationUnit };
}

/** Float operands, of the result's dtype except for `isFinite`. `log` is the natural one. */
export interface MathFunctions extends Plain<
  | "isFinite"
  | "floor"
  | "ceil"
  | "sqrt"
  | "exp"
  | "log"
  | "sin"
  | "cos"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "atan2"
  | "sinh"
  | "cosh"
  | "tanh"
  | "asinh"
  | "acosh"
  | "atanh"
> {
  /** To a whole number, with a half going to the even one. */
  round: NoOptions;
}

/** String operands. Positions and lengths count code points; `strLength` gives int32. */
export interface StringFunctions extends Plain<
  "strLength" | "trim" | "toLowerCase" | "toUpperCase" | "strConcat"
> {
  contains: Pattern;
  startsWith: { readonly prefix: string };
  endsWith: { readonly suffix: string };
  /** Bounds as in `String.prototype.slice`; a null `stop` is the end. */
  strSlice: { readonly start: number; readonly stop: number | null };
  /** `replacement` is plain text. The pattern never matches the empty string. */
  replace: Pattern & { readonly replacement: string; readonly all: boolean };
}

/** Every elementwise function, with its options. Unless noted, a null operand gives null. */
export type Functions = ArithmeticFunctions &
  ComparisonFunctions &
  LogicFunctions &
  NullFunctions &
  CastFunctions &
  TimeFunctions &
  MathFunctions &
  StringFunctions;

export type FunctionName = keyof Functions;

/** An engine sees the nested ones only if it says that it has lists and structs. */
export type AllFunctions = Functions & NestedFunctions;
export type AnyFunctionName = keyof AllFunctions;

interface CallOf<Fn extends AnyFunctionName> {
  readonly kind: "call";
  readonly dtype: Dtype;
  readonly fn: Fn;
  readonly args: readonly Expression[];
  readonly options: AllFunctions[Fn];
}

export type Call<Name extends AnyFunctionName = AnyFunctionName> = {
  [Fn in Name]: CallOf<Fn>;
}[Name];

/**
 * Every reduction, with its options. All but `len`, `first` and `last` skip nulls. `sum` to `std`
 * and `quantile` see only numbers; `any` and `all` only bools; `len` has no input.
 */
export interface Reductions extends Plain<
  | "len"
  | "count"
  | "nUnique"
  | "any"
  | "all"
  | "min"
  | "max"
  | "first"
  | "last"
  | "sum"
  | "prod"
  | "mean"
  | "median"
> {
  var: { readonly correction: number };
  std: { readonly correction: number };
  /** Interpolates linearly between the two nearest values. */
  quantile: { readonly fraction: number };
}

export type ReductionName = keyof Reductions;
export type RankMethod = "average" | "min" | "max" | "dense" | "ordinal";

/** A window of the last `size` rows; the result is null with fewer than `minSamples` values. */
export interface RollingOptions {
  readonly size: number;
  readonly minSamples: number;
}

/** Functions of a row's place in its partition. `rowIndex` counts from 0 and has no input. */
export interface OrderedFunctions extends Plain<
  | "rowIndex"
  | "cumulativeSum"
  | "cumulativeProd"
  | "cumulativeMin"
  | "cumulativeMax"
  | "forwardFill"
  | "backwardFill"
> {
  /** A positive offset takes the value from an earlier row. */
  shift: { readonly offset: number };
  /** From 1, in the order of `sort`; null for a null. float64 for "average", otherwise int64. */
  rank: { readonly method: RankMethod; readonly descending: boolean };
  rollingSum: RollingOptions;
  rollingMean: RollingOptions;
}

/** In a window, a reduction gives every row the result for its whole partition. */
export type WindowFunctions = Reductions & OrderedFunctions;
export type WindowFunctionName = keyof WindowFunctions;

/** An output column that a function of many rows makes from one input column. */
export type WindowColumn<Name extends WindowFunctionName = WindowFunctionName> = {
  [Fn in Name]: {
    readonly name: string;
    readonly dtype: Dtype;
    readonly fn: Fn;
    readonly input: ColumnReference | null;
    readonly options: WindowFunctions[Fn];
  };
}[Name];

export type Aggregation<Name extends ReductionName = ReductionName> = WindowColumn<Name>;
