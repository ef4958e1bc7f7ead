import { isBigintBacked, isInteger } from "@isoframe/standard/dtypes/dtype";
import type { Aggregation, ReductionName } from "@isoframe/standard/plan/expression";
import type { DanfoContext } from "../corrections.ts";
import { asDtype, computable, requireExactTotals } from "../library/numbers.ts";
import { median, quantile } from "./quantile.ts";
import { rankStrings } from "./sort.ts";
import {
  type Cell,
  type Cells,
  hasNaN,
  hasNull,
  inPlace,
  unindexed,
  withoutNulls,
} from "../library/table.ts";

type Reduce<Name extends ReductionName> = (
  cells: Cells,
  column: Aggregation<Name>,
  context: DanfoContext,
) => Cell;

function hasValues(cells: Cells): boolean {
  return cells.some((cell) => cell !== null);
}

function isPoisoned(cells: Cells, context: DanfoContext): boolean {
  return hasNaN(cells) && context.corrects("nan-propagates");
}

/** A reduction that is null for no values, and NaN if one of them is. */
function statistic<Name extends ReductionName>(reduce: Reduce<Name>): Reduce<Name> {
  return (cells, column, context) => {
    if (!hasValues(cells) && context.corrects("too-few-values")) return null;
    return isPoisoned(cells, context) ? NaN : reduce(cells, column, context);
  };
}

const extreme = statistic<"min" | "max">((cells, { fn, dtype }, context) => {
  if (dtype === "string" && context.corrects("string-extremes")) {
    const { ranks, sorted } = rankStrings(cells);
    return sorted[unindexed(ranks)[fn]()]!;
  }
  return unindexed(cells, dtype === "string" ? "string" : "float32")[fn]() ?? null;
});

/** Danfo.js divides by one less than the count, so any other correction scales its result. */
const spread: Reduce<"var" | "std"> = (cells, { fn, options: { correction } }, context) => {
  const values = withoutNulls(cells);
  const { length } = values;
  if (length <= Math.max(correction, 0) && context.corrects("too-few-values")) return null;
  if (isPoisoned(values, context)) return NaN;
  if (length === 1 && !Number.isFinite(values[0]) && context.corrects("nan-propagates")) return NaN;
  if (correction === 1) return Number(unindexed(values)[fn]());
  const variance = Number(unindexed(values).var()) * ((length - 1) / (length - correction));
  return fn === "var" ? variance : Math.sqrt(variance);
};

function trueCount(cells: Cells): number {
  return unindexed(cells, "boolean").sum();
}

const reductions: { readonly [Name in ReductionName]: Reduce<Name> } = {
  len: (cells) => cells.length,
  count(cells, _, context) {
    const isMiscounted = hasNaN(cells) && context.corrects("nan-is-a-value");
    return unindexed(
      isMiscounted ? cells.map((cell) => (Number.isNaN(cell) ? 0 : cell)) : cells,
    ).count();
  },
  nUnique: (cells, _, context) =>
    unindexed(cells).nUnique() - Number(hasNull(cells) && context.corrects("skip-nulls")),
  any: (cells) => trueCount(cells) > 0,
  all: (cells) => trueCount(cells) === unindexed(cells).count(),
  min: extreme,
  max: extreme,
  first: (cells) => unindexed(cells).iat(0) ?? null,
  last: (cells) => unindexed(cells).iat(cells.length - 1) ?? null,
  sum(cells, { dtype }, context) {
    if (isInteger(dtype)) requireExactTotals(cells, context);
    return isPoisoned(cells, context) ? NaN : unindexed(cells).sum();
  },
  // Danfo.js has no product but the cumulative one. With no 0, a rounded total stays beyond 2^53.
  prod(cells, { dtype }, context) {
    const factors = hasNull(cells) && context.corrects("skip-nulls") ? withoutNulls(cells) : cells;
    if (isInteger(dtype) && factors.includes(0)) return 0;
    return inPlace([1, ...factors], (series, options) => series.cumProd(options)).at(-1)!;
  },
  mean: statistic((cells) => unindexed(cells).mean()),
  median: statistic((cells, _, context) => median(withoutNulls(cells), context)),
  quantile: statistic((cells, { options }) => quantile(withoutNulls(cells), options.fraction)),
  var: spread,
  std: spread,
};

const OF_A_SERIES = new Set<ReductionName>([
  "count",
  "nUnique",
  "min",
  "max",
  "sum",
  "mean",
  "median",
  "var",
  "std",
]);

/** Whether a Series has a method for just this reduction. */
export function isMethodOfSeries(column: Aggregation): boolean {
  const isSpread = column.fn === "var" || column.fn === "std";
  return OF_A_SERIES.has(column.fn) && (!isSpread || column.options.correction === 1);
}

export function isReduction(column: { readonly fn: string }): column is Aggregation {
  return Object.hasOwn(reductions, column.fn);
}

/** Gives a function from the cells of each group to the result for each group. */
export function reducerOf(
  column: Aggregation,
  context: DanfoContext,
): (groups: readonly Cells[]) => Cells {
  const { fn, input, dtype } = column;
  if (input?.dtype === "unknown") context.emulate("a Series turns objects into text");
  const reduce = reductions[fn] as Reduce<ReductionName>;
  const mayBeWide = input !== null && isBigintBacked(input.dtype);
  const isTotal = fn === "sum" || fn === "prod";
  return (groups) => {
    const results = groups.map((cells) =>
      reduce(mayBeWide ? computable(cells, context) : cells, column, context),
    );
    return isTotal ? asDtype(results, dtype, context) : results;
  };
}
