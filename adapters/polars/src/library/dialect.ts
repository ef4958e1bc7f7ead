/** All that the adapter says differently to different versions of nodejs-polars. */
import type { Json } from "./json.ts";

export interface Dialect {
  implode(input: Json): Json;
  quantile(input: Json, fraction: Json, method: string): Json;
  /** What follows the keys among the arguments of the binding's `sortByExprs`. */
  sortOptions(descending: boolean, nullsLast: boolean, isStable: boolean): unknown[];
  /** Whether the planner works out a quotient of two constants with no regard for a zero. */
  readonly foldsZeroDivisor: boolean;
}

const UNTIL_0_24: Dialect = {
  implode: (input) => ({ Agg: { Implode: input } }),
  quantile: (expr, quantile, method) => ({ Agg: { Quantile: { expr, quantile, method } } }),
  sortOptions: (descending, nullsLast, isStable) => [descending, nullsLast, isStable],
  foldsZeroDivisor: true,
};

const FROM_0_25: Dialect = {
  implode: (input) => ({ Agg: { Implode: { input, maintain_order: true } } }),
  quantile: (input, fraction, method) => ({
    Function: { input: [input, fraction], function: { Quantile: { method } } },
  }),
  sortOptions(descending, nullsLast, isStable) {
    const isMultithreaded = true;
    return [[descending], [nullsLast], isStable, isMultithreaded];
  },
  foldsZeroDivisor: false,
};

export function dialectOf(version: string): Dialect {
  return version.startsWith("0.24.") ? UNTIL_0_24 : FROM_0_25;
}
