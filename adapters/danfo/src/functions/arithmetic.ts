import { isFloat } from "@isoframe/standard/dtypes/dtype";
import type { ArithmeticFunctions, Call, FunctionName } from "@isoframe/standard/plan/expression";
import type { DanfoContext } from "../corrections.ts";
import { composed, type Compute, type Family, overwritten, propagating } from "./elementwise.ts";
import { asDtype, asFloats } from "../library/numbers.ts";
import { type Cells, inPlace, repeated } from "../library/table.ts";

export type Operator = "add" | "sub" | "mul" | "div" | "mod" | "pow";

/** One of a Series' own operators. */
export function operate(left: Cells, operator: Operator, right: Cells | number): Cells {
  return inPlace(left, (series, options) => series[operator](right as number[], options));
}

export function magnitudes(cells: Cells): Cells {
  return inPlace(cells, (series, options) => series.abs(options));
}

function modulo(dividends: Cells, divisors: Cells, context: DanfoContext): Cells {
  const remainders = operate(dividends, "mod", divisors) as readonly number[];
  const hasWrongSign = (remainder: number, row: number): boolean =>
    Math.sign(remainder) * Math.sign(divisors[row] as number) < 0;
  if (!remainders.some(hasWrongSign) || !context.corrects("floored-modulo")) return remainders;
  const shifts = overwritten(divisors, (row) => !hasWrongSign(remainders[row]!, row), 0);
  return operate(remainders, "add", shifts);
}

/** Danfo.js has no floor, so this takes away what is left over from a division by one. */
export function floor(cells: Cells, context: DanfoContext): Cells {
  const floors = operate(cells, "sub", modulo(cells, repeated(1, cells.length), context));
  const hasInfinity = cells.includes(Infinity) || cells.includes(-Infinity);
  if (!hasInfinity || !context.corrects("infinite-floor")) return floors;
  return floors.map((cell, row) => (Number.isNaN(cell) ? cells[row]! : cell));
}

function nullForZero(result: Cells, divisors: Cells, call: Call, context: DanfoContext): Cells {
  if (isFloat(call.dtype) || !divisors.includes(0) || !context.corrects("zero-divisor"))
    return result;
  return overwritten(result, (row) => divisors[row] === 0, null);
}

const power: Compute<"pow"> = ([bases, exponents], { dtype }, context) => {
  const powers = operate(bases, "pow", exponents);
  const isWrong = isFloat(dtype)
    ? (row: number): boolean =>
        Number.isNaN(powers[row]) &&
        (bases[row] === 1 || (bases[row] === -1 && Math.abs(exponents[row] as number) === Infinity))
    : (row: number): boolean => (exponents[row] as number) < 0;
  if (!powers.some((_, row) => isWrong(row))) return powers;
  if (!context.corrects(isFloat(dtype) ? "power-of-one" : "negative-exponent")) return powers;
  return overwritten(powers, isWrong, isFloat(dtype) ? 1 : null);
};

/** Lowers a function whose result is a number of the call's dtype. */
export function numeric<Name extends FunctionName>(
  compute: Compute<Name>,
): ReturnType<typeof propagating<Name>> {
  return propagating(compute, (result, call, context) =>
    asDtype(result, (call as Call).dtype, context),
  );
}

export const arithmetic: Family<keyof ArithmeticFunctions> = {
  add: numeric(([left, right]) => operate(left, "add", right)),
  sub: numeric(([left, right]) => operate(left, "sub", right)),
  mul: numeric(([left, right]) => operate(left, "mul", right)),
  div: numeric(([left, right]) => operate(left, "div", right)),
  // The quotient of two safe integers is never rounded up to a whole number, so its floor is exact.
  floorDiv: composed(
    numeric(([left, right], call, context) => {
      const quotients = asFloats(operate(left, "div", right), call.dtype, context);
      return nullForZero(floor(quotients, context), right, call, context);
    }),
  ),
  mod: numeric(([left, right], call, context) =>
    nullForZero(modulo(left, right, context), right, call, context),
  ),
  pow: numeric(power),
  neg: composed(numeric(([cells]) => operate(cells, "mul", -1))),
  abs: numeric(([cells]) => magnitudes(cells)),
};
