/** Cutting and counting the buffers of a batch, which only what writes Arrow needs. */
import { allValid, isValid } from "../../data/column-data.ts";
import { numbersOf, runAt, valueBytes } from "./buffers.ts";
import { type ArrowBuffers, type ArrowType, ArrowTypeId, validityOf } from "./shapes.ts";
import { arrayTypeOf, arrowLayoutOf, bitWidthOf } from "./types.ts";
import { maskWhere, viewAs } from "../chunks/chunk.ts";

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
