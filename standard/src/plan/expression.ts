import type { ExactValue } from "../data/column-data.ts";
import type { Dtype } from "../dtypes/dtype.ts";
import type { ARITHMETIC } from "./definitions/arithmetic.ts";
import type { CAST } from "./definitions/cast.ts";
import type { COMPARISON } from "./definitions/comparison.ts";
import type { OptionsOf } from "./definitions/definition.ts";
import type { LOGIC } from "./definitions/logic.ts";
import type { MATH } from "./definitions/math.ts";
import type { NULLS } from "./definitions/nulls.ts";
import type { REDUCTIONS } from "./definitions/reductions.ts";
import type { STRINGS } from "./definitions/strings.ts";
import type { TIME } from "./definitions/time.ts";
import type { ORDERED_FUNCTIONS } from "./definitions/windows.ts";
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

/**
 * Text to look for: as it stands, or as a regular expression that has been rewritten to mean the
 * same to RE2, to Rust and to JavaScript with the `u` flag.
 */
export type Pattern = StringFunctions["contains"];

export type TruncationUnit = TimeFunctions["truncate"]["unit"];

/** Numeric operands, all of the result's dtype. `div` sees only floats. */
export type ArithmeticFunctions = OptionsOf<typeof ARITHMETIC>;

/** Operands of one dtype, which is any but `"unknown"`. */
export type ComparisonFunctions = OptionsOf<typeof COMPARISON>;

/** Kleene logic on bools. */
export type LogicFunctions = OptionsOf<typeof LOGIC>;

/**
 * `isNull` takes any dtype and `isNaN` a float. `coalesce(a, b)` is `a` unless that is null.
 * `when(condition, a, b)` is `a` where the condition is true, and `b` where it is false or null.
 */
export type NullFunctions = OptionsOf<typeof NULLS>;

/**
 * From the operand's dtype to the call's, which differ. The pairs are: number to number; bool to
 * number; number to and from string; date to and from int32, and datetime or duration to and from
 * int64, which keep the count; datetime to datetime; duration to duration; date to and from
 * datetime; ISO string to date or datetime; a decimal `"unknown"` to float64.
 */
export type CastFunctions = OptionsOf<typeof CAST>;

/** Components, as int32, of a date or datetime. Those below a day see only datetimes. */
export type TimeFunctions = OptionsOf<typeof TIME>;

/** Float operands, of the result's dtype except for `isFinite`. `log` is the natural one. */
export type MathFunctions = OptionsOf<typeof MATH>;

/** String operands. Positions and lengths count code points; `strLength` gives int32. */
export type StringFunctions = OptionsOf<typeof STRINGS>;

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
export type Reductions = OptionsOf<typeof REDUCTIONS>;

export type ReductionName = keyof Reductions;
export type RankMethod = OrderedFunctions["rank"]["method"];

/** A window of the last `size` rows; the result is null with fewer than `minSamples` values. */
export type RollingOptions = OrderedFunctions["rollingSum"];

/** Functions of a row's place in its partition. `rowIndex` counts from 0 and has no input. */
export type OrderedFunctions = OptionsOf<typeof ORDERED_FUNCTIONS>;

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
