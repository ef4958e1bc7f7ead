/**
 * A long computation goes through its rows a block at a time. What it makes on the way then stays
 * in the cache and dies young, where whole columns would set off collections of the user's heap.
 */
import {
  allocate,
  allValid,
  ARRAY_TYPES,
  type ColumnData,
  type TypedArray,
} from "@isoframe/standard/data/column-data";
import { type Dtype, dtypeName } from "@isoframe/standard/dtypes/dtype";
import type { Expression } from "@isoframe/standard/plan/expression";
import { BLOCK_ROWS, prefersBlocks } from "../choices.ts";
import { type Fillable, makeColumn } from "../column/lanes.ts";
import type { Mask } from "../column/null-mask.ts";

/** Blocks are put together as typed arrays. */
export function gainsFromBlocks(expression: Expression, length: number): boolean {
  const { dtype } = expression;
  return dtypeName(dtype) in ARRAY_TYPES && prefersBlocks(expression, length);
}

export function inBlocks(
  dtype: Dtype,
  length: number,
  compute: (start: number, end: number) => ColumnData,
): ColumnData {
  const values = allocate(dtype, length) as TypedArray;
  let validity: Mask = null;
  for (let start = 0; start < length; start += BLOCK_ROWS) {
    const block = compute(start, Math.min(start + BLOCK_ROWS, length));
    (values as Fillable).set(block.values as TypedArray, start);
    if (block.validity === null) continue;
    validity ??= allValid(length);
    validity.set(block.validity.subarray(0, (block.length + 7) >>> 3), start >>> 3);
  }
  return makeColumn(dtype, values, validity);
}
