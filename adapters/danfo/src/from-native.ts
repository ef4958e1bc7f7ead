import { type Field, packColumn } from "@isoframe/standard/data/column-data";
import { columnFromValues, inferDtype, isNull } from "@isoframe/standard/data/from-values";
import { columnFromAnyValues, inferNestedDtype } from "@isoframe/standard/data/nested-values";
import { columnToNaturalValues } from "@isoframe/standard/data/to-values";
import type { Dtype } from "@isoframe/standard/dtypes";
import { show, ValueError } from "@isoframe/standard/errors";
import type { DataFrame } from "danfojs";
import type { DanfoContext } from "./corrections.ts";
import { cellsFromData } from "./table-data.ts";
import { type Cells, columnsOfRows, type Table, tableOf } from "./table.ts";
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
  /** The dtype of an `"unknown"` column of arrays or objects, if they have one. */
  readonly nested?: Dtype;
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
  for (let row = 0; row < state.$data.length; row++) {
    const values: unknown = state.$data[row];
    if (Array.isArray(values) && values.length <= width) continue;
    throw new ValueError(
      `row ${row} of this Danfo.js frame does not fit its ${width} columns.`,
      "Build the frame from rows that all have the same keys, or use danfo.fromRows().",
    );
  }
  return state as FrameState;
}

/** The dtype of values that are cells as they stand: all numbers, all strings or all booleans. */
function plainDtype(values: readonly unknown[]): Dtype | undefined {
  let [numbers, strings, booleans, nulls] = [0, 0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === "number") numbers++;
    else if (typeof value === "string") strings++;
    else if (typeof value === "boolean") booleans++;
    else if (value === null) nulls++;
  }
  const present = values.length - nulls;
  if (numbers === present) return "float64";
  if (strings === present) return "string";
  return booleans === present ? "bool" : undefined;
}

/** Danfo.js writes NaN for a missing value of any kind. Only among numbers is it a value. */
function withMissingAsNull(values: readonly unknown[], dtype?: Dtype): readonly unknown[] {
  const isMarker =
    dtype === "string" ||
    dtype === "bool" ||
    values.some((value) => typeof value !== "number" && !isNull(value));
  return isMarker ? values.map((value) => (Number.isNaN(value) ? null : value)) : values;
}

function nestedColumn(name: string, values: readonly unknown[], nested: Dtype): Column {
  const present = values.map((value) => (Number.isNaN(value) ? null : value));
  const copies = columnToNaturalValues(columnFromAnyValues(name, present, nested));
  return { dtype: "unknown", nested, cells: cellsFromData(packColumn("unknown", copies)) };
}

function columnOf(name: string, values: readonly unknown[], field?: Field): Column {
  if (field?.native?.nested !== undefined) return nestedColumn(name, values, field.native.nested);
  const wanted = field?.dtype;
  const plain = plainDtype(values);
  if (plain !== undefined && plain === (wanted ?? plain))
    return { dtype: plain, cells: values as Cells };
  const cleaned = withMissingAsNull(values, wanted);
  const dtype = wanted ?? inferDtype(name, cleaned);
  const nested = dtype === "unknown" && !field ? inferNestedDtype(cleaned) : undefined;
  if (nested !== undefined) return nestedColumn(name, cleaned, nested);
  return { dtype, cells: cellsFromData(columnFromValues(name, cleaned, dtype)) };
}

/** The column in the dtype that it had before `toNative`, unless the user has changed it since. */
function restoredColumn(field: Field, values: readonly unknown[]): Column | undefined {
  const { name, dtype } = field;
  const isRounded = (value: unknown): boolean => !Object.is(value, Math.fround(value as number));
  if (dtype === "float32" && values.some((value) => typeof value === "number" && isRounded(value)))
    return undefined;
  if (dtype === "date" && values.some((value) => typeof value === "number")) return undefined;
  try {
    return columnOf(name, values, field);
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

/** The dtypes that the library's labels for numbers stand for. It gives them to some text too. */
const LABELLED_DTYPES: Readonly<Record<string, Dtype>> = { int32: "int32", float32: "float64" };

/** Copies the values, so that nothing the user later does to the frame reaches a result. */
export function fromNative(
  native: DanfoFrame,
  declared: readonly Field[],
  context: DanfoContext,
): { table: Table; fields: Field[] } {
  const state = stateOf(native);
  const copies = columnsOfRows(state.$data, state.$columns.length);
  const byName = (fields: readonly Field[] = []): Map<string, Field> =>
    new Map(fields.map((field) => [field.name, field]));
  const [asked, remembered] = [byName(declared), byName(fieldsOfFrame.get(native))];

  function adopt(name: string, at: number): Column {
    const values = copies[at]!;
    if (asked.has(name)) return columnOf(name, values, asked.get(name));
    const earlier = remembered.get(name);
    const restored = earlier && restoredColumn(earlier, values);
    if (restored !== undefined) return restored;
    const { dtype, cells, nested } = columnOf(name, values);
    const labelled = LABELLED_DTYPES[state.$dtypes[at]!] ?? dtype;
    const isDisputed = labelled !== dtype && (dtype === "string" || dtype === "float64");
    return {
      dtype: isDisputed && !context.corrects("stated-dtypes") ? labelled : dtype,
      cells,
      nested,
    };
  }

  const names = state.$columns.map(String);
  const columns = names.map(adopt);
  const fields = columns.map(({ dtype, nested }, at): Field => ({
    name: names[at]!,
    dtype,
    ...(dtype === "unknown" && { native: { type: "object", decimal: false, nested } }),
  }));
  const cells = columns.map((column) => column.cells);
  return { table: tableOf(fields, cells), fields };
}
