/** Functions of a row's place in its partition. */
import type { OrderedFunctions } from "@isoframe/standard/plan/expression";
import type { WindowSite, WindowTable } from "../dialect.ts";
import { orderTerm } from "../order.ts";
import { max, mean, min, prod, sum } from "./reductions.ts";

const UP_TO_HERE = "ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW";
const FROM_HERE = "ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING";
/** No table in memory has more rows, and DuckDB can add this to a position. */
const MAX_DISTANCE = 2 ** 40;

type Reduction = (site: WindowSite) => string;

function inFrame(site: WindowSite, frame: string, mayBeEmpty: boolean): WindowSite {
  return { ...site, mayBeEmpty, reduce: (call) => `${call} ${site.over!(site.order, frame)}` };
}

function nullWhereInputIs(sql: string, { corrects, facts, input }: WindowSite): string {
  return facts.null && corrects("window-null-input")
    ? `CASE WHEN ${input} IS NOT NULL THEN ${sql} END`
    : sql;
}

function cumulative(reduction: Reduction): Reduction {
  return (site) => nullWhereInputIs(reduction(inFrame(site, UP_TO_HERE, false)), site);
}

function rolling(reduction: Reduction): (site: WindowSite<"rollingSum" | "rollingMean">) => string {
  return (given) => {
    const { size, minSamples } = given.column.options;
    const frame = `ROWS BETWEEN ${Math.min(size - 1, MAX_DISTANCE)} PRECEDING AND CURRENT ROW`;
    const site = inFrame(given, frame, minSamples === 0);
    if (minSamples <= 1) return reduction(site);
    site.composes();
    const count = site.reduce(`count(${site.input})`);
    return `CASE WHEN ${count} >= ${minSamples} THEN ${reduction(site)} END`;
  };
}

function rank(site: WindowSite<"rank">): string {
  const { column, corrects, facts, input, order } = site;
  const { method, descending } = column.options;
  const byCopy = facts.negativeZero && corrects("sort-keeps-negative-zero");
  const byValue = orderTerm({ id: input, descending, nullsFirst: false, byCopy });
  const over = site.over!([byValue]);
  if (method === "max" || method === "average") site.composes();
  const ranks = {
    min: `rank() ${over}`,
    max: `count(*) ${over}`,
    average: `(rank() ${over} + count(*) ${over}) / 2e0`,
    dense: `dense_rank() ${over}`,
    ordinal: `row_number() ${site.over!([byValue, ...order])}`,
  };
  return nullWhereInputIs(ranks[method], site);
}

export const orderedFunctions: WindowTable<keyof OrderedFunctions> = {
  rowIndex: ({ order, over }) => `row_number() ${over!(order)} - 1`,
  cumulativeSum: cumulative(sum),
  cumulativeProd: cumulative(prod),
  cumulativeMin: cumulative(min),
  cumulativeMax: cumulative(max),
  forwardFill: ({ input, order, over }) =>
    `last_value(${input} IGNORE NULLS) ${over!(order, UP_TO_HERE)}`,
  backwardFill: ({ input, order, over }) =>
    `first_value(${input} IGNORE NULLS) ${over!(order, FROM_HERE)}`,
  shift({ column, input, order, over }) {
    const { offset } = column.options;
    const distance = Math.min(Math.abs(offset), MAX_DISTANCE);
    return `${offset < 0 ? "lead" : "lag"}(${input}, ${distance}) ${over!(order)}`;
  },
  rank,
  rollingSum: rolling(sum),
  rollingMean: rolling(mean),
};
