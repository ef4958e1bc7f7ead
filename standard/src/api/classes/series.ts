import type { Dtype, DurationDtype, NumericDtype } from "../../dtypes/dtype.ts";
import { DTypeError, show, ValueError } from "../../basics/errors.ts";
import { RANK_METHODS } from "../../plan/definitions/windows.ts";
import type { RankMethod, RollingOptions } from "../../plan/expression.ts";
import { isLoose, typedLiteral } from "../../terms/call.ts";
import {
  explodeTerm,
  filterTerm,
  sliceTerm,
  sortedIndices,
  sortTerm,
  takeTerm,
  uniqueIndices,
} from "../../terms/positional.ts";
import { reduction, type UserReduction } from "../../terms/reduction.ts";
import type { TermOperation } from "../../terms/term.ts";
import { diff, ordered } from "../../terms/window.ts";
import { checkBoolean, checkChoice, checkInteger, checkOptions } from "../../basics/arguments.ts";
import { isArrayOfValues, positionsBuilder } from "../recipes/inputs.ts";
import { type Kind, operandState } from "../recipes/internal.ts";
import { Operand } from "./operand.ts";
import {
  readSpreadOptions,
  type ReductionOptions,
  skipsNulls,
  sliceBounds,
  sortDirections,
  type SortOptions,
  type SpreadOptions,
} from "../options/method-options.ts";
import type {
  ArithmeticDtype,
  Average,
  Combined,
  Fitting,
  Having,
  Input,
  Of,
  Spread,
  Total,
  Typed,
} from "./types.ts";
import type { ElementOf } from "./nested-types.ts";
import { checkClass } from "../../basics/signature.ts";

/** What each method takes. A test fails for one that is left out. */
const SIGNATURES = [
  "any(options?)",
  "all(options?)",
  "min(options?)",
  "max(options?)",
  "sum(options?)",
  "prod(options?)",
  "mean(options?)",
  "median(options?)",
  "nUnique(options?)",
  "std(options?)",
  "var(options?)",
  "len()",
  "count()",
  "nullCount()",
  "first()",
  "last()",
  "quantile(fraction, options?)",
  "cumulativeSum()",
  "cumulativeProd()",
  "cumulativeMin()",
  "cumulativeMax()",
  "forwardFill()",
  "backwardFill()",
  "shift(offset?)",
  "diff(offset?)",
  "rank(options?)",
  "rollingSum(size, options?)",
  "rollingMean(size, options?)",
  "sort(options?)",
  "sortedIndices(options?)",
  "uniqueIndices(options?)",
  "filter(mask)",
  "take(indices)",
  "sliceRows(start?, stop?, step?)",
  "explode()",
  "getValue(index)",
];

type Numeric<D extends Dtype> = Having<D, NumericDtype, "numbers">;
type Summable<D extends Dtype> = Having<D, NumericDtype | DurationDtype, "numbers or durations">;
type Measurable<D extends Dtype> = Having<D, ArithmeticDtype, "numbers or times">;
type Logical<D extends Dtype> = Having<D, "bool", "bools">;

/** A single value: a `Scalar` of a `Column`, or else still an `Expr`. */
type Single<K extends Kind, D extends Dtype, N extends string> = Of<
  K extends "column" ? "scalar" : "expr",
  D,
  N
>;

/** Positions of rows, from 0. A null gives a null. */
export type Positions = ArrayLike<number | bigint | null> | Typed;

function rollingOptions(
  method: string,
  size: number,
  options: { readonly minSamples?: number } | undefined,
): RollingOptions {
  const rows = checkInteger(`the size of ${method}`, size, 1);
  const { minSamples = rows } = checkOptions(method, options, ["minSamples"]);
  return { size: rows, minSamples: checkInteger(`minSamples of ${method}`, minSamples, 1, rows) };
}

/** The operations on many rows that `Expr` and `Column` share. None of them computes. */
export abstract class Series<K extends Kind, D extends Dtype, N extends string> extends Operand<
  K,
  D,
  N
> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(Series, SIGNATURES);

  /** @internal Applies an operation that gives one value. */
  protected abstract single(operation: TermOperation, ...others: unknown[]): never;

  /** @internal Applies an operation that gives rows, and so needs a frame even for a literal. */
  protected abstract rows(operation: TermOperation, ...others: unknown[]): never;

  /** Whether any value is true. False when there are none. */
  any(this: Logical<D>, options?: ReductionOptions): Single<K, "bool", N>;
  any(options?: ReductionOptions): unknown {
    return this.reduce("any", skipsNulls("any", options));
  }

  /** Whether every value is true. True when there are none. */
  all(this: Logical<D>, options?: ReductionOptions): Single<K, "bool", N>;
  all(options?: ReductionOptions): unknown {
    return this.reduce("all", skipsNulls("all", options));
  }

  /** The least value, or NaN if there is one. */
  min(options?: ReductionOptions): Single<K, D, N> {
    return this.reduce("min", skipsNulls("min", options));
  }

  /** The greatest value, or NaN if there is one. */
  max(options?: ReductionOptions): Single<K, D, N> {
    return this.reduce("max", skipsNulls("max", options));
  }

  /** The sum, in 64 bits for integers. 0 when there are no values. */
  sum(this: Summable<D>, options?: ReductionOptions): Single<K, Total<D>, N>;
  sum(options?: ReductionOptions): unknown {
    return this.reduce("sum", skipsNulls("sum", options));
  }

  /** The product, in 64 bits for integers. 1 when there are no values. */
  prod(this: Numeric<D>, options?: ReductionOptions): Single<K, Total<D>, N>;
  prod(options?: ReductionOptions): unknown {
    return this.reduce("prod", skipsNulls("prod", options));
  }

  /** The mean, or null when there are no values. */
  mean(this: Measurable<D>, options?: ReductionOptions): Single<K, Average<D>, N>;
  mean(options?: ReductionOptions): unknown {
    return this.reduce("mean", skipsNulls("mean", options));
  }

  /** The middle value, or the mean of the middle two. */
  median(this: Measurable<D>, options?: ReductionOptions): Single<K, Average<D>, N>;
  median(options?: ReductionOptions): unknown {
    return this.reduce("median", skipsNulls("median", options));
  }

  /** The number of distinct values. All NaNs are one. */
  nUnique(options?: ReductionOptions): Single<K, "int64", N> {
    return this.reduce("nUnique", skipsNulls("nUnique", options));
  }

  /** The standard deviation, of a sample unless `correction` says otherwise. */
  std(this: Measurable<D>, options?: SpreadOptions): Single<K, Spread<D>, N>;
  std(options?: SpreadOptions): unknown {
    return this.spread("std", options);
  }

  /** The variance, of a sample unless `correction` says otherwise. */
  var(this: Numeric<D>, options?: SpreadOptions): Single<K, "float64", N>;
  var(options?: SpreadOptions): unknown {
    return this.spread("var", options);
  }

  /** The number of rows, nulls included. */
  len(): Single<K, "int64", N> {
    return this.reduce("len");
  }

  /** The number of values that are not null. */
  count(): Single<K, "int64", N> {
    return this.reduce("count");
  }

  /** The number of nulls. */
  nullCount(): Single<K, "int64", N> {
    return this.reduce("nullCount");
  }

  /** The value in the first row, even if it is null. */
  first(): Single<K, D, N> {
    return this.reduce("first");
  }

  /** The value in the last row, even if it is null. */
  last(): Single<K, D, N> {
    return this.reduce("last");
  }

  /** The value below which `fraction` of the values lie, interpolated linearly. */
  quantile(
    this: Measurable<D>,
    fraction: number,
    options?: ReductionOptions,
  ): Single<K, Average<D>, N>;
  quantile(fraction: number, options?: ReductionOptions): unknown {
    if (!(typeof fraction === "number" && fraction >= 0 && fraction <= 1)) {
      throw new ValueError(`quantile needs a fraction from 0 to 1, not ${show(fraction)}.`);
    }
    return this.reduce("quantile", skipsNulls("quantile", options), { fraction });
  }

  /** The running sum. A null stays null, and the sum carries on after it. */
  cumulativeSum(this: Summable<D>): Of<K, Total<D>, N>;
  cumulativeSum(): unknown {
    return this.rows(([term], scope) => ordered("cumulativeSum", term, scope, {}));
  }

  /** The running product. */
  cumulativeProd(this: Numeric<D>): Of<K, Total<D>, N>;
  cumulativeProd(): unknown {
    return this.rows(([term], scope) => ordered("cumulativeProd", term, scope, {}));
  }

  /** The least value so far. */
  cumulativeMin(): Of<K, D, N> {
    return this.rows(([term], scope) => ordered("cumulativeMin", term, scope, {}));
  }

  /** The greatest value so far. */
  cumulativeMax(): Of<K, D, N> {
    return this.rows(([term], scope) => ordered("cumulativeMax", term, scope, {}));
  }

  /** Replaces each null with the last value before it. */
  forwardFill(): Of<K, D, N> {
    return this.rows(([term], scope) => ordered("forwardFill", term, scope, {}));
  }

  /** Replaces each null with the next value after it. */
  backwardFill(): Of<K, D, N> {
    return this.rows(([term], scope) => ordered("backwardFill", term, scope, {}));
  }

  /** Moves the values `offset` rows later, or earlier if it is negative, and fills with null. */
  shift(offset = 1): Of<K, D, N> {
    const options = { offset: checkInteger("the offset of shift", offset) };
    return this.rows(([term], scope) => ordered("shift", term, scope, options));
  }

  /** Each value less the one `offset` rows before it. */
  diff(
    this: Measurable<D>,
    offset?: number,
  ): Of<K, Dtype extends D ? Dtype : D extends NumericDtype ? NumericDtype : DurationDtype, N>;
  diff(offset = 1): unknown {
    const rows = checkInteger("the offset of diff", offset);
    return this.rows(([term], scope) => diff(term, scope, rows));
  }

  /** Each value's place among the others, from 1. Ties share the average place by default. */
  rank(options?: {
    readonly method?: RankMethod;
    readonly descending?: boolean;
  }): Of<K, "float64" | "int64", N> {
    const { method = "average", descending = false } = checkOptions("rank", options, [
      "method",
      "descending",
    ]);
    checkChoice("the method of rank", method, RANK_METHODS);
    checkBoolean("descending of rank", descending);
    return this.rows(([term], scope) => ordered("rank", term, scope, { method, descending }));
  }

  /** The sum of the last `size` rows, or null where they hold fewer than `minSamples` values. */
  rollingSum(
    this: Summable<D>,
    size: number,
    options?: { readonly minSamples?: number },
  ): Of<K, Total<D>, N>;
  rollingSum(size: number, options?: { readonly minSamples?: number }): unknown {
    const window = rollingOptions("rollingSum", size, options);
    return this.rows(([term], scope) => ordered("rollingSum", term, scope, window));
  }

  /** The mean of the last `size` rows, or null where they hold fewer than `minSamples` values. */
  rollingMean(
    this: Numeric<D>,
    size: number,
    options?: { readonly minSamples?: number },
  ): Of<K, "float64", N>;
  rollingMean(size: number, options?: { readonly minSamples?: number }): unknown {
    const window = rollingOptions("rollingMean", size, options);
    return this.rows(([term], scope) => ordered("rollingMean", term, scope, window));
  }

  /** The values in order. The result is as long as before, so it can stand beside other columns. */
  sort(options?: SortOptions): Of<K, D, N> {
    const [direction] = sortDirections("sort", 1, options);
    return this.rows(([term], scope) => sortTerm(term, scope, direction!));
  }

  /** The positions that would sort the values. Level 1. */
  sortedIndices(options?: SortOptions): Of<K, "int64", N> {
    const [direction] = sortDirections("sortedIndices", 1, options);
    return this.rows(([term], scope) => sortedIndices([{ term, ...direction! }], scope));
  }

  /** The position of one row for each distinct value, in no defined order. Level 1. */
  uniqueIndices(options?: ReductionOptions): Of<K, "int64", N> {
    const skipNulls = skipsNulls("uniqueIndices", options);
    return this.rows((terms, scope) => uniqueIndices(terms, scope, skipNulls));
  }

  /** The values where the mask is true. */
  filter<I extends Input>(mask: Fitting<I, "bool">): Combined<K, N, I, D> {
    return this.rows(([term, condition], scope) => filterTerm(term, condition!, scope), mask);
  }

  /** The values at these positions. One that is out of range is a `ValueError`. Level 1. */
  take(indices: Positions): Of<K, D, N> {
    if (!isArrayOfValues(indices))
      return this.rows(([term, positions], scope) => takeTerm(term, positions!, scope), indices);
    const positions = positionsBuilder(indices);
    return this.rows(([term], scope) => takeTerm(term, positions(scope), scope));
  }

  /** The rows from `start` up to `stop`, every `step`, as in a Python slice. */
  sliceRows(start?: number | null, stop?: number | null, step?: number | null): Of<K, D, N> {
    const bounds = sliceBounds(start, stop, step);
    return this.rows(([term], scope) => sliceTerm(term, scope, bounds));
  }

  /** The elements of every list, in turn. An empty or null list gives none. */
  explode(): Of<K, ElementOf<D>, N> {
    return this.rows(([term], scope) => explodeTerm(term, scope));
  }

  /** The value at one position. Level 1. */
  getValue(index: number | bigint | null | Typed<"scalar" | "literal">): Single<K, D, N> {
    if (index !== null && operandState(index) === undefined)
      checkInteger("the position for getValue", index, 0);
    return this.single(([term, given], scope) => {
      if (given!.rows !== null)
        throw new ValueError(
          "getValue needs a single position.",
          "Use take() for a column of them.",
        );
      return takeTerm(term, isLoose(given!) ? typedLiteral(given.value, "int64") : given!, scope);
    }, index);
  }

  /** Refuses a loop over the values, which would have to compute them. */
  [Symbol.iterator](): never {
    throw new DTypeError(
      "a column is not iterable, because its values may not have been computed.",
      operandState(this)!.kind === "column"
        ? "Use an expression, or loop over (await column.collect()).toValues()."
        : "An Expr has no values until it is given a frame: loop over (await frame.select(expression).collect()).toRows().",
    );
  }

  /** @internal */
  private reduce(fn: UserReduction, skipNulls = true, options: object = {}): never {
    return this.single(([term], scope) => reduction(fn, term, scope, skipNulls, options));
  }

  /** @internal */
  private spread(fn: "std" | "var", options: SpreadOptions | undefined): never {
    const { skipNulls, correction } = readSpreadOptions(fn, options);
    return this.reduce(fn, skipNulls, { correction });
  }
}
