/** Rounding, clipping, the float functions, and totals across columns. */
import type { Dtype } from "@isoframe/standard";
import type { Argument } from "../../case/case.ts";
import { arithmetic } from "./arithmetic.ts";
import { known, requireTyped } from "../values/cells.ts";
import { orderOf } from "./comparison.ts";
import { isDuration, isFloat, isNumeric, isTemporal, roundTo } from "../values/dtypes.ts";
import { mapCells, mapValues, requireSignedZeros } from "./elementwise.ts";
import {
  type Form,
  type Method,
  type OracleScope,
  rulesFor,
  type Series,
} from "../values/model.ts";
import { firstPresent } from "./nulls.ts";
import { extreme } from "../values/ordering.ts";
import { asFiller, typedLiteral, unify, unifyAsFloats } from "./promotion.ts";
import { withinUlps } from "../values/tolerances.ts";

const { sqrt, exp, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh } = Math;
const FUNCTIONS = {
  sqrt,
  exp,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
};

function approximately(operands: Series[], rule: (...values: number[]) => number): Series {
  const { dtype } = operands[0]!;
  return mapValues<number>(operands, dtype, (...values) => withinUlps(rule(...values), dtype));
}

function halfToEven(value: number): number {
  const below = Math.floor(value);
  const half = below + 0.5;
  if (value === below) return value;
  return value < half || (value === half && below % 2 === 0) ? below : below + 1;
}

function roundToDecimals(value: number, decimals: number): number {
  const scale = Number(`1e${decimals}`);
  // A double this large has no fraction, and scaling it back could only add an error.
  return Math.abs(value * scale) < 2 ** 52 ? halfToEven(value * scale) / scale : value;
}

/** An integer is whole already. */
function rounding(self: Series, rule: (value: number) => number): Series {
  const { dtype } = self;
  requireTyped(isNumeric(dtype));
  return mapValues<number>([self], dtype, (value) =>
    isFloat(dtype) ? roundTo(dtype, rule(value)) : value,
  );
}

export const mathMethods: Record<string, Method> = {
  ...rulesFor(
    FUNCTIONS,
    (rule): Method =>
      (self, _, { world }) =>
        approximately(unifyAsFloats([self], world), rule),
  ),
  log(self, [base], { world }) {
    const divisor = base === undefined ? 1 : Math.log(base as number);
    return approximately(unifyAsFloats([self], world), (value) => Math.log(value) / divisor);
  },
  atan2(self, [x], scope) {
    const operands = unifyAsFloats([self, scope.operand(x)], scope.world);
    operands.forEach(requireSignedZeros);
    return approximately(operands, Math.atan2);
  },
  floor: (self) => rounding(self, Math.floor),
  ceil: (self) => rounding(self, Math.ceil),
  round: (self, [decimals = 0]) => rounding(self, (x) => roundToDecimals(x, decimals as number)),
  isFinite: (self, _, { world }) =>
    mapValues(unifyAsFloats([self], world), "bool", Number.isFinite),
  clip(self, [lower = null, upper = null], scope) {
    const { dtype } = self;
    requireTyped(isNumeric(dtype) || isTemporal(dtype));
    const bounds = [lower, upper].map((end) => asFiller(scope.operand(end), dtype, scope.world));
    return mapCells([self, ...bounds], dtype, (...cells) => {
      const [value = null, low = null, high = null] = cells.map(known);
      if (value === null) return null;
      const raised = low !== null && orderOf(value, low) < 0 ? low : value;
      return high !== null && orderOf(raised, high) > 0 ? high : raised;
    });
  },
};

function across(args: readonly Argument[], scope: OracleScope): [Series[], Dtype] {
  const columns = args.flat().map((column) => scope.column(column));
  const operands = unify(columns, scope.world);
  return [operands, operands[0].dtype];
}

export const mathForms: Record<string, Form> = {
  sumHorizontal({ args }, scope) {
    const [operands, dtype] = across(args, scope);
    requireTyped(isNumeric(dtype) || isDuration(dtype));
    return operands
      .map((operand) => firstPresent([operand, typedLiteral(0, dtype)]))
      .reduce((sum, operand) => arithmetic("add", sum, operand, scope.world));
  },
  ...rulesFor(
    { minHorizontal: -1, maxHorizontal: 1 } as const,
    (direction): Form =>
      ({ args }, scope) =>
        mapCells(...across(args, scope), (...cells) => extreme(cells.map(known), direction)),
  ),
};
