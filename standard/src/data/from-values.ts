/** JS values coming in: dtype inference, and conversion to the exact form of a dtype. */
import { checkArguments } from "../basics/signature.ts";
import {
  datetime,
  type Dtype,
  dtypeName,
  formatDtype,
  INTEGER_RANGES,
  type IntegerDtype,
  isBigintBacked,
  isDatetime,
  isInteger,
  MILLISECONDS_PER_DAY,
  type NumericDtype,
  TICKS_PER_MILLISECOND,
  type TimeUnit,
} from "../dtypes/dtype.ts";
import { DTypeError, show, ValueError } from "../basics/errors.ts";
import {
  allocate,
  allValid,
  ARRAY_TYPES,
  type ColumnData,
  type ExactValue,
  setNull,
  type TypedArray,
} from "./column-data.ts";

/** Gives the exact form of a value that is not null, or `undefined` if it does not fit. */
export type Converter = (value: unknown) => ExactValue | undefined;

/** For messages: the row of the table that the value at a position belongs to. */
export type RowOf = (position: number) => number;

const TYPED_ARRAY_DTYPES: Readonly<Record<string, NumericDtype>> = {
  Int8Array: "int8",
  Int16Array: "int16",
  Int32Array: "int32",
  BigInt64Array: "int64",
  Uint8Array: "uint8",
  Uint8ClampedArray: "uint8",
  Uint16Array: "uint16",
  Uint32Array: "uint32",
  BigUint64Array: "uint64",
  Float32Array: "float32",
  Float64Array: "float64",
};

/** Recognises a `Date` of any realm. */
export function isDate(value: unknown): value is Date {
  if (typeof value !== "object") return false;
  return value instanceof Date || Object.prototype.toString.call(value) === "[object Date]";
}

/** Whether a JS value counts as null on its way in: `null`, `undefined` or an `Invalid Date`. */
export function isNull(value: unknown): boolean {
  return value == null || (isDate(value) && Number.isNaN(value.getTime()));
}

export function typedArrayDtype(values: unknown): NumericDtype | undefined {
  if (!ArrayBuffer.isView(values)) return undefined;
  return TYPED_ARRAY_DTYPES[(values as TypedArray)[Symbol.toStringTag]];
}

const DATE_DTYPE = datetime("ms");

/** The dtype that a value which is not null has by itself. */
export function dtypeOfValue(value: unknown): Dtype {
  switch (typeof value) {
    case "number":
      return "float64";
    case "bigint":
      return "int64";
    case "string":
      return "string";
    case "boolean":
      return "bool";
    default:
      return isDate(value) ? DATE_DTYPE : "unknown";
  }
}

function kindName(dtype: Dtype): string {
  return dtype === "unknown" ? "not a plain value" : formatDtype(dtype);
}

/** Reads every value. Throws `DTypeError` on mixed kinds; objects give `"unknown"`. */
export function inferDtype(
  name: string,
  values: ArrayLike<unknown>,
  rowOf: RowOf = (row) => row,
): Dtype {
  const typed = typedArrayDtype(values);
  if (typed !== undefined) return typed;
  let dtype: Dtype | undefined;
  let firstRow = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (isNull(value)) continue;
    const found = dtypeOfValue(value);
    if (dtype === undefined) {
      dtype = found;
      firstRow = row;
    } else if (found !== dtype) {
      throw new DTypeError(
        `column ${show(name)} mixes kinds of value: row ${rowOf(row)} holds ${show(value)} ` +
          `(${kindName(found)}), but row ${rowOf(firstRow)} holds ${show(values[firstRow])} ` +
          `(${kindName(dtype)}).`,
        "Convert the values to one kind first, for example with String() or Number().",
      );
    }
  }
  return dtype ?? "float64";
}

function integerConverter(dtype: IntegerDtype): Converter {
  const [min, max] = INTEGER_RANGES[dtype];
  if (isBigintBacked(dtype)) {
    return (value) => {
      const whole = Number.isInteger(value) ? BigInt(value as number) : value;
      return typeof whole === "bigint" && whole >= min && whole <= max ? whole : undefined;
    };
  }
  const low = Number(min);
  const high = Number(max);
  return (value) => {
    const whole = (typeof value === "bigint" ? Number(value) : value) as number;
    // Adding zero turns -0 into 0.
    return Number.isInteger(whole) && whole >= low && whole <= high ? whole + 0 : undefined;
  };
}

function toFloat64(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  if (typeof value !== "bigint") return undefined;
  const float = Number(value);
  return Number.isFinite(float) && BigInt(float) === value ? float : undefined;
}

