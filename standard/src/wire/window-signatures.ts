/** The input and result dtypes of every function of many rows. */
import { type Dtype, isNumeric } from "../dtypes.ts";
import { isNested } from "../nested-dtypes.ts";
import type { OrderedFunctions, ReductionName, WindowFunctions } from "../plan/expression.ts";
import { totalDtype } from "../terms/reduction.ts";

/** Gives the result's dtype, or `undefined` for an input that the function does not take. */
type Rule<Options = unknown> = (input: Dtype | null, options: Options) => Dtype | undefined;

const position: Rule = (input) => (input === null ? "int64" : undefined);
const chosen: Rule = (input) => (input === null || isNested(input) ? undefined : input);
const count: Rule = (input, options) => chosen(input, options) && "int64";
const logical: Rule = (input) => (input === "bool" ? input : undefined);
const total: Rule = (input) => (input !== null && isNumeric(input) ? totalDtype(input) : undefined);
const statistic: Rule = (input, options) => total(input, options) && "float64";

export const REDUCTIONS: Readonly<Record<ReductionName, Rule>> = {
  len: position,
  count,
  nUnique: count,
  any: logical,
  all: logical,
  min: chosen,
  max: chosen,
  first: chosen,
  last: chosen,
  sum: total,
  prod: total,
  mean: statistic,
  median: statistic,
  var: statistic,
  std: statistic,
  quantile: statistic,
};

export const ORDERED_FUNCTIONS: {
  readonly [Fn in keyof OrderedFunctions]: Rule<WindowFunctions[Fn]>;
} = {
  rowIndex: position,
  cumulativeSum: total,
  cumulativeProd: total,
  cumulativeMin: chosen,
  cumulativeMax: chosen,
  forwardFill: chosen,
  backwardFill: chosen,
  shift: chosen,
  rank: (input, options) =>
    chosen(input, options) && (options.method === "average" ? "float64" : "int64"),
  rollingSum: total,
  rollingMean: statistic,
};
