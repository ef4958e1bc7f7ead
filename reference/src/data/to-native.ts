/** A result as rows or columns, with the caller's own values wherever those have only moved. */
import type { GiveBack } from "@isoframe/standard/contract/contract";
import {
  ARRAY_TYPES,
  type ColumnData,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { typedArrayDtype } from "@isoframe/standard/data/from-values";
import { libraryValues } from "@isoframe/standard/data/library-values";
import { originalValues } from "@isoframe/standard/data/original-values";
import { tableToRows } from "@isoframe/standard/data/to-rows";
import { isBigintBacked, isNumeric } from "@isoframe/standard/dtypes/dtype";

/** The columns as they came in, which say in what form the caller keeps values of each name. */
type Given = ReadonlyMap<string, ArrayLike<unknown>>;

/** Whether the exact form of the values is also the one that the caller expects. */
function isPlain({ dtype }: ColumnData): boolean {
  return typeof dtype === "string" && dtype !== "date" && !isBigintBacked(dtype);
}

const isBigint = (value: unknown): boolean => typeof value === "bigint";

/** 64-bit integers are numbers, unless one is too large or the caller had bigints under this name. */
function valuesOf(name: string, column: ColumnData, given: Given): unknown[] {
  const original = originalValues(column);
  if (original !== undefined) return original;
  if (isPlain(column)) return unpackColumn(column);
  const values = libraryValues("a plain table", name, column);
  if (column.dtype !== "int64" && column.dtype !== "uint64") return values;
  const needsBigints =
    values.some(isBigint) || Array.prototype.some.call(given.get(name) ?? [], isBigint);
  return needsBigints ? unpackColumn(column) : values;
}

function rowsOf({ fields, columns, length }: TableData, given: Given): object[] {
  const names = fields.map(({ name }) => name);
  const values = columns.map((column, at) =>
    column.origin === undefined && isPlain(column)
      ? undefined
      : valuesOf(names[at]!, column, given),
  );
  // An "unknown" column is read as it stands.
  const asTheyStand = columns.map((column, at): ColumnData => {
    const own = values[at];
    return own ? { dtype: "unknown", length, values: own, validity: null } : column;
  });
  const rows = tableToRows({ fields, columns: asTheyStand, length }, false);
  values.forEach((own, at) => {
    if (!own?.includes(undefined)) return;
    for (let row = 0; row < length; row++) if (!(row in own)) delete rows[row]![names[at]!];
  });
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

export function plainGiveBack(kind: "rows" | "object" | "map", given: Given): GiveBack {
  return (data) => {
    if (kind === "rows") return rowsOf(data, given);
    const entries = data.fields.map(
      ({ name }, at) => [name, arrayOf(name, data.columns[at]!, given)] as const,
    );
    return kind === "map" ? new Map(entries) : Object.fromEntries(entries);
  };
}
