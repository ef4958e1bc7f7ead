/** Data into Polars. Numbers cross as typed arrays, and nulls as a mask beside them. */
import {
  type ColumnData,
  type Field,
  isValid,
  type TableData,
  type TypedArray,
} from "@isoframe/standard/data/column-data";
import { show } from "@isoframe/standard/basics/errors";
import { isNested, isStruct } from "@isoframe/standard/dtypes/nested";
import {
  type Frame,
  frameOf,
  numberSeries,
  type Series,
  stringSeries,
} from "../library/binding.ts";
import { col, type Expr, when } from "../library/expr.ts";
import { requireWellFormed } from "../library/literals.ts";
import { polarsName } from "../library/names.ts";
import { selectFrom } from "../library/query.ts";
import { polarsType, storageType } from "../library/types.ts";
import { listPool, structSeries } from "./nested.ts";
import { originalSeries } from "./series-origin.ts";

function textSeries({ length, values, validity }: ColumnData, where: string): Series {
  const texts = new Array<string | null>(length);
  for (let row = 0; row < length; row++) {
    texts[row] = isValid(validity, row) ? requireWellFormed(String(values[row]), where) : null;
  }
  return stringSeries("", texts);
}

function unpackBits(validity: Uint8Array, length: number): Uint8Array {
  const flags = new Uint8Array(length);
  for (let row = 0; row < length; row++) flags[row] = (validity[row >>> 3]! >>> (row & 7)) & 1;
  return flags;
}

function nestedSeries(column: ColumnData, where: string): Series {
  const { dtype, length, validity } = column;
  const children = column.children!.map((child) => toSeries(child, where));
  const { values, positions } = isStruct(dtype)
    ? { values: structSeries(dtype, children), positions: rowNumbers(column).values }
    : listPool(column, children[0]!);
  if (isStruct(dtype) && validity === null) return values;
  return values.takeWithSeries(
    toSeries({ dtype: "uint32", length, values: positions, validity }, where),
  );
}

/** `where` names the column in an error. */
export function toSeries(column: ColumnData, where: string): Series {
  const { dtype, length, values, validity } = column;
  if (dtype === "string") return textSeries(column, where);
  if (isNested(dtype)) return nestedSeries(column, where);
  const parts = [numberSeries("values", (values as TypedArray).subarray(0, length))];
  const isStoredAsItIs = storageType(dtype) === polarsType(dtype);
  if (validity === null && isStoredAsItIs) return parts[0]!;
  let result: Expr = col("values");
  if (validity !== null) {
    parts.push(numberSeries("valid", unpackBits(validity, length)));
    result = when(col("valid").cast("Boolean"), result);
  }
  return selectFrom(frameOf(parts), [result.cast(polarsType(dtype))])[0]!;
}

/** Each row's own number, or null where the column is. */
export function rowNumbers({ length, validity }: ColumnData): ColumnData {
  const values = new Uint32Array(length);
  for (let row = 0; row < length; row++) values[row] = row;
  return { dtype: "uint32", length, values, validity };
}

export function isDecimal(field: Field): boolean {
  return field.native?.decimal === true;
}

/**
 * An "unknown" column that came from Polars is loaded as it came, and any other decimal as its text,
 * which Polars can cast. The values of the rest stay in JS, and Polars moves their row numbers.
 */
export function loadColumns({ fields, columns }: TableData): {
  frame: Frame;
  foreign: Map<string, readonly unknown[]>;
} {
  const foreign = new Map<string, readonly unknown[]>();
  const load = (field: Field, column: ColumnData): Series => {
    const where = `column ${show(field.name)}`;
    if (field.dtype !== "unknown") return toSeries(column, where);
    const original = column.origin && originalSeries(column.origin);
    if (original !== undefined) return original;
    if (isDecimal(field)) return textSeries(column, where);
    foreign.set(field.name, column.values as readonly unknown[]);
    return toSeries(rowNumbers(column), where);
  };
  const all = fields.map((field, at) => {
    const series = load(field, columns[at]!);
    series.rename(polarsName(field.name));
    return series;
  });
  return { frame: frameOf(all), foreign };
}
