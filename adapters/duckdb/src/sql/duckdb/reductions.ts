/** Functions of a whole group. Each serves in a GROUP BY, and over a partition or a frame. */
import { isFloat, isInteger } from "@isoframe/standard/dtypes";
import type { ReductionName } from "@isoframe/standard/plan/expression";
import type { WindowSite, WindowTable } from "../dialect.ts";
import { MAX_FACTORS, productOf } from "./arithmetic.ts";
import { cast, double, NAN, rangeClue, roundedToFloat32 } from "./syntax.ts";

const WHOLE_PARTITION = "ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING";
/** Picks the upper of two middle values, and the same as a half does where there is one. */
const JUST_PAST_HALF = 0.5 + 2 ** -40;

function orIdentity(sql: string, identity: string, { corrects, mayBeEmpty }: WindowSite): string {
  return mayBeEmpty && corrects("empty-reduction") ? `coalesce(${sql}, ${identity})` : sql;
}

/** DuckDB adds and multiplies floats of either width as doubles. */
function floatTotal(sql: string, { column, corrects }: WindowSite): string {
  if (column.dtype === "float64") return sql;
  return corrects("float32-overflow") ? roundedToFloat32(sql) : cast(sql, column.dtype);
}

export function sum(site: WindowSite): string {
  const { column, corrects, input, mayFail, reduce } = site;
  const total = orIdentity(reduce(`sum(${input})`), "0", site);
  if (isFloat(column.dtype)) return floatTotal(total, site);
  mayFail(rangeClue(column.dtype));
  return corrects("integer-sum-type") ? cast(total, column.dtype) : total;
}

export function prod(site: WindowSite): string {
  const { column, corrects, input, mayFail, reduce } = site;
  const rounded = (): string => orIdentity(reduce(`product(${input})`), "1", site);
  if (isFloat(column.dtype)) return floatTotal(rounded(), site);
  mayFail("multiplication of UINT64");
  mayFail(rangeClue(column.dtype));
  if (!corrects("exact-integer-product")) return cast(rounded(), column.dtype);
  site.composes();
  // The largest magnitudes decide the product: any others are 1, or it has overflowed already.
  const magnitudes = reduce(`max(CAST(abs(CAST(${input} AS HUGEINT)) AS UBIGINT), ${MAX_FACTORS})`);
  const sign = `CAST(${reduce(`product(sign(${input}))`)} AS HUGEINT)`;
  const product = `CASE WHEN ${sign} = 0 THEN 0 ELSE ${sign} * ${productOf(magnitudes)} END`;
  return cast(orIdentity(product, "1", site), column.dtype);
}

/** NaN is DuckDB's greatest number whatever its sign, so it wins this form. */
export function min({ composes, corrects, facts, input, reduce }: WindowSite): string {
  if (!facts.nan || !corrects("nan-reduction")) return reduce(`min(${input})`);
  composes();
  return `(- ${reduce(`max(- ${input})`)})`;
}

export const max = ({ input, reduce }: WindowSite): string => reduce(`max(${input})`);
export const mean = ({ input, reduce }: WindowSite): string => reduce(`avg(${input})`);

/** DuckDB weighs the two neighbours and adds them, which can miss their value where they are equal. */
function interpolated(fraction: number, site: WindowSite): string {
  const { column, corrects, input, reduce } = site;
  const isDouble = column.input!.dtype === "float64";
  const values = isDouble ? input : cast(input, "float64");
  const weighed = reduce(
    column.fn === "median" ? `median(${values})` : `quantile_cont(${values}, ${double(fraction)})`,
  );
  // Halving is exact, but for the very smallest doubles.
  const isExact = fraction === 0 || fraction === 1 || (fraction === 0.5 && !isDouble);
  if (isExact || !corrects("exact-quantile")) return weighed;
  if (fraction === 0.5) {
    site.composes();
    const middle = reduce(`quantile_disc(${values}, [${double(0.5)}, ${double(JUST_PAST_HALF)}])`);
    const [low, high] = [`(${middle})[1]`, `(${middle})[2]`];
    return `CASE WHEN ${low} = ${high} THEN ${low} ELSE ${low} / 2 + ${high} / 2 END`;
  }
  const neighbour = reduce(`quantile_disc(${values}, ${double(fraction)})`);
  const rounding = `abs(${neighbour}) * ${double(Number.EPSILON)} + ${double(Number.MIN_VALUE)}`;
  const isMiss = `isfinite(${neighbour}) AND abs(${weighed} - ${neighbour}) <= ${rounding}`;
  return `CASE WHEN ${isMiss} THEN ${neighbour} ELSE ${weighed} END`;
}

function quantile(fraction: number, site: WindowSite): string {
  const { corrects, facts, input, reduce } = site;
  const value = interpolated(fraction, site);
  if (!facts.nan || !corrects("nan-reduction")) return value;
  return `CASE WHEN ${reduce(`bool_or(isnan(${input}))`)} THEN ${NAN} ELSE ${value} END`;
}

function spread({ column, composes, corrects, input, reduce }: WindowSite<"var" | "std">): string {
  const { correction } = column.options;
  const kind = correction === 1 ? "samp" : "pop";
  const hasFunction = correction === 0 || correction === 1;
  const isGuarded = !isInteger(column.input!.dtype) && corrects("non-finite-variance");
  if (hasFunction && !isGuarded)
    return reduce(`${column.fn === "std" ? "stddev" : "var"}_${kind}(${input})`);
  composes();
  // A column's covariance with itself is the same recurrence, without the check of its result.
  let variance = isGuarded
    ? `abs(${reduce(`covar_${kind}(${input}, ${input})`)})`
    : reduce(`var_${kind}(${input})`);
  if (!hasFunction) {
    const count = reduce(`count(${input})`);
    const freedom = `${count} - ${double(correction)}`;
    variance = `CASE WHEN ${freedom} > 0 THEN ${variance} * (${count} / (${freedom})) END`;
  }
  return column.fn === "std" ? `sqrt(${variance})` : variance;
}

function end(name: "first" | "last"): (site: WindowSite) => string {
  return ({ input, order, over }) => {
    if (over !== undefined) return `${name}_value(${input}) ${over(order, WHOLE_PARTITION)}`;
    return `${name}(${input}${order.length === 0 ? "" : ` ORDER BY ${order.join(", ")}`})`;
  };
}

export const reductions: WindowTable<ReductionName> = {
  len: ({ reduce }) => reduce("count(*)"),
  count: ({ input, reduce }) => reduce(`count(${input})`),
  nUnique: ({ input, reduce }) => reduce(`count(DISTINCT ${input})`),
  any: (site) => orIdentity(site.reduce(`bool_or(${site.input})`), "FALSE", site),
  all: (site) => orIdentity(site.reduce(`bool_and(${site.input})`), "TRUE", site),
  min,
  max,
  first: end("first"),
  last: end("last"),
  sum,
  prod,
  mean,
  median: (site) => quantile(0.5, site),
  quantile: (site) => quantile(site.column.options.fraction, site),
  var: spread,
  std: spread,
};
