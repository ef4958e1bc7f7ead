import type { Field } from "@isoframe/standard/data/column-data";
import { columnFromValues, inferDtype, isNull } from "@isoframe/standard/data/from-values";
import type { Dtype } from "@isoframe/standard/dtypes";
import { show, ValueError } from "@isoframe/standard/errors";
import type { DataFrame } from "danfojs";
import type { DanfoContext } from "./corrections.ts";
import { cellsFromData } from "./table-data.ts";
import { type Cells, columnOfRows, type Table, tableOf } from "./table.ts";
import { fieldsOfFrame } from "./to-native.ts";

/** A Danfo.js `DataFrame`, or what one of its methods returns, which is of a base class. */
export type DanfoFrame = Pick<DataFrame, "values" | "columns" | "dtypes" | "groupby">;

/**
 * What lies behind `values`, `columns` and `dtypes`, which a column of the same name hides. The
 * rows are the truth: some methods that work in place leave the copy by column out of date.
 */
interface FrameState {
  readonly $isSeries: boolean;
  readonly $data: readonly (readonly unknown[])[];
  readonly $columns: readonly unknown[];
  readonly $dtypes: readonly string[];
}

interface Column {
  readonly dtype: Dtype;
  readonly cells: Cells;
}

/** Looks at the shape and not the class, so that a frame of another copy of the library passes. */
function stateOf(native: unknown): FrameState {
  const state = native as Partial<FrameState> | null | undefined;
  if (state?.$isSeries === true) {
    throw new ValueError(
      "danfo.fromNative needs a Danfo.js DataFrame, not a Series.",
      "Use danfo.columnFrom(series.values), or put the Series in a DataFrame.",
    );
  }
  if (state?.$isSeries !== false || !Array.isArray(state.$data) || !Array.isArray(state.$columns)) {
    throw new ValueError(
      `danfo.fromNative needs a Danfo.js DataFrame, not ${show(native)}.`,
      "For plain data, use danfo.fromRows() or danfo.fromColumns().",
    );
  }
  const width = state.$columns.length;
  const row = state.$data.findIndex((values) => !Array.isArray(values) || values.length > width);
  if (row !== -1) {
    throw new ValueError(
      `row ${row} of this Danfo.js frame does not fit its ${width} columns.`,
      "Build the frame from rows that all have the same keys, or use danfo.fromRows().",
    );
  }
  return state as FrameState;
}

/** The dtype of values that are cells as they stand: all numbers, all strings or all booleans. */
function plainDtype(values: readonly unknown[]): Dtype | undefined {
  const kind = typeof (values.find((value) => value != null) ?? 0);
  for (const value of values) if (typeof value !== kind && value !== null) return undefined;
  return ({ number: "float64", string: "string", boolean: "bool" } as const)[kind as "number"];
}

/** Danfo.js writes NaN for a missing value of any kind. Only among numbers is it a value. */
function withMissingAsNull(values: readonly unknown[], dtype?: Dtype): readonly unknown[] {
  const isMarker =
    dtype === "string" ||
    dtype === "bool" ||
    values.some((value) => typeof value !== "number" && !isNull(value));
  return isMarker ? values.map((value) => (Number.isNaN(value) ? null : value)) : values;
}

function columnOf(name: string, values: readonly unknown[], wanted?: Dtype): Column {
  const plain = plainDtype(values);
  if (plain !== undefined && plain === (wanted ?? plain))
    return { dtype: plain, cells: values as Cells };
  const cleaned = withMissingAsNull(values, wanted);
  const dtype = wanted ?? inferDtype(name, cleaned);
  return { dtype, cells: cellsFromData(columnFromValues(name, cleaned, dtype)) };
}

/** The column in the dtype that it had before `toNative`, unless the user has changed it since. */
function restoredColumn({ name, dtype }: Field, values: readonly unknown[]): Column | undefined {
  const isRounded = (value: unknown): boolean => !Object.is(value, Math.fround(value as number));
  if (dtype === "float32" && values.some((value) => typeof value === "number" && isRounded(value)))
    return undefined;
  if (dtype === "date" && values.some((value) => typeof value === "number")) return undefined;
  try {
    return columnOf(name, values, dtype);
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

/** The dtype that the library's own label stands for, where the values contradict that label. */
function mistakenDtype(label: string | undefined, { dtype, cells }: Column): Dtype | undefined {
  if (dtype === "string" && label === "float32") return "float64";
  if (label !== "int32") return undefined;
  const hasFraction = (): boolean => cells.some((cell) => cell !== null && !Number.isInteger(cell));
  return dtype === "string" || (dtype === "float64" && hasFraction()) ? "int32" : undefined;
}

/** Copies the values, so that nothing the user later does to the frame reaches a result. */
export function fromNative(
  native: DanfoFrame,
  declared: readonly Field[],
  context: DanfoContext,
): { table: Table; fields: Field[] } {
  const state = stateOf(native);
  const byName = (fields: readonly Field[] = []): Map<string, Field> =>
    new Map(fields.map((field) => [field.name, field]));
  const [asked, remembered] = [byName(declared), byName(fieldsOfFrame.get(native))];

  function adopt(name: string, at: number): Column {
    const values = columnOfRows(state.$data, at);
    if (asked.has(name)) return columnOf(name, values, asked.get(name)!.dtype);
    const earlier = remembered.get(name);
    const column = (earlier && restoredColumn(earlier, values)) ?? columnOf(name, values);
    const mistaken = mistakenDtype(state.$dtypes[at], column);
    if (mistaken === undefined || context.corrects("stated-dtypes")) return column;
    return { ...column, dtype: mistaken };
  }

  const names = state.$columns.map(String);
  const columns = names.map(adopt);
  const fields = columns.map(({ dtype }, at): Field => ({
    name: names[at]!,
    dtype,
    ...(dtype === "unknown" && { native: { type: "object", decimal: false } }),
  }));
  const cells = columns.map((column) => column.cells);
  return { table: tableOf(fields, cells), fields };
}
