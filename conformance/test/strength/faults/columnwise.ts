import { ascending, reductions, rewritten, windows } from "../changes.ts";

const present = (values) => values.filter((value) => value !== null);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const mean = (values) => total(values) / values.length;
const extreme = (values, beats) =>
  values.reduce((best, value) => (beats(value, best) ? value : best));
/** The fault shows only for this dtype, and with at least one value. */
const of = (dtype, names, valueOf) =>
  reductions(names, (values, column) =>
    column.input.dtype === dtype && present(values).length > 0
      ? valueOf(present(values), column.options, values)
      : undefined,
  );
const withOptions = (kind, names, options) =>
  rewritten(kind, ({ columns }) => ({
    columns: columns.map((column) =>
      names.includes(column.fn)
        ? { ...column, options: { ...column.options, ...options(column.options) } }
        : column,
    ),
  }));

function sumOfSquaresVariance(values, { correction }) {
  if (values.length <= correction) return undefined;
  const squares = total(values.map((value) => value * value));
  return (squares - total(values) ** 2 / values.length) / (values.length - correction);
}

/** Adds the value that enters the window and subtracts the one that leaves. */
function slidingSum(values, right, { dtype, options }) {
  if (dtype !== "float64") return right;
  let sum = 0;
  return values.map((value, row) => {
    sum += value - (row < options.size ? 0 : values[row - options.size]);
    return right[row] === null ? null : sum;
  });
}

export const columnwiseFaults = [
  [
    "skips NaN in a sum",
    "reduce.nan",
    of("float64", "sum", (values) =>
      values.includes(NaN) ? total(values.filter((value) => !Number.isNaN(value))) : undefined,
    ),
  ],
  [
    "loses a NaN in max unless it comes first",
    "reduce.nan",
    of("float64", "max", (values) => extreme(values, (a, b) => a > b)),
  ],
  [
    "counts nulls in the divisor of a mean",
    "reduce.skip-nulls",
    of("int32", "mean", (values, _, { length }) => total(values) / length),
  ],
  [
    "gives null for the sum of nothing",
    "reduce.empty",
    reductions("sum", (values) => (present(values).length === 0 ? null : undefined)),
  ],
  [
    "gives NaN for the mean of nothing",
    "reduce.empty",
    reductions("mean", (values) => (present(values).length === 0 ? NaN : undefined)),
  ],
  ["sums int32 in 32 bits", "reduce.sum", of("int32", "sum", (values) => total(values) | 0)],
  [
    "sums int64 through a double",
    "reduce.sum",
    of("int64", "sum", (values) => total(values.map(Number))),
  ],
  [
    "sums in float32",
    "float.reductions",
    of("float64", "sum", (values) => values.reduce((sum, value) => Math.fround(sum + value), 0)),
  ],
  [
    "finds the variance from the sum of squares",
    "float.reductions",
    of("float64", "var", sumOfSquaresVariance),
  ],
  [
    "ignores the correction",
    "reduce.variance",
    withOptions("aggregate", ["var", "std"], () => ({ correction: 1 })),
  ],
  [
    "takes the upper middle value for the median",
    "reduce.median",
    of("int32", "median", (values) => values.sort(ascending)[values.length >> 1]),
  ],
  [
    "sorts numbers as text for the median",
    "reduce.median",
    of("int32", "median", (values) =>
      mean([values.sort()[values.length >> 1], values[(values.length - 1) >> 1]]),
    ),
  ],
  [
    "starts max at Number.MIN_VALUE",
    "reduce.min-max",
    of("float64", "max", (values) => Math.max(Number.MIN_VALUE, ...values)),
  ],
  [
    "finds the greatest string by UTF-16 unit",
    "reduce.min-max",
    of("string", "max", (values) => extreme(values, (a, b) => a > b)),
  ],
  [
    "counts each NaN as a value of its own",
    "keys.nan",
    of(
      "float64",
      "nUnique",
      (values) => new Set(values.map((value) => (Number.isNaN(value) ? {} : value))).size,
    ),
  ],
  [
    "takes the nearest value for a quantile",
    "aggregation.quantile",
    of(
      "int32",
      "quantile",
      (values, { fraction }) => values.sort(ascending)[Math.round(fraction * (values.length - 1))],
    ),
  ],
  [
    "skips nulls in first",
    "aggregation.first-last",
    reductions("first", (values) => present(values)[0]),
  ],
  [
    "carries a cumulative sum over nulls",
    "cumulative.nulls",
    windows("cumulativeSum", (_, right) =>
      right.map((__, row) => present(right.slice(0, row + 1)).at(-1)),
    ),
  ],
  [
    "shifts round the end",
    "rows.shift",
    windows("shift", (values, _, { options }) =>
      values.map((__, row) => values.at((row - options.offset) % values.length)),
    ),
  ],
  [
    "gives ties the least rank for the average",
    "window.rank",
    withOptions("window", ["rank"], ({ method }) => ({
      method: method === "average" ? "min" : method,
    })),
  ],
  [
    "subtracts the value that leaves a rolling window",
    "window.rolling",
    windows("rollingSum", slidingSum),
  ],
  [
    "ignores minSamples",
    "window.rolling",
    withOptions("window", ["rollingSum", "rollingMean"], () => ({ minSamples: 1 })),
  ],
  [
    "fills forward over NaN",
    "window.fill",
    windows("forwardFill", (_, right) =>
      right.map((value, row) => (Number.isNaN(value) && row > 0 ? right[row - 1] : value)),
    ),
  ],
  [
    "partitions by the first key only",
    "window.over",
    rewritten("window", ({ partitionBy }) => ({ partitionBy: partitionBy.slice(0, 1) })),
  ],
  ["ignores a window's order", "window.order-by", rewritten("window", () => ({ orderBy: [] }))],
];
