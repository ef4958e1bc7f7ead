import type { Dtype } from "@isoframe/standard";
import type { Argument, Value } from "../../case/case.ts";
import { type Cell, isMissing, known, requireTyped } from "../values/cells.ts";
import { kleene } from "../functions/comparison.ts";
import { isDuration, isNumeric, isTemporal, totalOf, unitOf } from "../values/dtypes.ts";
import {
  type Method,
  optionsOf,
  requireRows,
  requireTotalOrder,
  rulesFor,
  type Series,
  type World,
} from "../values/model.ts";
import { extreme, keyOf } from "../values/ordering.ts";
import { deviation, location, spread, variance } from "./statistics.ts";
import { type Amount, runningProducts, runningSums } from "./totals.ts";

interface Options {
  readonly skipNulls: boolean;
  readonly correction: number;
}

function single({ name }: Series, dtype: Dtype, cell: Cell): Series {
  return { name, dtype, cells: [cell] };
}

/** The values that a reduction is about: with nulls only if it was told not to skip them. */
function valuesOf(self: Series, options?: Argument): Value[] {
  requireRows(self);
  const values = self.cells.map(known);
  const { skipNulls = true } = optionsOf<Options>(options);
  return skipNulls ? values.filter((value) => value !== null) : values;
}

function nullsIn(self: Series): number {
  requireRows(self);
  return self.cells.filter(isMissing).length;
}

/** One null that is not skipped makes the result null. */
function reduce(
  self: Series,
  options: Argument | undefined,
  dtype: Dtype,
  rule: (values: Amount[]) => Cell,
): Series {
  // The rule runs either way, since an overflow may be raised although no result needs it.
  const cell = rule(valuesOf(self) as Amount[]);
  const { skipNulls = true } = optionsOf<Options>(options);
  return single(self, dtype, !skipNulls && self.cells.includes(null) ? null : cell);
}

function average(self: Series, options: Argument | undefined, fraction?: number): Series {
  const { dtype } = self;
  requireTyped(isNumeric(dtype) || isTemporal(dtype));
  const result = isTemporal(dtype) ? dtype : "float64";
  return reduce(self, options, result, (values) => location(values, dtype, fraction));
}

export function sumOf(values: readonly Amount[], dtype: Dtype, world: World): Cell {
  return runningSums(values, dtype, world).at(-1)!;
}

export function summedDtype({ dtype }: Series): Dtype {
  requireTyped(isNumeric(dtype) || isDuration(dtype));
  return totalOf(dtype);
}

export const reductionMethods: Record<string, Method> = {
  ...rulesFor({ any: true, all: false }, (decisive): Method => (self, [options]) => {
    requireTyped(self.dtype === "bool");
    return single(self, "bool", kleene(valuesOf(self, options), decisive));
  }),
  ...rulesFor(
    { min: -1, max: 1 } as const,
    (direction): Method =>
      (self, [options]) =>
        reduce(self, options, self.dtype, (values) => extreme(values, direction)),
  ),
  ...rulesFor({ first: 0, last: -1 }, (at): Method => (self) => {
    requireTotalOrder(requireRows(self));
    return single(self, self.dtype, self.cells.at(at) ?? null);
  }),
  sum(self, [options], { world }) {
    const dtype = summedDtype(self);
    return reduce(self, options, dtype, (values) => sumOf(values, dtype, world));
  },
  prod(self, [options], { world }) {
    requireTyped(isNumeric(self.dtype));
    const dtype = totalOf(self.dtype);
    return reduce(self, options, dtype, (values) => runningProducts(values, dtype, world).at(-1)!);
  },
  mean: (self, [options]) => average(self, options),
  median: (self, [options]) => average(self, options, 0.5),
  quantile: (self, [fraction, options]) => average(self, options, fraction as number),
  var(self, [options]) {
    requireTyped(isNumeric(self.dtype));
    return reduce(self, options, "float64", variance(optionsOf<Options>(options).correction ?? 1));
  },
  std(self, [options], { world }) {
    const { dtype } = self;
    requireTyped(isNumeric(dtype) || isTemporal(dtype));
    const statistic = deviation(optionsOf<Options>(options).correction ?? 1);
    const result: Dtype = isTemporal(dtype) ? { kind: "duration", unit: unitOf(dtype) } : "float64";
    return reduce(self, options, result, (values) => spread(statistic, values, dtype, world));
  },
  nUnique(self, [options]) {
    const keys = new Set(valuesOf(self, options).map((value) => keyOf([value])));
    return single(self, "int64", BigInt(keys.size));
  },
  len: (self) => single(self, "int64", BigInt(requireRows(self).runs.length)),
  count: (self) => single(self, "int64", BigInt(self.cells.length - nullsIn(self))),
  nullCount: (self) => single(self, "int64", BigInt(nullsIn(self))),
};
