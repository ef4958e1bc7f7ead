/** Getting at the buffers of one batch of an Arrow column. */
import { type ArrowBuffers, type ArrowType, ArrowTypeId } from "./shapes.ts";
import { arrayTypeOf, IntervalUnit, MAX_INLINE_BYTES, VIEW_BYTES } from "./types.ts";
import { bytesOf, malformed, viewAs } from "../chunks/chunk.ts";

export const NO_BYTES = new Uint8Array(0);

/** The bytes of `values`, from the first row on. */
export function valueBytes(type: ArrowType, data: ArrowBuffers): Uint8Array {
  const bytes = bytesOf(data.values ?? NO_BYTES);
  const { length, offset, stride } = data;
  const isWideInterval =
    type.typeId === ArrowTypeId.Interval && type.unit === IntervalUnit.MonthDayNano;
  if (!isWideInterval || stride !== 3 || bytes.length !== 12 * length) return bytes;
  // Arrow JS 17 slices these as if a row had 12 bytes. All 16 are still in the memory beneath.
  return new Uint8Array(bytes.buffer, bytes.byteOffset).subarray(
    4 * offset,
    4 * offset + 16 * length,
  );
}

export function numbersOf(type: ArrowType, data: ArrowBuffers): Record<number, number | bigint> {
  return viewAs(valueBytes(type, data), arrayTypeOf(type));
}

/** Gives the bytes of a row of a view column, which must not be null. */
export function viewReader(name: string, data: ArrowBuffers): (row: number) => Uint8Array {
  const bytes = bytesOf(data.values ?? NO_BYTES);
  const words = viewAs(bytes, Int32Array);
  return (row) => {
    const size = words[4 * row]!;
    const isInline = size <= MAX_INLINE_BYTES;
    const source = isInline ? bytes : data.variadicBuffers?.[words[4 * row + 2]!];
    const from = isInline ? VIEW_BYTES * row + 4 : words[4 * row + 3]!;
    if (source === undefined || size < 0 || from < 0 || from + size > source.length)
      throw malformed(name, `the view in row ${row} points outside its buffers`);
    return source.subarray(from, from + size);
  };
}

/** The index of the first of `count` rising ends that is past the row. */
export function runAt(ends: Record<number, number | bigint>, count: number, row: number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (row < ends[middle]!) high = middle;
    else low = middle + 1;
  }
  return low;
}