function toFloat32(value: unknown): number | undefined {
  const float = toFloat64(value);
  if (float === undefined) return undefined;
  const rounded = Math.fround(float);
  return Number.isFinite(float) && !Number.isFinite(rounded) ? undefined : rounded;
}

/** The ticks that a number of milliseconds stands for, if it is the nearest double to some. */
function millisecondsToTicks(milliseconds: number, unit: TimeUnit): bigint | undefined {
  if (!Number.isFinite(milliseconds)) return undefined;
  const scale = Number(TICKS_PER_MILLISECOND[unit]);
  const whole = Math.trunc(milliseconds);
  const rest = Math.round((milliseconds - whole) * scale);
  const error = Math.abs(whole + rest / scale - milliseconds);
  if (error > (scale === 1 ? 0 : Math.abs(milliseconds) * Number.EPSILON)) return undefined;
  return BigInt(whole) * TICKS_PER_MILLISECOND[unit] + BigInt(rest);
}

/** Accepts both forms that values go out in: the plain one and the exact one. */
export function converterFor(dtype: Dtype): Converter {
  if (isInteger(dtype)) return integerConverter(dtype);
  switch (dtype) {
    case "float64":
      return toFloat64;
    case "float32":
      return toFloat32;
    case "bool":
      return (value) => (typeof value === "boolean" ? value : undefined);
    case "string":
      return (value) => (typeof value === "string" ? value : undefined);
    case "unknown":
      return (value) => value as ExactValue;
    case "date": {
      const toDays = integerConverter("int32");
      return (value) => toDays(isDate(value) ? value.getTime() / MILLISECONDS_PER_DAY : value);
    }
  }
  if (dtype.kind === "list" || dtype.kind === "struct") return () => undefined;
  const toTicks = integerConverter("int64");
  const isPlainForm = isDatetime(dtype) ? isDate : (value: unknown) => typeof value === "number";
  return (value) => {
    if (typeof value === "bigint") return toTicks(value);
    return isPlainForm(value) ? toTicks(millisecondsToTicks(Number(value), dtype.unit)) : undefined;
  };
}

function areStrings(values: readonly unknown[]): boolean {
  for (let row = 0; row < values.length; row++) if (typeof values[row] !== "string") return false;
  return true;
}

/**
 * For the commonest dtypes: copies values from `row` on for as long as they need no conversion, and
 * gives the row where that ends. Each loop is its own, so that it sees only one kind of array.
 */
const RUN_COPIERS: Readonly<
  Record<string, (input: ArrayLike<unknown>, values: never, row: number) => number>
> = {
  float64(input, values: Float64Array, row) {
    for (let value; typeof (value = input[row]) === "number"; row++) values[row] = value;
    return row;
  },
  int32(input, values: Int32Array, row) {
    for (let value; typeof (value = input[row]) === "number" && (value | 0) === value; row++)
      values[row] = value;
    return row;
  },
  string(input, values: string[], row) {
    for (let value; typeof (value = input[row]) === "string"; row++) values[row] = value;
    return row;
  },
};

/**
 * Copies JS values into a column, of the declared dtype or else the inferred one. Throws
 * `ValueError` for a value that does not fit.
 */
export function columnFromValues(
  name: string,
  input: ArrayLike<unknown>,
  declared?: Dtype,
  rowOf: RowOf = (row) => row,
): ColumnData {
  checkArguments("columnFromValues(name, input, declared?, rowOf?)", arguments);
  const dtype = declared ?? inferDtype(name, input);
  const length = input.length;
  if (typedArrayDtype(input) === dtype) {
    const Values = ARRAY_TYPES[dtype as "float64"];
    return { dtype, length, values: new Values(input as Float64Array), validity: null };
  }
  if (dtype === "string" && Array.isArray(input) && areStrings(input)) {
    return { dtype, length, values: (input as string[]).slice(), validity: null };
  }
  const values = allocate(dtype, length);
  const copyRun = RUN_COPIERS[dtypeName(dtype)];
  const convert = converterFor(dtype);
  let validity: Uint8Array | null = null;
  for (let row = 0; row < length; row++) {
    if (copyRun !== undefined && (row = copyRun(input, values as never, row)) === length) break;
    const value = input[row];
    if (isNull(value)) {
      setNull((validity ??= allValid(length)), row);
      continue;
    }
    const exact = convert(value);
    if (exact === undefined) {
      throw new ValueError(
        `column ${show(name)} is ${formatDtype(dtype)}, which cannot hold ${show(value)} in row ${rowOf(row)}.`,
        "Declare a dtype that holds it, or convert the value first.",
      );
    }
    values[row] = exact;
  }
  return { dtype, length, values, validity };
}
