import type { Family } from "./definition.ts";
import { ONE_OF_THE_VALUES, TOTAL, totalDtype } from "./reductions.ts";

export const RANK_METHODS = ["average", "min", "max", "dense", "ordinal"] as const;

const FILL = { operands: ["flat"], result: "same", extension: "windows" } as const;
const ROLLING = {
  size: { kind: "integer", least: 1 },
  minSamples: {
    kind: "integer",
    least: 1,
    narrowed: ({ size }: { size: number }) => [1, size] as const,
  },
} as const;

export const ORDERED_FUNCTIONS = {
  rowIndex: { operands: [], result: "int64" },
  cumulativeSum: TOTAL,
  cumulativeProd: TOTAL,
  cumulativeMin: ONE_OF_THE_VALUES,
  cumulativeMax: ONE_OF_THE_VALUES,
  forwardFill: FILL,
  backwardFill: FILL,
  /** A positive offset takes the value from an earlier row. */
  shift: { operands: ["flat"], options: { offset: { kind: "integer" } }, result: "same" },
  /** From 1, in the order of `sort`; null for a null. float64 for "average", otherwise int64. */
  rank: {
    operands: ["flat"],
    options: { method: { kind: "choice", choices: RANK_METHODS }, descending: { kind: "boolean" } },
    result: (_, { method }: { method: string }) => (method === "average" ? "float64" : "int64"),
    extension: "windows",
  },
  rollingSum: {
    operands: ["number"],
    options: ROLLING,
    result: ([input]) => totalDtype(input),
    extension: "windows",
  },
  rollingMean: { operands: ["number"], options: ROLLING, result: "float64", extension: "windows" },
} as const satisfies Family;
