import type { Lowering } from "@isoframe/standard/contract/contract";
import type {
  OrderedFunctions,
  RankMethod,
  WindowColumn,
  WindowFunctionName,
} from "@isoframe/standard/plan/expression";
import type { CorrectionId, PolarsContext } from "../corrections.ts";
import { type Expr, len, ofColumns, over, rowIndex, when } from "../library/expr.ts";
import { integer, literal } from "../library/literals.ts";
import { columnOf } from "../library/names.ts";
import { polarsType } from "../library/types.ts";
import { derive, type PolarsTable } from "../library/table.ts";
import { withColumnsOf } from "./overwriting.ts";
import {
  chooseCompute,
  type Computation,
  computationOf,
  type Computations,
  type Compute,
  factors,
  hasFloatInput,
  reductions,
  replacing,
  widened,
} from "./reductions.ts";
import { type AcrossPartitions, rolling } from "./rolling.ts";
import { MAX_ROWS } from "./rows.ts";
import { sortedPositions } from "./sort.ts";

const FORWARD = { reverse: false };
const ARG_SORT = { ArgSort: { descending: false, nulls_last: true } };

function rank(x: Expr, method: RankMethod, descending: boolean): Expr {
  const options = { method: method[0]!.toUpperCase() + method.slice(1), descending };
  return x.call({ Rank: { options, seed: null } });
}

function cumulativeExtreme(
  name: "CumMin" | "CumMax",
): (column: WindowColumn, context: PolarsContext) => Computation {
  return (column, context) => {
    const plain: Compute = (x) => x.call({ [name]: FORWARD });
    // Polars has no running extreme of strings, but it has one of their ranks.
    const byRank: Compute = (x) => {
      const place = plain(rank(x, "min", false)).sub(integer(1, "UInt32"));
      return x.gather(x.call(ARG_SORT).gather(place));
    };
    if (column.dtype === "string") {
      context.composes();
      return byRank;
    }
    if (!hasFloatInput(column)) return plain;
    const nan = literal(NaN, column.dtype);
    const guarded: Compute = (x) => when(x.isNan().call({ CumMax: FORWARD }), nan, byRank(x));
    return { plain, guarded: () => replacing(plain, guarded, "nan-extremes", context) };
  };
}

const ordered: Computations<Exclude<keyof OrderedFunctions, "rollingSum" | "rollingMean">> = {
  rowIndex: () => () => rowIndex("Int64"),
  cumulativeSum(column, context) {
    const terms = widened(column, context);
    return (x) => terms(x).call({ CumSum: FORWARD });
  },
  cumulativeProd(column, context) {
    const widen = factors(column, context);
    return (x) => widen(x).call({ CumProd: FORWARD });
  },
  cumulativeMin: cumulativeExtreme("CumMin"),
  cumulativeMax: cumulativeExtreme("CumMax"),
  forwardFill: () => (x) => x.call({ FillNullWithStrategy: { Forward: null } }),
  backwardFill: () => (x) => x.call({ FillNullWithStrategy: { Backward: null } }),
  shift:
    ({ options }) =>
    (x) =>
      x.call("Shift", integer(Math.max(-MAX_ROWS, Math.min(MAX_ROWS, options.offset)))),
  rank:
    ({ options }) =>
    (x) =>
      rank(x, options.method, options.descending),
};

const windowFunctions: Computations<WindowFunctionName, Computation | AcrossPartitions> = {
  ...reductions,
  ...ordered,
  rollingSum: rolling,
  rollingMean: rolling,
};

function inPartitions(compute: Compute, inputs: readonly Expr[], keys: readonly Expr[]): Expr {
  return ofColumns([...keys, ...inputs], (...all) =>
    over(compute(all[keys.length] ?? len), all.slice(0, keys.length)),
  );
}

export const window: Lowering<"window", PolarsTable, CorrectionId> = (step, context) => {
  const computations = step.columns.map((column) =>
    computationOf(windowFunctions, column, context, step.partitionBy.length > 0),
  );
  // With an order, the functions see their inputs sorted, and their results are moved back.
  const positions = step.orderBy.length === 0 ? undefined : sortedPositions(step.orderBy);
  if (positions !== undefined) context.composes();
  const places = positions?.call(ARG_SORT);
  const inOrder = (column: { name: string }): Expr =>
    positions === undefined ? columnOf(column) : columnOf(column).gather(positions);
  const keys = step.partitionBy.map(inOrder);

  return derive(step, (query) => {
    const columns = step.columns.map((column, at) => {
      const computation = computations[at]!;
      const inputs = column.input === null ? [] : [inOrder(column.input)];
      const result =
        "across" in computation
          ? computation.across(inputs[0]!, keys, query)
          : inPartitions(chooseCompute(computation, column, query), inputs, keys);
      const placed =
        places === undefined
          ? result
          : ofColumns([result, places], (values, at) => values.gather(at));
      return column.dtype === "unknown" ? placed : placed.cast(polarsType(column.dtype));
    });
    return withColumnsOf(step, columns, query, context);
  });
};
