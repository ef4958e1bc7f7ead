/**
 * The inner loops of arithmetic. The everyday ones are spelled out, because a loop that is shared
 * through a callback cannot inline it, and pays for a call and a boxed number on every row. They
 * take four rows a turn, since the runtime's checks on each turn cost as much as one row's work.
 */
import type { BigintArray } from "@isoframe/standard/data/column-data";
import { type Numbers, viewAs } from "../column/lanes.ts";
import { rowMask } from "./kernel.ts";

/** `result` may be one of the operands. */
export type Loop<Values> = (result: Values, left: Values, right: Values) => void;

/** A loop over two operands, each read at `row & mask`. */
type MaskedLoop<Values> = (out: Values, a: Values, i: number, b: Values, j: number) => void;

function loop<Values extends Numbers | BigintArray>(body: MaskedLoop<Values>): Loop<Values> {
  return (result, left, right) => body(result, left, rowMask(left), right, rowMask(right));
}

/** For operations whose low 64 bits are the same for signed and unsigned integers. */
function signedLoop(body: MaskedLoop<BigInt64Array>): Loop<BigintArray> {
  const signed = (values: BigintArray): BigInt64Array => viewAs(BigInt64Array, values);
  return (result, left, right) => loop(body)(signed(result), signed(left), signed(right));
}

export const addFloats = loop<Numbers>((out, a, i, b, j) => {
  let row = 0;
  for (const last = out.length - 3; row < last; row += 4) {
    out[row] = a[row & i]! + b[row & j]!;
    out[row + 1] = a[(row + 1) & i]! + b[(row + 1) & j]!;
    out[row + 2] = a[(row + 2) & i]! + b[(row + 2) & j]!;
    out[row + 3] = a[(row + 3) & i]! + b[(row + 3) & j]!;
  }
  for (; row < out.length; row++) out[row] = a[row & i]! + b[row & j]!;
});

export const subtractFloats = loop<Numbers>((out, a, i, b, j) => {
  let row = 0;
  for (const last = out.length - 3; row < last; row += 4) {
    out[row] = a[row & i]! - b[row & j]!;
    out[row + 1] = a[(row + 1) & i]! - b[(row + 1) & j]!;
    out[row + 2] = a[(row + 2) & i]! - b[(row + 2) & j]!;
    out[row + 3] = a[(row + 3) & i]! - b[(row + 3) & j]!;
  }
  for (; row < out.length; row++) out[row] = a[row & i]! - b[row & j]!;
});

export const multiplyFloats = loop<Numbers>((out, a, i, b, j) => {
  let row = 0;
  for (const last = out.length - 3; row < last; row += 4) {
    out[row] = a[row & i]! * b[row & j]!;
    out[row + 1] = a[(row + 1) & i]! * b[(row + 1) & j]!;
    out[row + 2] = a[(row + 2) & i]! * b[(row + 2) & j]!;
    out[row + 3] = a[(row + 3) & i]! * b[(row + 3) & j]!;
  }
  for (; row < out.length; row++) out[row] = a[row & i]! * b[row & j]!;
});

export const divideFloats = loop<Numbers>((out, a, i, b, j) => {
  let row = 0;
  for (const last = out.length - 3; row < last; row += 4) {
    out[row] = a[row & i]! / b[row & j]!;
    out[row + 1] = a[(row + 1) & i]! / b[(row + 1) & j]!;
    out[row + 2] = a[(row + 2) & i]! / b[(row + 2) & j]!;
    out[row + 3] = a[(row + 3) & i]! / b[(row + 3) & j]!;
  }
  for (; row < out.length; row++) out[row] = a[row & i]! / b[row & j]!;
});

export const addIntegers = loop<Numbers>((out, a, i, b, j) => {
  let row = 0;
  for (const last = out.length - 3; row < last; row += 4) {
    out[row] = (a[row & i]! + b[row & j]!) | 0;
    out[row + 1] = (a[(row + 1) & i]! + b[(row + 1) & j]!) | 0;
    out[row + 2] = (a[(row + 2) & i]! + b[(row + 2) & j]!) | 0;
    out[row + 3] = (a[(row + 3) & i]! + b[(row + 3) & j]!) | 0;
  }
  for (; row < out.length; row++) out[row] = (a[row & i]! + b[row & j]!) | 0;
});

export const subtractIntegers = loop<Numbers>((out, a, i, b, j) => {
  let row = 0;
  for (const last = out.length - 3; row < last; row += 4) {
    out[row] = (a[row & i]! - b[row & j]!) | 0;
    out[row + 1] = (a[(row + 1) & i]! - b[(row + 1) & j]!) | 0;
    out[row + 2] = (a[(row + 2) & i]! - b[(row + 2) & j]!) | 0;
    out[row + 3] = (a[(row + 3) & i]! - b[(row + 3) & j]!) | 0;
  }
  for (; row < out.length; row++) out[row] = (a[row & i]! - b[row & j]!) | 0;
});

export const multiplyIntegers = loop<Numbers>((out, a, i, b, j) => {
  let row = 0;
  for (const last = out.length - 3; row < last; row += 4) {
    out[row] = Math.imul(a[row & i]!, b[row & j]!);
    out[row + 1] = Math.imul(a[(row + 1) & i]!, b[(row + 1) & j]!);
    out[row + 2] = Math.imul(a[(row + 2) & i]!, b[(row + 2) & j]!);
    out[row + 3] = Math.imul(a[(row + 3) & i]!, b[(row + 3) & j]!);
  }
  for (; row < out.length; row++) out[row] = Math.imul(a[row & i]!, b[row & j]!);
});

export const floorDivide = loop<Numbers>((out, a, i, b, j) => {
  for (let row = 0; row < out.length; row++) out[row] = Math.floor(a[row & i]! / b[row & j]!);
});

export const modIntegers = loop<Numbers>((out, a, i, b, j) => {
  for (let row = 0; row < out.length; row++) {
    const dividend = a[row & i]!;
    const divisor = b[row & j]!;
    out[row] = dividend - Math.floor(dividend / divisor) * divisor;
  }
});

export const negate = loop<Numbers>((out, a) => {
  for (let row = 0; row < out.length; row++) out[row] = -a[row]!;
});

export const absolute = loop<Numbers>((out, a) => {
  for (let row = 0; row < out.length; row++) out[row] = Math.abs(a[row]!);
});

// `asIntN(64, …)` lets the compiler use a machine integer, and allocate no bigint.

export const addWide = signedLoop((out, a, i, b, j) => {
  for (let row = 0; row < out.length; row++)
    out[row] = BigInt.asIntN(64, a[row & i]! + b[row & j]!);
});

export const subtractWide = signedLoop((out, a, i, b, j) => {
  for (let row = 0; row < out.length; row++)
    out[row] = BigInt.asIntN(64, a[row & i]! - b[row & j]!);
});

export const multiplyWide = signedLoop((out, a, i, b, j) => {
  for (let row = 0; row < out.length; row++)
    out[row] = BigInt.asIntN(64, a[row & i]! * b[row & j]!);
});

export function eachNumber(operate: (a: number, b: number) => number): Loop<Numbers> {
  return loop((out, a, i, b, j) => {
    for (let row = 0; row < out.length; row++) out[row] = operate(a[row & i]!, b[row & j]!);
  });
}

export function eachBigint(operate: (a: bigint, b: bigint) => bigint): Loop<BigintArray> {
  return loop((out, a, i, b, j) => {
    for (let row = 0; row < out.length; row++) out[row] = operate(a[row & i]!, b[row & j]!);
  });
}
