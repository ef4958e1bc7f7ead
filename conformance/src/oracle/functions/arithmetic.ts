import type { Dtype } from "@isoframe/standard";
import { cast } from "./casts.ts";
import {
  between,
  type Cell,
  isFailure,
  isInterval,
  known,
  requireTyped,
  Undetermined,
} from "../values/cells.ts";
import {
  finestUnit,
  isDuration,
  isFloat,
  isInteger,
  isNumeric,
  isTemporal,
  roundTo,
} from "../values/dtypes.ts";
import { mapCells, mapValues, requireSignedZeros, wrapped } from "./elementwise.ts";
import { floorDivide, floorModulo, magnitude } from "../values/exact.ts";
import { type Method, rulesFor, type Series, type World } from "../values/model.ts";
import { settle, unify, unifyAsFloats } from "./promotion.ts";
import { withinUlps } from "../values/tolerances.ts";

/** Exact while it fits 64 bits. Beyond, it is some larger number with the same low 64 bits. */
function wholePower(base: bigint, exponent: bigint): bigint | null {
  if (exponent < 0n) return null;
  if (exponent <= 64n) return base ** exponent;
  if (magnitude(base) <= 1n) return base ** (2n + (exponent % 2n));
  const root = wholePower(base, exponent / 2n)!;
  return BigInt.asUintN(64, root * root * base ** (exponent % 2n)) + 2n ** 64n;
}

function floatModulo(dividend: number, divisor: number): number {
  const rest = dividend % divisor;
  return rest !== 0 && rest < 0 !== divisor < 0 ? rest + divisor : rest;
}

function floatPower(base: number, exponent: number, dtype: Dtype): Cell {
  if (base === 1 || exponent === 0 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  return withinUlps(base ** exponent, dtype);
}

interface Operator {
  readonly whole?: (a: bigint, b: bigint) => bigint | null;
  readonly float: (a: number, b: number, dtype: Dtype) => Cell;
  /** The operand whose zero must have a known sign. */
  readonly signed?: 0 | 1;
  /** Whether the extremes over two intervals lie at their ends. */
  readonly isMonotone?: true;
}

const OPERATORS = {
  add: { whole: (a, b) => a + b, float: (a, b, to) => roundTo(to, a + b), isMonotone: true },
  sub: { whole: (a, b) => a - b, float: (a, b, to) => roundTo(to, a - b), isMonotone: true },
  mul: { whole: (a, b) => a * b, float: (a, b, to) => roundTo(to, a * b), isMonotone: true },
  div: { float: (a, b, to) => roundTo(to, a / b), signed: 1, isMonotone: true },
  floorDiv: {
    whole: (a, b) => (b === 0n ? null : floorDivide(a, b)),
    float: (a, b, to) => Math.floor(roundTo(to, a / b)),
    signed: 1,
  },
  mod: {
    whole: (a, b) => (b === 0n ? null : floorModulo(a, b)),
    float: (a, b, to) => roundTo(to, floatModulo(a, b)),
  },
  pow: { whole: wholePower, float: floatPower, signed: 0 },
} satisfies Record<string, Operator>;

/** The least and the greatest value that a cell may have. */
export function endsOf(cell: Cell): (number | bigint)[] {
  return isInterval(cell) ? [cell.low, cell.high] : [known(cell) as number];
}

function overIntervals(operator: Operator, a: Cell, b: Cell, dtype: Dtype): Cell {
  const [left, right] = [endsOf(a), endsOf(b)] as [number[], number[]];
  const results = left.flatMap((x) => right.map((y) => operator.float(x, y, dtype) as number));
  const mayDivideByZero = operator.signed === 1 && right[0]! <= 0 && right.at(-1)! >= 0;
  if (!operator.isMonotone || mayDivideByZero || !results.every(Number.isFinite))
    throw new Undetermined("a result depends on the rounding of another");
  return between(Math.min(...results), Math.max(...results));
}

function onWholes(operator: Operator, operands: Series[], dtype: Dtype, world: World): Series {
  return mapValues<number | bigint>(operands, dtype, (a, b) => {
    const result = operator.whole!(BigInt(a), BigInt(b));
    return result === null ? null : wrapped(result, dtype, world);
  });
}

function onTimes(name: "add" | "sub", first: Series, second: Series, world: World): Series {
  const [left, right] = [settle(first, second.dtype), settle(second, first.dtype)];
  requireTyped(isTemporal(left.dtype) && isTemporal(right.dtype));
  const unit = finestUnit(left.dtype, right.dtype);
  const inUnit = (operand: Series): Series => {
    const dtype = typeof operand.dtype === "string" ? { kind: "datetime" as const } : operand.dtype;
    return cast(operand, { ...dtype, unit } as Dtype, world);
  };
  if (isDuration(left.dtype) === isDuration(right.dtype)) {
    requireTyped(name === "sub" || isDuration(left.dtype));
    const operands = unify([first, second], world).map(inUnit);
    return onWholes(OPERATORS[name], operands, { kind: "duration", unit }, world);
  }
  requireTyped(name === "add" || isDuration(right.dtype));
  const operands = [left, right].map(inUnit);
  const point = operands.find(({ dtype }) => !isDuration(dtype))!;
  return onWholes(OPERATORS[name], operands, point.dtype, world);
}

export function arithmetic(name: string, left: Series, right: Series, world: World): Series {
  if ((name === "add" || name === "sub") && (isTemporal(left.dtype) || isTemporal(right.dtype)))
    return onTimes(name, left, right, world);
  const operator: Operator = OPERATORS[name as keyof typeof OPERATORS];
  const unified = unify([left, right], world);
  if (isInteger(unified[0].dtype) && operator.whole !== undefined) {
    if (name === "pow" && Number(right.literal) < 0) throw new Undetermined("a refused exponent");
    return onWholes(operator, unified, unified[0].dtype, world);
  }
  const operands = unifyAsFloats(unified, world);
  const { dtype } = operands[0];
  if (operator.signed !== undefined) requireSignedZeros(operands[operator.signed]!);
  return mapCells(operands, dtype, (a, b) => {
    if ((a === null || b === null) && !isFailure(a) && !isFailure(b)) return null;
    if (isInterval(a) || isInterval(b)) return overIntervals(operator, a, b, dtype);
    return operator.float(known(a) as number, known(b) as number, dtype);
  });
}

const SIGNS = {
  neg: { whole: (a: bigint) => -a, float: (a: number) => -a },
  abs: { whole: magnitude, float: Math.abs },
};

export const arithmeticMethods: Record<string, Method> = {
  ...rulesFor(
    OPERATORS,
    (_, name): Method =>
      (self, [operand], scope) =>
        arithmetic(name, self, scope.operand(operand), scope.world),
  ),
  ...rulesFor(SIGNS, ({ whole, float }): Method => (self, _, { world }) => {
    const { dtype } = self;
    requireTyped(isNumeric(dtype) || isDuration(dtype));
    return mapValues<number>([self], dtype, (a) =>
      isFloat(dtype) ? float(a) : wrapped(whole(BigInt(a)), dtype, world),
    );
  }),
};
