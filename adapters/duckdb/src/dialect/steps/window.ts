/** Functions of a row's place in its partition. */
import { sortTerm } from "@isoframe/sql/order";
import { constant, infix, sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import type { OrderedFunctions } from "@isoframe/standard/plan/expression";
import type { WindowSite, WindowTable } from "../sites.ts";
import { double } from "../syntax.ts";
import { max, mean, min, prod, sum } from "./reductions.ts";

const UP_TO_HERE = "ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW";
const FROM_HERE = "ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING";
/** No table in memory has more rows, and DuckDB can add this to a position. */
const MAX_DISTANCE = 2 ** 40;

type Reduction = (site: WindowSite) => Sql;

function inFrame(site: WindowSite, frame: string, mayBeEmpty: boolean): WindowSite {
  return { ...site, mayBeEmpty, reduce: (call) => site.over!(call, site.order, frame) };
}

function nullWhereInputIs(operand: Sql, { corrects, facts, input }: WindowSite): Sql {
  return facts.null && corrects("window-null-input")
    ? sql`CASE WHEN ${input} IS NOT NULL THEN ${operand} END`
    : operand;
}

function cumulative(reduction: Reduction): Reduction {
  return (site) => nullWhereInputIs(reduction(inFrame(site, UP_TO_HERE, false)), site);
}

function rolling(reduction: Reduction): (site: WindowSite<"rollingSum" | "rollingMean">) => Sql {
  return (given) => {
    const { size, minSamples } = given.column.options;
    const frame = `ROWS BETWEEN ${Math.min(size - 1, MAX_DISTANCE)} PRECEDING AND CURRENT ROW`;
    const site = inFrame(given, frame, minSamples === 0);
    if (minSamples <= 1) return reduction(site);
    site.composes();
    const count = site.reduce(sql`count(${site.input})`);
    return sql`CASE WHEN ${count} >= ${minSamples} THEN ${reduction(site)} END`;
  };
}

function rank(site: WindowSite<"rank">): Sql {
  const { column, corrects, facts, input, order } = site;
  const { method, descending } = column.options;
  const byCopy = facts.negativeZero && corrects("sort-keeps-negative-zero");
  const byValue = sortTerm(input, { descending, nullsFirst: false, byCopy });
  const lowest = site.over!(sql`rank()`, [byValue]);
  const highest = site.over!(sql`count(*)`, [byValue]);
  if (method === "max" || method === "average") site.composes();
  const ranks = {
    min: lowest,
    max: highest,
    average: infix(infix(lowest, "+", highest), "/", double(2)),
    dense: site.over!(sql`dense_rank()`, [byValue]),
    ordinal: site.over!(sql`row_number()`, [byValue, ...order]),
  };
  return nullWhereInputIs(ranks[method], site);
}

export const orderedFunctions: WindowTable<keyof OrderedFunctions> = {
  rowIndex: ({ order, over }) => infix(over!(sql`row_number()`, order), "-", constant(1)),
  cumulativeSum: cumulative(sum),
  cumulativeProd: cumulative(prod),
  cumulativeMin: cumulative(min),
  cumulativeMax: cumulative(max),
  forwardFill: ({ input, order, over }) =>
    over!(sql`last_value(${input} IGNORE NULLS)`, order, UP_TO_HERE),
  backwardFill: ({ input, order, over }) =>
    over!(sql`first_value(${input} IGNORE NULLS)`, order, FROM_HERE),
  shift({ column, input, order, over }) {
    const { offset } = column.options;
    const distance = Math.min(Math.abs(offset), MAX_DISTANCE);
    return over!(sql`${offset < 0 ? "lead" : "lag"}(${input}, ${distance})`, order);
  },
  rank,
  rollingSum: rolling(sum),
  rollingMean: rolling(mean),
};
