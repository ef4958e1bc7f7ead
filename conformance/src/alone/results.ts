/**
 * From what a script printed to what the oracle can judge. A library alone is judged by its values:
 * its types, and the order of its columns, are its own affair.
 */
import type { Dtype } from "@isoframe/standard";
import { type NestedValue, range, type Table } from "../case/case.ts";
import { type Cell, isInterval, isValue } from "../oracle/values/cells.ts";
import {
  bitsOf,
  isDatetime,
  isDuration,
  isInteger,
  isListDtype,
  isNumeric,
  isPointInTime,
  isStructDtype,
  TICKS_PER_SECOND,
  unitOf,
} from "../oracle/values/dtypes.ts";
import type { Frame } from "../oracle/values/model.ts";
import { dateOf, MILLISECONDS_PER_DAY } from "./literals.ts";
import type { Columns, Field, Phrasebook } from "./phrasebook.ts";

/** An array of rows as columns. With no rows there are no names, so those expected stand in. */
export function columnsOfRows(printed: unknown, expected: readonly Field[]): Columns {
  const rows = printed as readonly Readonly<Record<string, unknown>>[];
  const names = rows.length === 0 ? expected.map(({ name }) => name) : rows.flatMap(Object.keys);
  const valueOf = (row: (typeof rows)[number], name: string): unknown =>
    Object.hasOwn(row, name) ? row[name] : undefined;
  return new Map([...new Set(names)].map((name) => [name, rows.map((row) => valueOf(row, name))]));
}

function exactTime(date: Date, dtype: Dtype): unknown {
  const time = date.getTime();
  if (Number.isNaN(time)) return date;
  if (dtype === "date") return time / MILLISECONDS_PER_DAY;
  return BigInt(time) * (TICKS_PER_SECOND[unitOf(dtype)] / 1000n);
}

function exactNumber(value: number | bigint, dtype: Dtype): unknown {
  const isWide =
    isDatetime(dtype) || isDuration(dtype) || (isInteger(dtype) && bitsOf(dtype) === 64);
  if (isWide) return Number.isInteger(value) ? BigInt(value) : value;
  if (!isNumeric(dtype)) return value;
  if (isInteger(dtype) && value === 0) return 0;
  return dtype === "float32" ? Math.fround(Number(value)) : Number(value);
}

/** The value in the oracle's form. What has no such form is left as it is, and so differs. */
function exactValue(given: unknown, dtype: Dtype, phrasebook: Phrasebook): unknown {
  if (given === null || given === undefined) return null;
  const value = phrasebook.decode === undefined ? given : phrasebook.decode(given, dtype);
  if (value instanceof Date) return isPointInTime(dtype) ? exactTime(value, dtype) : value;
  if (typeof value === "number" || typeof value === "bigint") return exactNumber(value, dtype);
  if (isListDtype(dtype) && Array.isArray(value))
    return value.map((item) => exactValue(item, dtype.inner, phrasebook));
  if (!isStructDtype(dtype) || typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => {
      const field = dtype.fields.find(({ name }) => name === key);
      return [key, field === undefined ? part : exactValue(part, field.dtype, phrasebook)];
    }),
  );
}

/** The columns as the library gave them, with those that are expected first and in their order. */
export function givenTable(columns: Columns, expected: readonly Field[]): Table {
  const others = [...columns.keys()].filter((name) => !expected.some((each) => each.name === name));
  return [
    ...expected.filter(({ name }) => columns.has(name)),
    ...others.map((name): Field => ({ name, dtype: "unknown" })),
  ].map(({ name, dtype }) => ({ name, dtype, values: columns.get(name) as NestedValue[] }));
}

export function exactTable(given: Table, phrasebook: Phrasebook): Table {
  return given.map(({ name, dtype, values }) => ({
    name,
    dtype,
    values: values.map((value) => exactValue(value, dtype, phrasebook) as NestedValue),
  }));
}

/** The number with the fewest digits among those permitted, if they differ only by rounding. */
function roundestWithin(low: number, high: number): number | undefined {
  const middle = low / 2 + high / 2;
  if (!(high - low <= 1e-9 * Math.max(1, Math.abs(middle)))) return undefined;
  const rounded = range(17).map((digits) => Number(middle.toPrecision(digits + 1)));
  return [0, ...rounded].find((value) => low <= value && value <= high);
}

function readableCell(cell: Cell, dtype: Dtype): Cell {
  if (isInterval(cell) && typeof cell.low === "number")
    return roundestWithin(cell.low, cell.high as number) ?? cell;
  if (!isValue(cell) || cell === null) return cell;
  if (isPointInTime(dtype)) return dateOf(cell as number, dtype)?.toISOString() ?? cell;
  return typeof cell === "bigint" && Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
}

/** For people who do not know isoframe's exact forms: times as ISO text, small integers plain. */
export function readableFrame(frame: Frame): Frame {
  const columns = frame.columns.map((column) => ({
    ...column,
    cells: column.cells.map((cell) => readableCell(cell, column.dtype)),
  }));
  return { ...frame, columns };
}
