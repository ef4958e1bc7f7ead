/** Data out of Polars. */
import {
  type ColumnData,
  type Field,
  isValid,
  type TableData,
} from "@isoframe/standard/data/column-data";
import type { Frame, Series } from "../library/binding.ts";
import type { ForeignValues } from "../table.ts";
import { readNativeColumn } from "./native-values.ts";
import { readKnown } from "./read-known.ts";

export function readColumn(series: Series, field: Field, foreign: ForeignValues): ColumnData {
  const { name, dtype } = field;
  if (dtype !== "unknown") return readKnown(series, dtype);
  const known = foreign.get(name);
  if (known === undefined) return readNativeColumn(series, field);
  const { length, validity, values: positions } = readKnown(series, "uint32");
  const values = Array.from(positions as Uint32Array, (position, row) =>
    isValid(validity, row) ? known[position] : null,
  );
  return { dtype, length, validity, values };
}

export function readFrame(
  frame: Frame,
  fields: readonly Field[],
  foreign: ForeignValues,
): TableData {
  const columns = frame.getColumns().map((series, at) => readColumn(series, fields[at]!, foreign));
  return { fields, columns, length: frame.height };
}
