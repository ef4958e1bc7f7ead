import { type Dtype, isInteger, isUnsigned } from "../../dtypes/dtype.ts";
import type { Family, Operands } from "./definition.ts";

/** The dtype of a sum or a product. */
export function totalDtype(dtype: Dtype): Dtype {
  if (!isInteger(dtype)) return dtype;
  return isUnsigned(dtype) ? "uint64" : "int64";
}

export const TOTAL = {
  operands: ["number"],
  result: ([input]: Operands): Dtype => totalDtype(input),
} as const;
export const ONE_OF_THE_VALUES = { operands: ["flat"], result: "same" } as const;
const LOGICAL = { operands: ["bool"], result: "bool" } as const;
const AVERAGE = { operands: ["number"], result: "float64" } as const;
const SPREAD = {
  operands: ["number"],
  options: { correction: { kind: "number" } },
  result: "float64",
} as const;
const AT_AN_END = { operands: ["flat"], result: "same", extension: "aggregations" } as const;

export const REDUCTIONS = {
  len: { operands: [], result: "int64" },
  count: { operands: ["flat"], result: "int64", extension: "aggregations" },
  nUnique: { operands: ["flat"], result: "int64" },
  any: LOGICAL,
  all: LOGICAL,
  min: ONE_OF_THE_VALUES,
  max: ONE_OF_THE_VALUES,
  first: AT_AN_END,
  last: AT_AN_END,
  sum: TOTAL,
  prod: TOTAL,
  mean: AVERAGE,
  median: AVERAGE,
  var: SPREAD,
  std: SPREAD,
  /** Interpolates linearly between the two nearest values. */
  quantile: {
    operands: ["number"],
    options: { fraction: { kind: "number", most: 1 } },
    result: "float64",
    extension: "aggregations",
  },
} as const satisfies Family;
