/** The values and the null masks of several runs of rows, one after another. */
import { allocate, type ColumnData, isValid } from "../../data/column-data.ts";
import type { Dtype } from "../../dtypes/dtype.ts";
import { type Chunk, maskWhere } from "./chunk.ts";

export type Values = ColumnData["values"];

export function validityFromZero({ validity, offset, length }: Chunk): Uint8Array | null {
  if (validity === null || length === 0) return null;
  if (offset % 8 === 0) return validity.subarray(offset / 8, offset / 8 + Math.ceil(length / 8));
  return maskWhere(0, length, (row) => isValid(validity, offset + row));
}

export function joinValues(dtype: Dtype, parts: readonly Values[]): Values {
  const filled = parts.filter((part) => part.length > 0);
  if (filled.length === 1) return filled[0]!;
  const joined = allocate(
    dtype,
    filled.reduce((total, part) => total + part.length, 0),
  );
  let at = 0;
  for (const part of filled) {
    if (Array.isArray(joined))
      for (let row = 0; row < part.length; row++) joined[at + row] = part[row];
    else joined.set(part as never, at);
    at += part.length;
  }
  return joined;
}

export function joinValidity(
  chunks: readonly Pick<Chunk, "validity" | "offset" | "length">[],
): Uint8Array | null {
  if (chunks.length === 1) return validityFromZero(chunks[0] as Chunk);
  if (chunks.every((chunk) => chunk.validity === null)) return null;
  let [at, start] = [0, 0];
  return maskWhere(
    0,
    chunks.reduce((total, chunk) => total + chunk.length, 0),
    (row) => {
      while (row >= start + chunks[at]!.length) start += chunks[at++]!.length;
      return isValid(chunks[at]!.validity, chunks[at]!.offset + row - start);
    },
  );
}
