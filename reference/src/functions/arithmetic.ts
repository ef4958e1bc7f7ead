/** Integer overflow wraps. Narrow integers and float32 are computed wide, and narrowed once. */
import type { BigintArray, ColumnData } from "@isoframe/standard/data/column-data";
import { isBigintBacked, isFloat } from "@isoframe/standard/dtypes/dtype";
import type { ArithmeticFunctions, Call, Expression } from "@isoframe/standard/plan/expression";
import * as loops from "./arithmetic-loops.ts";
import { fromBigints, fromNumbers, type Numbers, numbersOf } from "../column/lanes.ts";
import { intersect, type Mask, maskWhere, spreadMask } from "../column/null-mask.ts";
import { bothValid, type Kernel, type Kernels, resultLength } from "./kernel.ts";

type Name = keyof ArithmeticFunctions;

interface Operation {
  readonly float: loops.Loop<Numbers>;
  /** These two are left out by an operation that sees only floats. */
  readonly integer?: loops.Loop<Numbers>;
  readonly wide?: loops.Loop<BigintArray>;
  /** Whether integers give a value, rather than null, with this on the right. */
  readonly accepts?: (right: number | bigint) => boolean;
}

/** Whether the expression always gives a new array, which nothing but its reader holds. */
function isTemporary(arg: Expression | undefined): boolean {
  return (
    arg?.kind === "call" && (arg.fn in arithmetic || (arg.fn === "cast" && isFloat(arg.dtype)))
  );
}

/** Writing over a temporary operand saves an allocation, which costs more than the arithmetic. */
function spareOperand(
  call: Call<Name>,
  operands: readonly Numbers[],
  length: number,
): Numbers | undefined {
  return operands.find((values, at) => values.length === length && isTemporary(call.args[at]));
}

function acceptedRows(
  right: ColumnData,
  length: number,
  accepts: NonNullable<Operation["accepts"]>,
): Mask {
  const values = isBigintBacked(right.dtype) ? (right.values as BigintArray) : numbersOf(right);
  const validity = maskWhere(right.length, (row) => accepts(values[row]!));

  return spreadMask({ dtype: right.dtype, length: right.length, values, validity }, length);
}

/** A function of one operand runs as one of two, and ignores the second. */
function kernel({ float, integer, wide, accepts }: Operation): Kernel<Name> {
  return ([left, right = left], call) => {
    const { dtype } = call;
    const length = resultLength(left, right);
    const accepted = accepts && !isFloat(dtype) ? acceptedRows(right, length, accepts) : null;
    const validity = intersect(bothValid(left, right), accepted);
    if (isBigintBacked(dtype)) {
      const result = new BigInt64Array(length);
      wide!(result, left.values as BigintArray, right.values as BigintArray);
      return fromBigints(dtype, result, validity);
    }
    const [a, b] = [numbersOf(left), numbersOf(right)];
    const result =
      spareOperand(call, [a, b], length) ??
      (a instanceof Int32Array ? new Int32Array(length) : new Float64Array(length));
    (isFloat(dtype) ? float : integer!)(result, a, b);
    return fromNumbers(dtype, result, validity);
  };
}

function floatMod(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
}

/** C gives 1 in two cases where JavaScript gives NaN. */
function floatPow(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

function integerPow(base: number, exponent: number): number {
  let power = 1;
  for (; exponent > 0; exponent >>>= 1) {
    if (exponent & 1) power = Math.imul(power, base);
    base = Math.imul(base, base);
  }
  return power;
}

function widePow(base: bigint, exponent: bigint): bigint {
  let power = 1n;
  for (; exponent > 0n; exponent >>= 1n) {
    if (exponent & 1n) power = BigInt.asIntN(64, power * base);
    base = BigInt.asIntN(64, base * base);
  }
  return power;
}

function wideMod(a: bigint, b: bigint): bigint {
  if (b === 0n) return 0n;
  const remainder = a % b;
  return remainder !== 0n && remainder < 0n !== b < 0n ? remainder + b : remainder;
}

const isNonZero = (divisor: number | bigint): boolean => Boolean(divisor);

const floorDivide = {
  float: loops.floorDivide,
  integer: loops.floorDivide,
  wide: loops.eachBigint((a, b) => (b === 0n ? 0n : (a - wideMod(a, b)) / b)),
  accepts: isNonZero,
};
const floorDivideFloat32 = kernel({
  ...floorDivide,
  float: loops.eachNumber((a, b) => Math.floor(Math.fround(a / b))),
});
const floorDivideOthers = kernel(floorDivide);

export const arithmetic: Kernels<Name> = {
  add: kernel({ float: loops.addFloats, integer: loops.addIntegers, wide: loops.addWide }),
  sub: kernel({
    float: loops.subtractFloats,
    integer: loops.subtractIntegers,
    wide: loops.subtractWide,
  }),
  mul: kernel({
    float: loops.multiplyFloats,
    integer: loops.multiplyIntegers,
    wide: loops.multiplyWide,
  }),
  div: kernel({ float: loops.divideFloats }),
  floorDiv: (operands, call) =>
    (call.dtype === "float32" ? floorDivideFloat32 : floorDivideOthers)(operands, call),
  mod: kernel({
    float: loops.eachNumber(floatMod),
    integer: loops.modIntegers,
    wide: loops.eachBigint(wideMod),
    accepts: isNonZero,
  }),
  pow: kernel({
    float: loops.eachNumber(floatPow),
    integer: loops.eachNumber(integerPow),
    wide: loops.eachBigint(widePow),
    accepts: (exponent) => exponent >= 0,
  }),
  neg: kernel({ float: loops.negate, integer: loops.negate, wide: loops.eachBigint((a) => -a) }),
  abs: kernel({
    float: loops.absolute,
    integer: loops.absolute,
    wide: loops.eachBigint((a) => (a < 0n ? -a : a)),
  }),
};
