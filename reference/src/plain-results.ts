/** A result as rows or columns, with the caller's own values wherever those have only moved. */
import {
  ARRAY_TYPES,
  type ColumnData,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { typedArrayDtype } from "@isoframe/standard/data/from-values";
import { libraryValues } from "@isoframe/standard/data/library-values";
import { originalValues } from "@isoframe/standard/data/origin";
import { recordMaker } from "@isoframe/standard/data/records";
import { isNumeric } from "@isoframe/standard/dtypes";

/** The columns as they came in, which say in what form the caller keeps values of each name. */
type Given = ReadonlyMap<string, ArrayLike<unknown>>;

const isBigint = (value: unknown): boolean => typeof value === "bigint";

/** 64-bit integers are numbers, unless one is too large or the caller had bigints under this name. */
function valuesOf(name: string, column: ColumnData, given: Given): unknown[] {
  const original = originalValues(column);
  if (original !== undefined) return original;
  if (column.dtype === "unknown") return unpackColumn(column);
  const values = libraryValues("a plain table", name, column);
  if (column.dtype !== "int64" && column.dtype !== "uint64") return values;
  const needsBigints =
    values.some(isBigint) || Array.prototype.some.call(given.get(name) ?? [], isBigint);
  return needsBigints ? unpackColumn(column) : values;
}

export function rowsOf({ fields, columns, length }: TableData, given: Given): object[] {
  const names = fields.map(({ name }) => name);
  const values = columns.map((column, at) => valuesOf(names[at]!, column, given));
  const rowAt = recordMaker(names, values);
  const sparse = [...values.keys()].filter((at) => values[at]!.includes(undefined));
  const rows = new Array<object>(length);
  for (let index = 0; index < length; index++) {
    const row = (rows[index] = rowAt(index));
    for (const at of sparse) if (!(index in values[at]!)) delete row[names[at]!];
  }
  return rows;
}

/** A column that came as a typed array goes back as one, unless it has gained a null. */
function arrayOf(name: string, column: ColumnData, given: Given): ArrayLike<unknown> {
  const parts = column.origin?.parts;
  const model = parts === undefined ? given.get(name) : parts[0]!.values;
  const dtype = typedArrayDtype(model) && column.dtype;
  const values = valuesOf(name, column, given);
  if (dtype === undefined || !isNumeric(dtype) || values.includes(null)) return values;
  const Type = typedArrayDtype(model) === dtype ? model!.constructor : ARRAY_TYPES[dtype];
  return (Type as Float64ArrayConstructor).from(
    (parts ? values : unpackColumn(column)) as number[],
  );
}

export function columnsOf(
  { fields, columns }: TableData,
  given: Given,
): [string, ArrayLike<unknown>][] {
  return fields.map(({ name }, at) => [name, arrayOf(name, columns[at]!, given)]);
}
