/** Columns and tables going out as typed arrays, which have no way to hold a null. */
import { type Dtype, formatDtype, isBigintBacked, isNumeric } from "../dtypes/dtype.ts";
import { promote } from "../dtypes/promotion.ts";
import { DTypeError, show, ValueError } from "../basics/errors.ts";
import {
  allocate,
  type ColumnData,
  isValid,
  type TableData,
  type TypedArray,
} from "./column-data.ts";
import { isNested } from "../dtypes/nested.ts";

/** Values, row after row, in the form that libraries of n-dimensional arrays take. */
export interface ShapedValues<Values extends ArrayLike<unknown> = ArrayLike<unknown>> {
  readonly data: Values;
  readonly shape: readonly [rows: number, columns: number];
}

/** A typed array of a frame's values, row after row. Its `data` is a plain view of the same memory. */
export type Matrix = TypedArray & ShapedValues<TypedArray>;

function checkedValues(name: string, { dtype, length, validity, values }: ColumnData): TypedArray {
  if (dtype === "string" || dtype === "unknown" || isNested(dtype)) {
    throw new DTypeError(
      `column ${show(name)} is ${formatDtype(dtype)}, which no typed array holds.`,
      "Leave it out, or read it with toValues().",
    );
  }
  for (let row = 0; validity !== null && row < length; row++) {
    if (isValid(validity, row)) continue;
    throw new ValueError(
      `column ${show(name)} has a null in row ${row}, which a typed array cannot hold.`,
      "Use fillNull() or dropNulls() first.",
    );
  }
  return values as TypedArray;
}

/** A copy, so that writing to it changes no frame. Temporal values are in their exact form. */
export function columnToArray(name: string, column: ColumnData): TypedArray {
  return checkedValues(name, column).slice(0, column.length);
}

export function tableToMatrix({ fields, columns, length }: TableData): Matrix {
  const arrays = columns.map((column, at) => checkedValues(fields[at]!.name, column));
  let dtype: Dtype = fields[0]?.dtype ?? "float64";
  for (const field of fields) {
    const wider: Dtype | undefined = promote(dtype, field.dtype);
    if (
      wider === undefined ||
      (!isNumeric(wider) && formatDtype(dtype) !== formatDtype(field.dtype))
    ) {
      throw new DTypeError(
        `toArray cannot put column ${show(field.name)} (${formatDtype(field.dtype)}) in one array with ${formatDtype(dtype)}.`,
        "Cast the columns to one dtype first.",
      );
    }
    dtype = wider;
  }
  const data = allocate(dtype, length * fields.length) as unknown[];
  const convert = isBigintBacked(dtype) ? BigInt : Number;
  arrays.forEach((values, at) => {
    for (let row = 0; row < length; row++) data[row * arrays.length + at] = convert(values[row]!);
  });
  const array = data as unknown as TypedArray;
  return Object.defineProperties(array, {
    data: { value: array.subarray() },
    shape: { value: [length, fields.length] },
  }) as Matrix;
}
