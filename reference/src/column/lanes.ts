/**
 * The few array types that kernels compute on. A loop that meets more than four types of array
 * runs many times slower ever after, so narrow dtypes are widened on the way in and narrowed on
 * the way out, both by the runtime's own bulk conversion.
 */
import {
  ARRAY_TYPES,
  type BigintArray,
  type ColumnData,
  type NumberArray,
  type TypedArray,
} from "@isoframe/standard/data/column-data";
import { type Dtype, dtypeName, isBigintBacked, isFloat } from "@isoframe/standard/dtypes/dtype";
import type { Mask } from "./null-mask.ts";

/** The lanes of the dtypes whose values are JS numbers. */
export type Numbers = Int32Array | Float64Array;

/** The weight of the high word of a 64-bit integer. */
export const WORD = 2 ** 32;

export function makeColumn(
  dtype: Dtype,
  values: ColumnData["values"],
  validity: Mask = null,
): ColumnData {
  return { dtype, length: values.length, values, validity };
}

/** Sees the bytes of `values` as an array of another type, without copying. */
export function viewAs<View>(
  Type: {
    new (buffer: ArrayBufferLike, offset: number, length: number): View;
    BYTES_PER_ELEMENT: number;
  },
  values: ColumnData["values"],
): View {
  const { buffer, byteOffset, byteLength } = values as TypedArray;
  return new Type(buffer, byteOffset, byteLength / Type.BYTES_PER_ELEMENT);
}

/** 64-bit values as two words each, low word first as on every little-endian machine. */
export function wordsOf(values: ColumnData["values"]): Int32Array {
  return viewAs(Int32Array, values);
}

/** What to xor a high word with, so that its signed order is the order of the dtype. */
export function highWordBias(dtype: Dtype): number {
  return dtype === "uint64" ? 1 << 31 : 0;
}

/** The exact values of a column that is neither text nor 64-bit integers. */
export function numbersOf({ dtype, values }: ColumnData): Numbers {
  if (values instanceof Int32Array || values instanceof Float64Array) return values;
  const Lane = isFloat(dtype) || dtype === "uint32" ? Float64Array : Int32Array;
  return new Lane(values as NumberArray);
}

/** The values of any column but text as numbers, with 64-bit integers rounded to the nearest. */
export function nearestNumbersOf(column: ColumnData): Numbers {
  if (!isBigintBacked(column.dtype)) return numbersOf(column);
  const words = wordsOf(column.values);
  const floats = new Float64Array(column.length);
  const isUnsigned = column.dtype === "uint64";
  for (let row = 0; row < floats.length; row++) {
    const high = words[2 * row + 1]!;
    floats[row] = (isUnsigned ? high >>> 0 : high) * WORD + (words[2 * row]! >>> 0);
  }
  return floats;
}

/** As `nearestNumbersOf`, for loops that are worth keeping to one type of array. */
export function floatsOf(column: ColumnData): Float64Array {
  const numbers = nearestNumbersOf(column);
  return numbers instanceof Float64Array ? numbers : new Float64Array(numbers);
}

/** The bits of any integer column, widened to 64. */
export function bigintsOf(column: ColumnData): BigInt64Array {
  const { dtype, values } = column;
  return isBigintBacked(dtype) ? viewAs(BigInt64Array, values) : widen(numbersOf(column));
}

function widen(wholeNumbers: Numbers): BigInt64Array {
  const result = new BigInt64Array(wholeNumbers.length);
  const words = wordsOf(result);
  for (let row = 0; row < wholeNumbers.length; row++) {
    words[2 * row] = wholeNumbers[row]!;
    words[2 * row + 1] = Math.floor(wholeNumbers[row]! / WORD);
  }
  return result;
}

/** A column of a 64-bit dtype with these bits. */
export function fromBigints(dtype: Dtype, values: BigintArray, validity: Mask = null): ColumnData {
  const typed = dtype === "uint64" ? viewAs(BigUint64Array, values) : viewAs(BigInt64Array, values);
  return makeColumn(dtype, typed, validity);
}

/** A column of any dtype but text. Integers, which must be whole, wrap; float32 rounds. */
export function fromNumbers(dtype: Dtype, values: Numbers, validity: Mask = null): ColumnData {
  if (isBigintBacked(dtype)) return fromBigints(dtype, widen(values), validity);
  const Type = ARRAY_TYPES[dtypeName(dtype) as "float64"];
  return makeColumn(dtype, values instanceof Type ? values : new Type(values), validity);
}

/** A typed array of any element type, to be filled from another of the same type. */
export interface Fillable {
  set(source: ArrayLike<number | bigint>, offset: number): void;
}
