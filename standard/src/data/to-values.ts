/** JS values going out, in the plain form or the exact one. */
import {
  type Dtype,
  formatDtype,
  isDatetime,
  isDuration,
  MILLISECONDS_PER_DAY,
  TICKS_PER_MILLISECOND,
} from "../dtypes/dtype.ts";
import { OverflowError, show } from "../basics/errors.ts";
import { assembleValues, type ColumnData, packColumn, unpackColumn } from "./column-data.ts";
import { converterFor } from "./from-values.ts";

const MAX_EXACT = 2n ** 53n;
const MAX_DATE = 8.64e15;

/** Division that rounds down, for a positive divisor. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  return dividend % divisor < 0n ? quotient - 1n : quotient;
}

/** Gives the plain form of an exact value, or `undefined` where there is none. */
function plainConverter(dtype: Dtype): ((exact: never) => number | Date | undefined) | undefined {
  const toNumber = (value: bigint): number | undefined =>
    value > MAX_EXACT || value < -MAX_EXACT ? undefined : Number(value);
  const toDate = (milliseconds: number): Date | undefined =>
    Math.abs(milliseconds) > MAX_DATE ? undefined : new Date(milliseconds);

  if (dtype === "int64" || dtype === "uint64") return toNumber;
  if (dtype === "date") return (days: number) => toDate(days * MILLISECONDS_PER_DAY);
  if (isDatetime(dtype)) {
    const scale = TICKS_PER_MILLISECOND[dtype.unit];
    return (ticks: bigint) => toDate(Number(floorDivide(ticks, scale)));
  }
  if (isDuration(dtype)) {
    const scale = TICKS_PER_MILLISECOND[dtype.unit];
    return (ticks: bigint) => {
      const safe = toNumber(ticks);
      if (safe !== undefined) return safe / Number(scale);
      const whole = toNumber(ticks / scale);
      return whole === undefined ? undefined : whole + Number(ticks % scale) / Number(scale);
    };
  }
  return undefined;
}

/** A new array of the column's values. Throws `OverflowError` where the plain form would round. */
export function columnToValues(name: string, column: ColumnData, exact: boolean): unknown[] {
  if (exact) return unpackColumn(column);
  if (column.children === undefined) return plainValues(name, column);
  // Packing the rows anew leaves out what lies under a null or outside every list, and so its errors.
  const mayOverflow = (leaf: ColumnData): boolean =>
    leaf.children?.some(mayOverflow) ?? plainConverter(leaf.dtype) !== undefined;
  const shown = mayOverflow(column) ? packColumn(column.dtype, unpackColumn(column)) : column;
  return assembleValues(shown, (leaf) => plainValues(name, leaf, "element"));
}

/** As `naturalForm`, for every value of a column. */
export function columnToNaturalValues(column: ColumnData): unknown[] {
  return assembleValues(column, (leaf) => unpackColumn(leaf).map(naturalForm(leaf.dtype)));
}

function plainValues(name: string, column: ColumnData, place = "row"): unknown[] {
  const values: unknown[] = unpackColumn(column);
  const toPlain = plainConverter(column.dtype);
  if (toPlain === undefined) return values;
  for (let row = 0; row < values.length; row++) {
    if (values[row] === null) continue;
    const plain = toPlain(values[row] as never);
    if (plain === undefined) {
      throw new OverflowError(
        `column ${show(name)} holds the ${formatDtype(column.dtype)} value ${show(values[row])} ` +
          `in ${place} ${row}, which has no exact plain JS form.`,
        "Read it with { exact: true }.",
      );
    }
    values[row] = plain;
  }
  return values;
}

/** Gives the plain form of an exact value if that loses nothing, and else the value as it is. */
export function naturalForm(dtype: Dtype): (exact: unknown) => unknown {
  const [toPlain, toExact] = [plainConverter(dtype), converterFor(dtype)];
  return (exact) => {
    const plain = exact === null ? undefined : toPlain?.(exact as never);
    return plain !== undefined && toExact(plain) === exact ? plain : exact;
  };
}
