/** Takes a user's table. One in the reference's own layout is checked, since kernels trust their arrays. */
import type { Engine } from "@isoframe/standard/contract/contract";
import {
  ARRAY_TYPES,
  type ColumnData,
  type Field,
  isValid,
  type TableData,
  type TypedArray,
} from "@isoframe/standard/data/column-data";
import { fieldOf } from "@isoframe/standard/data/field";
import { type Dtype, dtypeName, formatDtype, sameDtype } from "@isoframe/standard/dtypes/dtype";
import { parseDtype } from "@isoframe/standard/dtypes/parse";
import { DTypeError, ShapeError, show, ValueError } from "@isoframe/standard/basics/errors";
import { isList, isNested } from "@isoframe/standard/dtypes/nested";
import { countValid } from "../column/null-mask.ts";
import { adoptPlainTable, isPlainTable } from "./plain-tables.ts";

function checkDtype(dtype: unknown): Dtype {
  return dtype === "unknown" ? dtype : parseDtype(dtype);
}

function arrayTypeOf(values: unknown): string | undefined {
  if (Array.isArray(values)) return "Array";
  return ArrayBuffer.isView(values) ? (values as TypedArray)[Symbol.toStringTag] : undefined;
}

/** Arrays are read-only once given, so a table that is queried again is not read through again. */
const checkedArrays = new WeakSet<readonly unknown[]>();

function firstInvalid(dtype: "string" | "bool", values: readonly unknown[]): number {
  if (dtype === "bool") return values.findIndex((value) => (value as number) > 1);
  for (let row = 0; row < values.length; row++) if (typeof values[row] !== "string") return row;
  return -1;
}

function checkEntries({ name, dtype }: Field, values: readonly unknown[]): void {
  if ((dtype !== "string" && dtype !== "bool") || checkedArrays.has(values)) return;
  const row = firstInvalid(dtype, values);
  if (row < 0) {
    checkedArrays.add(values);
    return;
  }
  throw new ValueError(
    `column ${show(name)} is ${dtype}, but holds ${show(values[row])} in row ${row}.`,
    `Give every row ${dtype === "bool" ? "0 or 1" : "a string"}, and mark nulls in the validity mask.`,
  );
}

function checkOffsets(name: string, { values, validity, length }: ColumnData, count: number): void {
  const offsets = values as Int32Array;
  if (offsets.some((offset, at) => offset < (offsets[at - 1] ?? 0) || offset > count)) {
    throw new ValueError(
      `the offsets of column ${show(name)} must never fall, and must lie between 0 and its ${count} elements.`,
    );
  }
  for (let row = 0; validity !== null && row < length; row++) {
    if (isValid(validity, row) || offsets[row] === offsets[row + 1]) continue;
    throw new ValueError(
      `column ${show(name)} has a null list in row ${row}, but its offsets give it elements.`,
      "Give a null list the same offset as the list after it.",
    );
  }
}

function checkChildren({ name, dtype }: Field, column: ColumnData): void {
  if (!isNested(dtype)) {
    if (column.children === undefined) return;
    throw new ShapeError(`column ${show(name)} is ${formatDtype(dtype)}, which has no children.`);
  }
  const fields = isList(dtype)
    ? [{ name: `${name}[]`, dtype: dtype.inner }]
    : dtype.fields.map((field) => ({ name: `${name}.${field.name}`, dtype: field.dtype }));
  const children = column.children as (Partial<ColumnData> | undefined)[] | undefined;
  if (!Array.isArray(children) || children.length !== fields.length) {
    throw new ShapeError(
      `column ${show(name)} is ${formatDtype(dtype)}, so its children must be an array of ${fields.length}.`,
    );
  }
  const length = isList(dtype) ? (children[0]?.length ?? 0) : column.length;
  fields.forEach((field, at) => checkColumn(field, children[at], length));
  if (isList(dtype)) checkOffsets(name, column, length);
}

/** The type of a column's `values`, and how many it has for `length` rows. */
function layoutOf(dtype: Dtype, length: number): [type: string, count: number] {
  const kind = dtypeName(dtype);
  if (kind === "list") return ["Int32Array", length + 1];
  if (kind === "struct") return ["Array", 0];
  return [kind === "string" || kind === "unknown" ? "Array" : ARRAY_TYPES[kind].name, length];
}

function checkColumn(field: Field, column: Partial<ColumnData> | undefined, length: number): void {
  const { name, dtype } = field;
  const { values, validity } = column ?? {};
  const [expected, count] = layoutOf(dtype, length);
  if (arrayTypeOf(values) !== expected || !sameDtype(checkDtype(column!.dtype), dtype)) {
    throw new DTypeError(
      `column ${show(name)} must have dtype ${formatDtype(dtype)}, as its field does, and values of type ${expected}.`,
    );
  }
  if (column!.length !== length || values!.length !== count) {
    const need = count === length ? "" : `, which need ${count}`;
    throw new ShapeError(
      `column ${show(name)} has length ${show(column!.length)} and ${values!.length} values, but the table has ${length} rows${need}.`,
    );
  }
  if (
    validity !== null &&
    (arrayTypeOf(validity) !== "Uint8Array" || 8 * validity!.length < length)
  ) {
    throw new ValueError(
      `the validity of column ${show(name)} must be null, or a Uint8Array with a bit for each row.`,
    );
  }
  checkEntries(field, values as unknown[]);
  checkChildren(field, column as ColumnData);
}

function checkTable(native: unknown): TableData {
  const { fields, columns, length, metadata } = (native ?? {}) as Partial<TableData>;
  if (!Array.isArray(fields) || !Array.isArray(columns) || !Number.isInteger(length)) {
    throw new DTypeError(
      `reference.fromNative needs an array of rows, an object of columns or { fields, columns, length }, not ${show(native)}.`,
      'For a library\'s own table, use fromNative from "isoframe/auto".',
    );
  }
  if (fields.length !== columns.length) {
    throw new ShapeError(`the table has ${fields.length} fields, but ${columns.length} columns.`);
  }
  const checked = Array.from(fields, (given: Field | undefined, at): Field => {
    if (typeof given?.name !== "string")
      throw new ValueError(`field ${at} of the table needs a string as its name.`);
    const field = fieldOf(given.name, given, checkDtype(given.dtype));
    checkColumn(field, columns[at] as ColumnData | undefined, length!);
    // The kernels would pass over the values of a column that is wrongly said to have none.
    return field.untyped && countValid((columns[at] as ColumnData).validity, length!) > 0
      ? fieldOf(field.name, { dtype: field.dtype })
      : field;
  });
  return { fields: checked, columns: [...(columns as ColumnData[])], length: length!, metadata };
}

export const fromNative: Engine<TableData, TableData, string, unknown>["fromNative"] = (
  native,
  declared,
  _context,
  options,
) => {
  if (isPlainTable(native)) return adoptPlainTable(native, declared, options?.nanAsNull ?? false);
  const table = checkTable(native);
  return { table, fields: table.fields };
};
