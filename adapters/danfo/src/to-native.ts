import type { Field } from "@isoframe/standard/data/column-data";
import { converterFor } from "@isoframe/standard/data/from-values";
import { libraryValues } from "@isoframe/standard/data/library-values";
import { columnFromAnyValues } from "@isoframe/standard/data/nested-values";
import { columnToValues } from "@isoframe/standard/data/to-values";
import {
  formatDtype,
  isDatetime,
  isDuration,
  isInteger,
  isTemporal,
} from "@isoframe/standard/dtypes";
import { OverflowError, show, UnsupportedError } from "@isoframe/standard/errors";
import type { DataFrame } from "danfojs";
import { library } from "./library.ts";
import { dataFromCells, unboxed } from "./table-data.ts";
import { type Cells, cellsOf, type DanfoDtype, isWide, rowsOf, type Table } from "./table.ts";

/** The fields of each frame that `toNative` has made, since Danfo.js has too few dtypes to say. */
export const fieldsOfFrame = new WeakMap<object, readonly Field[]>();

const REMEDY = "Cast or drop the column first, or collect() and read it with { exact: true }.";

/** Numbers and `Date`s, each of which stands for exactly the value in its cell. */
function plainValues(field: Field, cells: Cells): unknown[] {
  const { name, dtype } = field;
  const problem = `Danfo.js cannot hold every value of the ${formatDtype(dtype)} column ${show(name)} exactly`;
  let values: unknown[];
  try {
    values = columnToValues(name, dataFromCells(field, cells), false);
  } catch (cause) {
    if (!(cause instanceof OverflowError)) throw cause;
    throw new UnsupportedError(`${problem}: one is too large.`, REMEDY, { cause });
  }
  if (!(isDatetime(dtype) || isDuration(dtype)) || dtype.unit === "ms") return values;
  const toTicks = converterFor(dtype);
  const row = values.findIndex(
    (value, at) => value !== null && toTicks(value) !== BigInt(cells[at] as number),
  );
  if (row === -1) return values;
  throw new UnsupportedError(`${problem}: the one in row ${row} would be rounded.`, REMEDY);
}

function nativeValues(field: Field, cells: Cells): readonly unknown[] {
  const { name, native } = field;
  if (native?.nested !== undefined)
    return libraryValues(
      "Danfo.js",
      name,
      columnFromAnyValues(name, unboxed(cells), native.nested),
    );
  if (field.dtype === "unknown") return unboxed(cells);
  return isTemporal(field.dtype) || isWide(cells) ? plainValues(field, cells) : cells;
}

/** "float32" is the library's label for any number. "int32" also decides the dtype of a tensor. */
function nativeDtype({ dtype }: Field, values: readonly unknown[]): DanfoDtype {
  if (dtype === "bool") return "boolean";
  // "string" is what Danfo.js itself calls a column of objects.
  if (dtype === "string" || dtype === "unknown") return "string";
  if (dtype === "date" || isDatetime(dtype)) return "datetime";
  const isInt32 = (value: unknown): boolean => value === null || value === ((value as number) | 0);
  return isInteger(dtype) && values.every(isInt32) ? "int32" : "float32";
}

/** A frame gets a property for each column, and one with this name would hide its own state. */
function isReserved(name: string): boolean {
  return (
    name.startsWith("$") ||
    Object.getOwnPropertyDescriptor(library.NDframe.prototype, name)?.get !== undefined
  );
}

export function toNative(table: Table, fields: readonly Field[]): DataFrame {
  const names = fields.map(({ name }) => name);
  const columns = fields.map((field) => nativeValues(field, cellsOf(table, field)));
  const standIns = names.map((name) => {
    let standIn = name;
    while (isReserved(standIn) || (standIn !== name && names.includes(standIn)))
      standIn = `column ${standIn}`;
    return standIn;
  });
  const frame = new library.DataFrame(rowsOf(columns), {
    columns: standIns,
    dtypes: fields.map((field, at) => nativeDtype(field, columns[at]!)),
  });
  frame.$setColumnNames(names);
  fieldsOfFrame.set(frame, fields);
  return frame;
}
