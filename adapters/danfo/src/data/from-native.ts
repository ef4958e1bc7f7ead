import { CarriedColumn } from "@isoframe/standard/backend/carried-column";
import type { Adopted } from "@isoframe/standard/contract/contract";
import { hideColumn } from "@isoframe/standard/contract/opaque-nested";
import type { Field } from "@isoframe/standard/data/column-data";
import { lazyField } from "@isoframe/standard/data/field";
import { wholeOrigin } from "@isoframe/standard/data/origin";
import { sameDtype } from "@isoframe/standard/dtypes/dtype";
import { show, ValueError } from "@isoframe/standard/basics/errors";
import type { DataFrame } from "danfojs";
import { cellsFromData } from "../library/cells.ts";
import type { DanfoContext } from "../corrections.ts";
import { Source } from "./source.ts";
import { type Column, columnsOfRows, type DanfoTable, tableOf } from "../library/table.ts";
import { typesOfFrame } from "./to-native.ts";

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
  // A row may be longer than the columns. As in the library's own verbs, the rest is in no column.
  for (let row = 0; row < state.$data.length; row++) {
    if (Array.isArray(state.$data[row])) continue;
    throw new ValueError(
      `row ${row} of this Danfo.js frame is not an array of values.`,
      "Build the frame from rows that all have the same keys, or use danfo.fromRows().",
    );
  }
  return state as FrameState;
}

function adopt(source: Source, declared: Field | undefined): [Field, Column] {
  const field = lazyField(source.options.name, () => source.type());
  const dtype = declared?.native?.nested ?? declared?.dtype;
  if (dtype === undefined || (!field.untyped && sameDtype(field.dtype, dtype)))
    return [field, new CarriedColumn(wholeOrigin(source), source, null)];
  const converted = source.adopted(dtype);
  return [converted.field, cellsFromData(hideColumn(converted.column))];
}

/** Copies the cells, so that a later change to the frame reaches no result. */
export function fromNative(
  native: DanfoFrame,
  declared: readonly Field[],
  context: DanfoContext,
  { nanAsNull } = { nanAsNull: false },
): Adopted<DanfoTable> {
  const state = stateOf(native);
  const copies = columnsOfRows(state.$data, state.$columns.length);
  const asked = new Map(declared.map((field) => [field.name, field]));
  const types = typesOfFrame.get(native);
  const adopted = state.$columns.map(String).map((name, at) => {
    const [label, remembered] = [state.$dtypes[at], types?.get(name)];
    const source = new Source(copies[at]!, { name, label, remembered, nanAsNull, context });
    return adopt(source, asked.get(name));
  });
  const fields = adopted.map(([field]) => field);
  const columns = adopted.map(([, column]) => column);
  return { table: tableOf(fields, columns), fields, readsNanAsNull: true };
}
