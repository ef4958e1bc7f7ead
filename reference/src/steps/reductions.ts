/** Each reduction gives one row for each group. A whole column is a single group. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { Aggregation, ReductionName } from "@isoframe/standard/plan/expression";
import { gather } from "../column/gather.ts";
import { fromNumbers } from "../column/lanes.ts";
import { positionsOrNull } from "../column/positions.ts";
import { countRows, endRows, type Groups } from "../keys/groups.ts";
import { products } from "../reducers/products.ts";
import {
  all,
  any,
  countDistinct,
  max,
  mean,
  min,
  quantile,
  sum,
  variance,
} from "../reducers/summaries.ts";

/** `len` has no input, and does not look at `column`. */
type Reduction<Name extends ReductionName> = (
  column: ColumnData,
  groups: Groups,
  aggregation: Aggregation<Name>,
) => ColumnData;

const REDUCTIONS: { readonly [Name in ReductionName]: Reduction<Name> } = {
  len: (_, groups) => fromNumbers("int64", countRows(groups)),
  count: (column, groups) => fromNumbers("int64", countRows(groups, column.validity)),
  nUnique: countDistinct,
  any,
  all,
  min,
  max,
  first: (column, groups) => gather(column, positionsOrNull(endRows(groups, 1))),
  last: (column, groups) => gather(column, positionsOrNull(endRows(groups, -1))),
  sum,
  prod: (column, groups, { dtype }) => products(column, groups, dtype).totals,
  mean,
  median: (column, groups) => quantile(column, groups, 0.5),
  quantile: (column, groups, { options }) => quantile(column, groups, options.fraction),
  var: variance,
  std: variance,
};

export function isReduction(column: { readonly fn: string }): column is Aggregation {
  return column.fn in REDUCTIONS;
}

export function reduce<Name extends ReductionName>(
  aggregation: Aggregation<Name>,
  column: ColumnData,
  groups: Groups,
): ColumnData {
  return REDUCTIONS[aggregation.fn](column, groups, aggregation);
}
