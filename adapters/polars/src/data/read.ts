/** Data out of Polars. */
import { describeRoom, fits } from "@isoframe/standard/backend/room";
import {
  type ColumnData,
  type Field,
  isValid,
  type TableData,
} from "@isoframe/standard/data/column-data";
import { LimitError } from "@isoframe/standard/basics/errors";
import type { Frame, Series } from "../library/binding.ts";
import type { ForeignValues } from "../library/table.ts";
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

/** A place in two arrays, and a header with padding. Rows that share a text each get a copy of it. */
const [BYTES_PER_SLOT, BYTES_PER_STRING] = [16, 24];

/** Numbers cross as typed arrays, which lie outside the heap. Strings can exhaust it. */
function checkRoomForStrings(frame: Frame, fields: readonly Field[]): void {
  const { height } = frame;
  const texts = frame.getColumns().filter((_, at) => fields[at]!.dtype === "string");
  const bytes = texts.reduce(
    (total, series) =>
      total +
      height * BYTES_PER_SLOT +
      (height - series.nullCount()) * BYTES_PER_STRING +
      Number(series.estimatedSize()),
    0,
  );
  const footprint = { library: "JavaScript", place: "heap", bytesPerRow: bytes / height } as const;
  if (bytes === 0 || height === 0 || fits(height, footprint)) return;
  throw new LimitError(
    `this result has ${height} rows with strings, and ${describeRoom(footprint)}.`,
    "Collect fewer rows or columns, or leave them in Polars with toNative().",
  );
}

export function readFrame(
  frame: Frame,
  fields: readonly Field[],
  foreign: ForeignValues,
): TableData {
  checkRoomForStrings(frame, fields);
  const columns = frame.getColumns().map((series, at) => readColumn(series, fields[at]!, foreign));
  return { fields, columns, length: frame.height };
}
