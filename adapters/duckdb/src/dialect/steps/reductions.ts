/** Functions of a whole group. Each serves in a GROUP BY, and over a partition or a frame. */
import { prefix, sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import { isFloat, isInteger } from "@isoframe/standard/dtypes/dtype";
import type { ReductionName } from "@isoframe/standard/plan/expression";
import { MAX_FACTORS, productOf } from "../functions/arithmetic.ts";
import type { WindowSite, WindowTable } from "../sites.ts";
import { cast, double, NAN, rangeClue, roundedToFloat32 } from "../syntax.ts";

const WHOLE_PARTITION = "ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING";
/** Picks the upper of two middle values, and the same as a half does where there is one. */
const JUST_PAST_HALF = 0.5 + 2 ** -40;

function orIdentity(operand: Sql, identity: string, { corrects, mayBeEmpty }: WindowSite): Sql {
  return mayBeEmpty && corrects("empty-reduction")
    ? sql`coalesce(${operand}, ${identity})`
    : operand;
}

/** DuckDB adds and multiplies floats of either width as doubles. */
function floatTotal(operand: Sql, { column, corrects }: WindowSite): Sql {
  if (column.dtype === "float64") return operand;
  return corrects("float32-overflow") ? roundedToFloat32(operand) : cast(operand, column.dtype);
}

export function sum(site: WindowSite): Sql {
  const { column, corrects, input, mayFail, reduce } = site;
  const total = orIdentity(reduce(sql`sum(${input})`), "0", site);
  if (isFloat(column.dtype)) return floatTotal(total, site);
  mayFail(rangeClue(column.dtype));
  return corrects("integer-sum-type") ? cast(total, column.dtype) : total;
}

export function prod(site: WindowSite): Sql {
  const { column, corrects, input, mayFail, reduce } = site;
  const rounded = (): Sql => orIdentity(reduce(sql`product(${input})`), "1", site);
  if (isFloat(column.dtype)) return floatTotal(rounded(), site);
  mayFail("multiplication of UINT64");
  mayFail(rangeClue(column.dtype));
  if (!corrects("exact-integer-product")) return cast(rounded(), column.dtype);
  site.composes();
  // The largest magnitudes decide the product: any others are 1, or it has overflowed already.
  const magnitudes = reduce(
    sql`max(CAST(abs(CAST(${input} AS HUGEINT)) AS UBIGINT), ${MAX_FACTORS})`,
  );
  const sign = sql`CAST(${reduce(sql`product(sign(${input}))`)} AS HUGEINT)`;
  const product = sql`CASE WHEN ${sign} = 0 THEN 0 ELSE ${sign} * ${productOf(magnitudes)} END`;
  return cast(orIdentity(product, "1", site), column.dtype);
}

/** NaN is DuckDB's greatest number whatever its sign, so it wins this form. */
export function min({ composes, corrects, facts, input, reduce }: WindowSite): Sql {
  if (!facts.nan || !corrects("nan-reduction")) return reduce(sql`min(${input})`);
  composes();
  return prefix("-", reduce(sql`max(- ${input})`));
}

export const max = ({ input, reduce }: WindowSite): Sql => reduce(sql`max(${input})`);
export const mean = ({ input, reduce }: WindowSite): Sql => reduce(sql`avg(${input})`);

/** DuckDB weighs the two neighbours and adds them, which can miss their value where they are equal. */
function interpolated(fraction: number, site: WindowSite): Sql {
  const { column, corrects, input, reduce } = site;
  const isDouble = column.input!.dtype === "float64";
  const values = isDouble ? input : cast(input, "float64");
  const weighed = reduce(
    column.fn === "median"
      ? sql`median(${values})`
      : sql`quantile_cont(${values}, ${double(fraction)})`,
  );
  // Halving is exact, but for the very smallest doubles.
  const isExact = fraction === 0 || fraction === 1 || (fraction === 0.5 && !isDouble);
  if (isExact || !corrects("exact-quantile")) return weighed;
  if (fraction === 0.5) {
    site.composes();
    const middle = reduce(
      sql`quantile_disc(${values}, [${double(0.5)}, ${double(JUST_PAST_HALF)}])`,
    );
    const [low, high] = [sql`(${middle})[1]`, sql`(${middle})[2]`];
    return sql`CASE WHEN ${low} = ${high} THEN ${low} ELSE ${low} / 2 + ${high} / 2 END`;
  }
  const neighbour = reduce(sql`quantile_disc(${values}, ${double(fraction)})`);
  const rounding = sql`abs(${neighbour}) * ${double(Number.EPSILON)} + ${double(Number.MIN_VALUE)}`;
  const isMiss = sql`isfinite(${neighbour}) AND abs(${weighed} - ${neighbour}) <= ${rounding}`;
  return sql`CASE WHEN ${isMiss} THEN ${neighbour} ELSE ${weighed} END`;
}

function quantile(fraction: number, site: WindowSite): Sql {
  const { corrects, facts, input, reduce } = site;
  const value = interpolated(fraction, site);
  if (!facts.nan || !corrects("nan-reduction")) return value;
  return sql`CASE WHEN ${reduce(sql`bool_or(isnan(${input}))`)} THEN ${NAN} ELSE ${value} END`;
}

function spread({ column, composes, corrects, input, reduce }: WindowSite<"var" | "std">): Sql {
  const { correction } = column.options;
  const kind = correction === 1 ? "samp" : "pop";
  const hasFunction = correction === 0 || correction === 1;
  const isGuarded = !isInteger(column.input!.dtype) && corrects("non-finite-variance");
  if (hasFunction && !isGuarded)
    return reduce(sql`${column.fn === "std" ? "stddev" : "var"}_${kind}(${input})`);
  composes();
  // A column's covariance with itself is the same recurrence, without the check of its result.
  let variance = isGuarded
    ? sql`abs(${reduce(sql`covar_${kind}(${input}, ${input})`)})`
    : reduce(sql`var_${kind}(${input})`);
  if (!hasFunction) {
    const count = reduce(sql`count(${input})`);
    const freedom = sql`${count} - ${double(correction)}`;
    variance = sql`CASE WHEN ${freedom} > 0 THEN ${variance} * (${count} / (${freedom})) END`;
  }
  return column.fn === "std" ? sql`sqrt(${variance})` : variance;
}

function end(name: "first" | "last"): (site: WindowSite) => Sql {
  return ({ input, order, over }) => {
    if (over !== undefined) return over(sql`${name}_value(${input})`, order, WHOLE_PARTITION);
    return order.length === 0 ? sql`${name}(${input})` : sql`${name}(${input} ORDER BY ${order})`;
  };
}

export const reductions: WindowTable<ReductionName> = {
  len: ({ reduce }) => reduce(sql`count(*)`),
  count: ({ input, reduce }) => reduce(sql`count(${input})`),
  nUnique: ({ input, reduce }) => reduce(sql`count(DISTINCT ${input})`),
  any: (site) => orIdentity(site.reduce(sql`bool_or(${site.input})`), "FALSE", site),
  all: (site) => orIdentity(site.reduce(sql`bool_and(${site.input})`), "TRUE", site),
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
