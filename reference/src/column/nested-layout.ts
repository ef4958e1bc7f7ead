/** Lists as offsets over a column of their elements, and structs as a column for each field. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { Dtype } from "@isoframe/standard/dtypes/dtype";
import { LimitError } from "@isoframe/standard/basics/errors";
import type { Mask } from "./null-mask.ts";

/** Offsets are 32-bit integers. */
const MAX_ELEMENTS = 2 ** 31 - 1;

export function checkElementCount(count: number): number {
  if (count <= MAX_ELEMENTS) return count;
  throw new LimitError(
    `these lists would have ${count} elements in all, and the reference backend holds at most ${MAX_ELEMENTS}.`,
    "Filter the lists first, or work on fewer rows at a time.",
  );
}

/** A list that is null must be empty in `offsets`. */
export function makeLists(
  dtype: Dtype,
  offsets: Int32Array,
  elements: ColumnData,
  validity: Mask = null,
): ColumnData {
  return { dtype, length: offsets.length - 1, values: offsets, validity, children: [elements] };
}

export function makeStructs(
  dtype: Dtype,
  children: readonly ColumnData[],
  validity: Mask = null,
): ColumnData {
  return { dtype, length: children[0]!.length, values: [], validity, children };
}

export function offsetsOf(lists: ColumnData): Int32Array {
  return lists.values as Int32Array;
}

/** For each element, the row of its list. The offsets start at 0. */
export function ownersOf(offsets: Int32Array): Int32Array {
  const count = offsets.at(-1)!;
  // Marking where each list starts, and then adding up, has no branch on the lists' lengths.
  const owners = new Int32Array(count + 1);
  for (let row = 1; row < offsets.length; row++) owners[offsets[row]!] = row;
  for (let at = 1, owner = owners[0]!; at < count; at++) {
    const marked = owners[at]!;
    owner += (marked - owner) & ((owner - marked) >> 31);
    owners[at] = owner;
  }
  return owners.subarray(0, count);
}
