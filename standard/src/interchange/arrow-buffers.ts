/** Getting at the buffers of one batch of an Arrow column. */
import { allValid, isValid } from "../data/column-data.ts";
import { type ArrowBuffers, type ArrowType, ArrowTypeId, validityOf } from "./arrow-shapes.ts";
import {
  arrayTypeOf,
  arrowLayoutOf,
  bitWidthOf,
  IntervalUnit,
  MAX_INLINE_BYTES,
  VIEW_BYTES,
} from "./arrow-types.ts";
import { bytesOf, malformed, maskWhere, viewAs } from "./chunk.ts";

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

/** The bits of the batch's rows, moved to the start of the bytes. */
export function bitsFromZero(bits: Uint8Array, { offset, length }: ArrowBuffers): Uint8Array {
  if (offset % 8 === 0) return bits.subarray(offset / 8, offset / 8 + Math.ceil(length / 8));
  return maskWhere(0, length, (row) => isValid(bits, offset + row)) ?? allValid(length);
}

export function nullCountOf(type: ArrowType, data: ArrowBuffers): number {
  if (type.typeId === ArrowTypeId.Null) return data.length;
  const validity = validityOf(data);
  let count = 0;
  for (let row = 0; validity !== null && row < data.length; row++)
    if (!isValid(validity, data.offset + row)) count++;
  return count;
}

function sliceRuns(
  type: ArrowType,
  data: ArrowBuffers,
  start: number,
  length: number,
): ArrowBuffers {
  const [endsType, valuesType] = type.children!.map((child) => child.type) as [
    ArrowType,
    ArrowType,
  ];
  const [runs, values] = data.children as [ArrowBuffers, ArrowBuffers];
  const ends = numbersOf(endsType, runs);
  const first = runAt(ends, runs.length, start);
  const count = length === 0 ? 0 : runAt(ends, runs.length, start + length - 1) + 1 - first;
  const moved = viewAs(new Uint8Array((count * bitWidthOf(endsType)) / 8), arrayTypeOf(endsType));
  for (let run = 0; run < count; run++) {
    const end = Math.min(length, Number(ends[first + run]) - start);
    moved[run] = endsType.bitWidth === 64 ? BigInt(end) : end;
  }
  const children = [
    { length: count, offset: 0, values: moved, children: [] },
    sliceBuffers(valuesType, values, first, count),
  ];
  return { length, offset: 0, children };
}

/** Some rows of a batch, in the same memory. */
export function sliceBuffers(
  type: ArrowType,
  data: ArrowBuffers,
  start: number,
  length: number,
): ArrowBuffers {
  if (start === 0 && length === data.length) return data;
  if (arrowLayoutOf(type) === "runs") return sliceRuns(type, data, start, length);
  const { valueOffsets, children, dictionary, variadicBuffers } = data;
  const [end, size, width] = [start + length, bitWidthOf(type) / 8, type.listSize ?? 1];
  const sliceChild = (child: ArrowBuffers, at: number): ArrowBuffers =>
    sliceBuffers(type.children![at]!.type, child, start * width, length * width);
  return {
    length,
    offset: data.offset + start,
    nullBitmap: validityOf(data) ?? undefined,
    values: size >= 1 ? valueBytes(type, data).subarray(start * size, end * size) : data.values,
    valueOffsets: valueOffsets?.subarray(start, end + 1),
    valueSizes: data.valueSizes?.subarray(start, end),
    typeIds: data.typeIds?.subarray(start, end),
    children: valueOffsets ? children : children.map(sliceChild),
    dictionary,
    variadicBuffers,
  };
}
