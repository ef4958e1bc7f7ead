import { isFloat } from "@isoframe/standard/dtypes/dtype";
import type { RollingOptions, WindowColumn } from "@isoframe/standard/plan/expression";
import { prefersDirectSums } from "../choices.ts";
import type { PolarsContext } from "../corrections.ts";
import { type Expr, ofColumns, over, rowIndex, when } from "../library/expr.ts";
import { float, integer } from "../library/literals.ts";
import { polarsName } from "../library/names.ts";
import type { Query } from "../library/query.ts";
import { type Compute, inDoubles, widened } from "./reductions.ts";
import { MAX_ROWS } from "./rows.ts";

/** A window function that minds the partitions itself. */
export interface AcrossPartitions {
  readonly across: (input: Expr, keys: readonly Expr[], query: Query) => Expr;
}

/** A number of rows back within a partition, as the distance or as each row's pointer. */
type Lag = number | Expr;

function earlier(values: Expr, lag: Lag, beforeFirst?: Expr): Expr {
  const moved = typeof lag === "number" ? values.call("Shift", integer(lag)) : values.gather(lag);
  return beforeFirst === undefined ? moved : moved.fillNull(beforeFirst);
}

function bothLags(first: Lag, second: Lag): Lag {
  return typeof first === "number" ? first + (second as number) : earlier(first, second);
}

/**
 * Adds up each window from runs of 1, 2, 4, … rows, so that no value is ever subtracted and none
 * leaves a trace in a window that does not hold it.
 */
function windowSums(values: Expr, oneRow: Lag, size: number, beforeFirst?: Expr): Expr {
  let sum = values;
  let lag = oneRow;
  for (const bit of size.toString(2).slice(1)) {
    sum = sum.add(earlier(sum, lag, beforeFirst));
    lag = bothLags(lag, lag);
    if (bit === "0") continue;
    sum = sum.add(earlier(values, lag, beforeFirst));
    lag = bothLags(lag, oneRow);
  }
  return sum;
}

function withoutResidue(
  name: "Sum" | "Mean",
  x: Expr,
  keys: readonly Expr[],
  options: RollingOptions,
): Expr {
  const { size, minSamples } = options;
  const oneRow =
    keys.length === 0
      ? 1
      : ofColumns([rowIndex("UInt32"), ...keys], (row, ...by) => over(earlier(row, 1), by));
  // Where a window needs all of its rows, a null among them makes the sum null by itself.
  if (minSamples === size) {
    const sum = windowSums(x, oneRow, size);
    return name === "Sum" ? sum : sum.div(float(size));
  }
  const sum = windowSums(x.fillNull(float(0)), oneRow, size, float(0));
  const count = windowSums(x.isNotNull().cast("UInt32"), oneRow, size, integer(0, "UInt32"));
  const result = name === "Sum" ? sum : sum.div(count.cast("Float64"));
  return when(count.gtEq(integer(minSamples, "UInt32")), result);
}

function sliding(
  name: "Sum" | "Mean",
  x: Expr,
  { size, minSamples }: RollingOptions,
  weights: number[] | null = null,
): Expr {
  const options = {
    window_size: size,
    min_periods: minSamples,
    weights,
    center: false,
    fn_params: null,
  };
  return x.call({ RollingExpr: { function: name, options } });
}

export function rolling(
  column: WindowColumn<"rollingSum" | "rollingMean">,
  context: PolarsContext,
): Compute | AcrossPartitions {
  const name = column.fn === "rollingSum" ? "Sum" : "Mean";
  const size = Math.min(column.options.size, MAX_ROWS);
  const minSamples = Math.min(column.options.minSamples, MAX_ROWS);
  const { dtype } = column.input!;
  const mayRound = isFloat(dtype) || (name === "Mean" && (dtype === "int64" || dtype === "uint64"));
  if (!mayRound || !context.corrects("rolling-residue")) {
    const prepare = (name === "Sum" ? widened : inDoubles)(column, context);
    return (x) => sliding(name, prepare(x), { size, minSamples });
  }
  return {
    across(input, keys, query) {
      const [x, options] = [input.cast("Float64"), { size, minSamples }];
      // Given weights, Polars adds up each window afresh, but takes no nulls.
      const isDirect =
        keys.length === 0 &&
        prefersDirectSums(size) &&
        query.rows.column(polarsName(column.input!.name)).nullCount() === 0;
      if (isDirect) return sliding(name, x, options, new Array<number>(size).fill(1));
      context.composes();
      return withoutResidue(name, x, keys, options);
    },
  };
}
