import type { MathFunctions } from "@isoframe/standard/plan/expression";
import { eachNumber } from "./arithmetic-loops.ts";
import { floatsOf, fromNumbers, makeColumn } from "../column/lanes.ts";
import { bothValid, type Kernel, type Kernels, resultLength } from "./kernel.ts";

type Name = keyof MathFunctions;

function withLoop(loop: (out: Float64Array, floats: Float64Array) => void): Kernel<Name> {
  return ([column], { dtype }) => {
    const out = new Float64Array(column.length);
    loop(out, floatsOf(column));
    return fromNumbers(dtype, out, column.validity);
  };
}

/** For functions that cost much more than the call to them does. */
function each(operate: (value: number) => number): Kernel<Name> {
  return withLoop((out, floats) => {
    for (let row = 0; row < out.length; row++) out[row] = operate(floats[row]!);
  });
}

/** Doubles from here up are all whole, so adding it rounds a smaller one, half to even. */
const ALL_WHOLE = 2 ** 52;

export const math: Kernels<Name> = {
  isFinite([column]) {
    const floats = floatsOf(column);
    const flags = new Uint8Array(floats.length);
    for (let row = 0; row < flags.length; row++) flags[row] = +(Math.abs(floats[row]!) < Infinity);
    return makeColumn("bool", flags, column.validity);
  },
  floor: withLoop((out, floats) => {
    for (let row = 0; row < out.length; row++) out[row] = Math.floor(floats[row]!);
  }),
  ceil: withLoop((out, floats) => {
    for (let row = 0; row < out.length; row++) out[row] = Math.ceil(floats[row]!);
  }),
  round: withLoop((out, floats) => {
    for (let row = 0; row < out.length; row++) {
      const value = floats[row]!;
      const size = Math.abs(value);
      out[row] = size < ALL_WHOLE ? Math.sign(value) * (size + ALL_WHOLE - ALL_WHOLE) : value;
    }
  }),
  sqrt: withLoop((out, floats) => {
    for (let row = 0; row < out.length; row++) out[row] = Math.sqrt(floats[row]!);
  }),
  exp: each(Math.exp),
  log: each(Math.log),
  sin: each(Math.sin),
  cos: each(Math.cos),
  tan: each(Math.tan),
  asin: each(Math.asin),
  acos: each(Math.acos),
  atan: each(Math.atan),
  sinh: each(Math.sinh),
  cosh: each(Math.cosh),
  tanh: each(Math.tanh),
  asinh: each(Math.asinh),
  acosh: each(Math.acosh),
  atanh: each(Math.atanh),
  atan2([y, x], { dtype }) {
    const out = new Float64Array(resultLength(y, x));
    eachNumber(Math.atan2)(out, floatsOf(y), floatsOf(x));
    return fromNumbers(dtype, out, bothValid(y, x));
  },
};
