import type { ComparisonFunctions } from "@isoframe/standard/plan/expression";
import type { Series } from "danfojs";
import { prefersComparing } from "../choices.ts";
import { hasSurrogate, inCodePointOrder } from "../library/code-points.ts";
import { composed, type Compute, type Family, nullAware, propagating } from "./elementwise.ts";
import {
  type Cell,
  type Cells,
  repeated,
  seriesOf,
  unindexed,
  valuesOf,
} from "../library/table.ts";

type Comparison = Exclude<keyof ComparisonFunctions, "isIn">;

/** One of a Series' own comparisons. Only a number can be given to all of them as it is. */
export function compare(left: Cells, comparison: Comparison, right: Cells | number): Cells {
  // The result takes over the index and checks it for repeats, unless there is none.
  const series = Object.assign(unindexed(left), { $index: undefined }) as Series;
  return valuesOf(series[comparison](right as number[]));
}

function orderKeys(cells: Cells): Cells {
  return cells.map((cell) => (cell === null ? null : inCodePointOrder(cell as string)));
}

const equality: Compute<"eq" | "ne"> = ([left, right], { fn }) => compare(left, fn, right);

const order: Compute<"lt" | "le" | "gt" | "ge"> = ([left, right], { fn, args }, context) => {
  const mayDiffer = args[0]!.dtype === "string" && (hasSurrogate(left) || hasSurrogate(right));
  return mayDiffer && context.corrects("code-point-order")
    ? compare(orderKeys(left), fn, orderKeys(right))
    : compare(left, fn, right);
};

const membership = nullAware<"isIn">(([cells], { options }, context) => {
  const series = seriesOf(cells);
  const matches = options.values.map((value) => {
    if (Number.isNaN(value) && context.corrects("nan-is-a-key")) return series.ne(series);
    // A bigint that a double rounds is beyond 2^53, so it still matches no cell of this column.
    const cell: Cell = typeof value === "bigint" ? Number(value) : value;
    return series.eq(repeated(cell, cells.length) as number[]);
  });
  if (matches.length === 0) return repeated(false, cells.length);
  return valuesOf(matches.reduce((found, match) => found.or(match)));
});

export const comparison: Family<keyof ComparisonFunctions> = {
  eq: propagating<"eq">(equality),
  ne: propagating<"ne">(equality),
  lt: propagating<"lt">(order),
  le: propagating<"le">(order),
  gt: propagating<"gt">(order),
  ge: propagating<"ge">(order),
  isIn: (args, call, context) =>
    prefersComparing(call.options.values.length)
      ? composed(membership)(args, call, context)
      : context.emulate("Danfo.js has no isIn, and eq serves only for a few values"),
};
