import {
  areOfOneType,
  CarriedColumn,
  valuesAtRows,
} from "@isoframe/standard/backend/carried-column";
import type { ColumnOrigin, Field } from "@isoframe/standard/data/column-data";
import { fieldOf, type FieldType } from "@isoframe/standard/data/field";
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
} from "@isoframe/standard/dtypes/dtype";
import { OverflowError, show, UnsupportedError } from "@isoframe/standard/basics/errors";
import type { DataFrame } from "danfojs";
import { dataFromCells, unboxed } from "./read.ts";
import { library } from "../library/binding.ts";
import { Source } from "./source.ts";
import {
  type Cells,
  cellsIn,
  type Column,
  columnOf,
  type DanfoDtype,
  type DanfoTable,
  isWide,
  rowsOf,
} from "../library/table.ts";

/** What the columns of a frame from `toNative` were, since Danfo.js has too few dtypes to say. */
export const typesOfFrame = new WeakMap<object, ReadonlyMap<string, FieldType | undefined>>();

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

interface NativeColumn {
  readonly values: readonly unknown[];
  readonly label: string;
  readonly type: FieldType | undefined;
}

function typeOf(field: Field): FieldType {
  const nested = field.native?.nested;
  return nested === undefined ? fieldOf(field.name, field) : { dtype: nested };
}

/** A column whose rows have only moved has the values and the label that it came with. */
function givenBack(field: Field, { parts, rows }: ColumnOrigin): NativeColumn | undefined {
  if (parts.some((part) => part.values === undefined)) return undefined;
  const sources = parts.filter((part) => part instanceof Source);
  const all =
    parts.length === 1 ? parts[0]!.values! : parts.flatMap((part) => Array.from(part.values!));
  const values = rows === null ? (all as unknown[]) : valuesAtRows(all, rows);
  // One frame may hold as a bigint what another holds as a number.
  if (parts.length > 1 && field.dtype !== "unknown" && !areOfOneType(values)) return undefined;
  const { label } = sources[0]!.options;
  const keepsLabel =
    sources.length === parts.length && sources.every(({ options }) => options.label === label);
  // The values say what the column is, so it is not looked at unless there are none.
  const isSaid =
    parts.length === 1 && values.some((value) => value != null && !Number.isNaN(value));
  return {
    values,
    label: (keepsLabel ? label : undefined) ?? nativeDtype(field, values),
    type: isSaid ? sources[0]!.options.remembered : typeOf(field),
  };
}

function nativeColumn(field: Field, column: Column): NativeColumn {
  const given = column instanceof CarriedColumn ? givenBack(field, column.origin) : undefined;
  if (given !== undefined) return given;
  const values = nativeValues(field, cellsIn(column));
  return { values, label: nativeDtype(field, values), type: typeOf(field) };
}

export function toNative(table: DanfoTable, fields: readonly Field[]): DataFrame {
  const names = fields.map(({ name }) => name);
  const columns = fields.map((field) => nativeColumn(field, columnOf(table, field)));
  const standIns = names.map((name) => {
    let standIn = name;
    while (isReserved(standIn) || (standIn !== name && names.includes(standIn)))
      standIn = `column ${standIn}`;
    return standIn;
  });
  const frame = new library.DataFrame(rowsOf(columns.map(({ values }) => values)), {
    columns: standIns,
    dtypes: columns.map(({ label }) => label),
  });
  frame.$setColumnNames(names);
  typesOfFrame.set(frame, new Map(names.map((name, at) => [name, columns[at]!.type])));
  return frame;
}
