/** Values on the wire. The dtype says how to read one, so what JSON lacks is written as text. */
import {
  type ColumnData,
  type ExactValue,
  isValid,
  listColumn,
  packColumn,
  structColumn,
} from "../data/column-data.ts";
import { type Dtype, INTEGER_RANGES, isBigintBacked, isFloat, isInteger } from "../dtypes/dtype.ts";
import { isList, isNested, isStruct } from "../dtypes/nested.ts";
import type { Budget } from "./budget.ts";
import type { Json } from "./document.ts";
import { showDtype } from "./dtype-table.ts";
import { malformed, readArray } from "./shapes.ts";

export function writeValue(value: ExactValue): Json {
  if (typeof value === "bigint") return String(value);
  if (Object.is(value, -0)) return "-0";
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/** A list is an array of its elements, and a struct an array of its fields. */
export function writeColumn(whole: ColumnData, onGrowth: (characters: number) => void): Json[] {
  const writeRow = (column: ColumnData, row: number): Json => {
    const { dtype, values, children } = column;
    onGrowth(2);
    if (!isValid(column.validity, row)) return null;
    if (isStruct(dtype)) return children!.map((child) => writeRow(child, row));
    if (isList(dtype))
      return writeRows(children![0]!, values[row] as number, values[row + 1] as number);
    if (dtype === "string") onGrowth((values[row] as string).length);
    return dtype === "bool" ? values[row] !== 0 : writeValue(values[row] as ExactValue);
  };
  const writeRows = (column: ColumnData, start: number, stop: number): Json[] => {
    const rows: Json[] = [];
    for (let row = start; row < stop; row++) rows.push(writeRow(column, row));
    return rows;
  };
  return writeRows(whole, 0, whole.length);
}

function readFloat(value: unknown, dtype: Dtype): number | undefined {
  if (["NaN", "Infinity", "-Infinity", "-0"].includes(value as string)) return Number(value);
  if (typeof value !== "number" || !Number.isFinite(value)) return undefined;
  return dtype === "float64" || Math.fround(value) === value ? value : undefined;
}

function readWhole(value: unknown, dtype: Dtype): number | bigint | undefined {
  const storage = dtype === "date" ? "int32" : "int64";
  const [least, most] = INTEGER_RANGES[isInteger(dtype) ? dtype : storage];
  let whole: number | bigint | undefined;
  if (!isBigintBacked(dtype)) whole = Number.isInteger(value) ? (value as number) + 0 : undefined;
  else if (typeof value === "string" && /^(?:0|-?[1-9]\d{0,19})$/.test(value))
    whole = BigInt(value);
  return whole !== undefined && whole >= least && whole <= most ? whole : undefined;
}

function readPresent(value: unknown, dtype: Dtype): ExactValue | undefined {
  if (dtype === "bool") return typeof value === "boolean" ? value : undefined;
  if (dtype === "string") return typeof value === "string" ? value : undefined;
  if (isNested(dtype)) return undefined;
  return isFloat(dtype) ? readFloat(value, dtype) : readWhole(value, dtype);
}

/** A literal, which for a list or a struct can only be null. */
export function readValue(value: unknown, dtype: Dtype): ExactValue {
  const exact = value === null ? null : readPresent(value, dtype);
  if (exact !== undefined) return exact;
  if (isNested(dtype)) throw malformed("a literal list or struct", "null", value);
  const form = isBigintBacked(dtype) ? ", written as a string of digits" : "";
  throw malformed("a value", `one that ${showDtype(dtype)} holds exactly${form}`, value);
}

export function readColumn(rows: readonly unknown[], dtype: Dtype, budget: Budget): ColumnData {
  // One null struct stands for a null in each of its fields.
  budget.spend("values", rows.length + 1);
  if (isStruct(dtype)) {
    const width = dtype.fields.length;
    const records = rows.map((row) =>
      row === null ? null : readArray("a struct", row, width, width),
    );
    const children = dtype.fields.map((field, at) =>
      readColumn(
        records.map((record) => record && record[at]),
        field.dtype,
        budget,
      ),
    );
    return structColumn(dtype, rows, children);
  }
  if (isList(dtype)) {
    const lists = rows.map((row) => (row === null ? [] : readArray("a list", row)));
    const offsets = new Int32Array(rows.length + 1);
    lists.forEach((list, row) => (offsets[row + 1] = offsets[row]! + list.length));
    return listColumn(dtype, rows, offsets, readColumn(lists.flat(), dtype.inner, budget));
  }
  return packColumn(
    dtype,
    rows.map((row) => readValue(row, dtype)),
  );
}
