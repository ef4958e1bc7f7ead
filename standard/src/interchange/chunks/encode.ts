/** From a column to chunks. Fixed-width values are shared; strings are written as UTF-8. */
import {
  type ColumnData,
  type Field,
  isValid,
  type TableData,
  type TypedArray,
} from "../../data/column-data.ts";
import { DTypeError, LimitError, show, ValueError } from "../../basics/errors.ts";
import {
  bytesOf,
  type Chunk,
  type ChunkLayout,
  layouts,
  LIST_TYPE,
  sliceChunk,
  STRUCT_TYPE,
  typeOfDtype,
} from "./chunk.ts";
import { refuseCopy } from "./decode.ts";
import { isList, isNested } from "../../dtypes/nested.ts";

const MAX_STRING_BYTES = 2 ** 31 - 1;

function encodeStrings(
  name: string,
  { values, validity, length }: ColumnData,
): Pick<Chunk, "data" | "offsets"> {
  const texts = (values as readonly string[]).map((text, row) =>
    isValid(validity, row) ? text : "",
  );
  const offsets = new Int32Array(length + 1);
  const encoder = new TextEncoder();
  let data = new Uint8Array(texts.reduce((total, text) => total + text.length, 0));
  let end = 0;
  for (let row = 0; row < length; row++) {
    const text = texts[row]!;
    let ascii = 0;
    for (; ascii < text.length && end < data.length && text.charCodeAt(ascii) < 0x80; ascii++)
      data[end++] = text.charCodeAt(ascii);
    if (ascii < text.length) {
      if (/\p{Surrogate}/u.test(text))
        throw new ValueError(
          `column ${show(name)} holds a lone surrogate in row ${row}, which UTF-8 cannot carry.`,
        );
      if (end + 3 * text.length > data.length) {
        const larger = new Uint8Array(Math.ceil(1.5 * data.length) + 3 * text.length);
        larger.set(data);
        data = larger;
      }
      end += encoder.encodeInto(text.slice(ascii), data.subarray(end)).written;
    }
    if (end > MAX_STRING_BYTES)
      throw new LimitError(
        `column ${show(name)} has more than 2 GiB of text, which 32-bit offsets cannot reach.`,
      );
    offsets[row + 1] = end;
  }
  return { data: data.subarray(0, end), offsets };
}

/** The column's values as one chunk of its dtype's usual type. */
export function encodeColumn(field: Field, column: ColumnData, allowCopy: boolean): Chunk {
  const { name } = field;
  const { dtype, length, validity } = column;
  if (isNested(dtype)) {
    const names = isList(dtype) ? ["item"] : dtype.fields.map((child) => child.name);
    const children = column.children!.map((child, at) => ({ name: names[at]!, column: child }));
    const nested = { length, offset: 0, validity, data: new Uint8Array(0), children };
    return isList(dtype)
      ? { ...nested, type: LIST_TYPE, offsets: column.values as Int32Array }
      : { ...nested, type: STRUCT_TYPE };
  }
  if (dtype === "unknown") {
    throw new DTypeError(
      `column ${show(name)} (${field.native?.type ?? "unknown"}) is outside the dtypes that can be interchanged.`,
      'Drop it first, or cast it to "float64" if it is a decimal.',
    );
  }
  const shape = { type: typeOfDtype(dtype), length, offset: 0, validity };
  if (dtype !== "string") return { ...shape, data: bytesOf(column.values as TypedArray) };
  if (!allowCopy) throw refuseCopy(name, "its strings have to be encoded");
  return { ...shape, ...encodeStrings(name, column) };
}

/** The layout that the column came in with, or else a new one. */
export function layoutOf(field: Field, column: ColumnData, allowCopy: boolean): ChunkLayout {
  return layouts.get(column) ?? { chunks: [encodeColumn(field, column, allowCopy)], metadata: {} };
}

/** The lengths of pieces into which every column can be cut without joining any of its chunks. */
export function commonChunkLengths({ columns, length }: TableData): number[] {
  const ends = new Set([length]);
  for (const column of columns) {
    let end = 0;
    for (const chunk of layouts.get(column)?.chunks ?? [])
      if ((end += chunk.length) > 0) ends.add(end);
  }
  return [...ends].sort((a, b) => a - b).map((end, at, all) => end - (all[at - 1] ?? 0));
}

/** The same rows as chunks of these lengths, none of which crosses the end of a chunk. */
export function cutChunks(chunks: readonly Chunk[], lengths: readonly number[]): Chunk[] {
  let [at, start] = [0, 0];
  return lengths.map((length) => {
    while (start + length > chunks[at]!.length) [at, start] = [at + 1, 0];
    start += length;
    return sliceChunk(chunks[at]!, start - length, length);
  });
}
