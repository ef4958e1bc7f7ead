/** Columns as an Arrow IPC stream, which DuckDB reads whichever version of Arrow JS it has. */
import { type ColumnData, isValid, type TableData } from "@isoframe/standard/data/column-data";
import { type Dtype, dtypeName } from "@isoframe/standard/dtypes/dtype";
import { LimitError, show } from "@isoframe/standard/basics/errors";
import { isList, isStruct } from "@isoframe/standard/dtypes/nested";
import * as flechette from "@uwdata/flechette";
import { requireWellFormed, storedNames } from "../dialect/syntax.ts";

const MAX_TEXT_BYTES = 2 ** 31 - 1;
/** No UTF-16 code unit takes more in UTF-8. */
const MAX_BYTES_PER_UNIT = 3;

/** A bool goes as a byte, which the insertion casts. */
const ARROW_TYPES = {
  bool: flechette.uint8,
  int8: flechette.int8,
  int16: flechette.int16,
  int32: flechette.int32,
  int64: flechette.int64,
  uint8: flechette.uint8,
  uint16: flechette.uint16,
  uint32: flechette.uint32,
  uint64: flechette.uint64,
  float32: flechette.float32,
  float64: flechette.float64,
  string: flechette.utf8,
  date: flechette.dateDay,
  datetime: flechette.int64,
  duration: flechette.int64,
};

function encodeText(name: string, { values, validity, length }: ColumnData): object {
  const encoder = new TextEncoder();
  const offsets = new Int32Array(length + 1);
  let bytes = new Uint8Array(8 * length);
  let end = 0;
  for (let row = 0; row < length; row++) {
    const value = isValid(validity, row) ? (values[row] as string) : "";
    const needed = end + MAX_BYTES_PER_UNIT * value.length;
    if (needed > MAX_TEXT_BYTES)
      throw new LimitError(
        `column ${show(name)} has more than the 2 GiB of text that DuckDB takes.`,
      );
    if (needed > bytes.length) {
      const larger = new Uint8Array(Math.min(2 * needed, MAX_TEXT_BYTES));
      larger.set(bytes);
      bytes = larger;
    }
    // For short ASCII text a loop is several times faster than a call of the encoder.
    let at = 0;
    for (; at < value.length && value.charCodeAt(at) < 0x80; at++)
      bytes[end + at] = value.charCodeAt(at);
    if (at === value.length) end += at;
    else end += encoder.encodeInto(requireWellFormed(value, name), bytes.subarray(end)).written;
    offsets[row + 1] = end;
  }
  return { values: bytes.subarray(0, end), offsets };
}

/** The insertion matches the fields of a struct by name. */
function arrowType(dtype: Dtype): flechette.DataType {
  if (isList(dtype)) return flechette.list(arrowType(dtype.inner));
  if (!isStruct(dtype)) return ARROW_TYPES[dtypeName(dtype) as keyof typeof ARROW_TYPES]();
  return flechette.struct(
    storedNames(dtype).map((name, at) => flechette.field(name, arrowType(dtype.fields[at]!.dtype))),
  );
}

function buffersOf(name: string, column: ColumnData): object {
  const { dtype, values } = column;
  if (dtype === "string") return encodeText(name, column);
  const children = column.children?.map((child) => arrowBatch(name, child));
  if (children === undefined) return { values };
  return isList(dtype) ? { offsets: values, children } : { children };
}

function arrowBatch(name: string, column: ColumnData): flechette.Batch<unknown> {
  const { dtype, length, validity } = column;
  let nullCount = 0;
  if (validity !== null)
    for (let row = 0; row < length; row++) nullCount += +!isValid(validity, row);
  const shape = { length, nullCount, validity: validity ?? new Uint8Array(0) };
  return new flechette.Batch({ type: arrowType(dtype), ...shape, ...buffersOf(name, column) });
}

/** The columns, none of them `"unknown"`, in order and under names that mean nothing. */
export function encodeTable({ fields, columns }: TableData): Uint8Array {
  const named = columns.map((column, at): [string, flechette.Column<unknown>] => [
    `c${at}`,
    new flechette.Column([arrowBatch(fields[at]!.name, column)]),
  ]);
  return flechette.tableToIPC(flechette.tableFromColumns(named), { format: "stream" })!;
}
