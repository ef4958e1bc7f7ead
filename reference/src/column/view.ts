import type { ColumnData, TypedArray } from "@isoframe/standard/data/column-data";
import { isList, isStruct } from "@isoframe/standard/dtypes/nested";
import { gather, Gathered, gatherBits, Repeated } from "./gather.ts";
import type { Mask } from "./null-mask.ts";
import { type Positions, positions, sequence } from "./positions.ts";

function viewMask(mask: Mask, start: number, end: number): Mask {
  if (mask === null) return null;
  if (start % 8 === 0) return mask.subarray(start >>> 3, (end + 7) >>> 3);
  return gatherBits(mask, sequence(end - start, start));
}

/** The rows from `start` up to `end`, on the column's own memory. What is waiting goes on waiting. */
export function viewRows(column: ColumnData, start: number, end: number): ColumnData {
  const { dtype } = column;
  const length = end - start;
  if (length === column.length) return column;
  if (column instanceof Repeated) return new Repeated(column.single, length);
  const pending = column instanceof Gathered ? column.pending : undefined;
  if (pending !== undefined)
    return gather(pending.source, viewRows(pending.rows, start, end) as Positions);
  if (dtype === "string" || dtype === "unknown")
    return gather(column, positions(sequence(length, start)));
  const validity = viewMask(column.validity, start, end);
  if (isStruct(dtype)) {
    const children = column.children!.map((child) => viewRows(child, start, end));
    return { dtype, length, values: [], validity, children };
  }
  const values = column.values as TypedArray;
  return isList(dtype)
    ? {
        dtype,
        length,
        values: values.subarray(start, end + 1),
        validity,
        children: column.children!,
      }
    : { dtype, length, values: values.subarray(start, end), validity };
}
