/**
 * A long computation goes through its rows a block at a time. What it makes on the way then stays
 * in the cache and dies young, where whole columns would set off collections of the user's heap.
 */
import {
  allocate,
  allValid,
  type ColumnData,
  type TypedArray,
} from "@isoframe/standard/data/column-data";
import type { Dtype } from "@isoframe/standard/dtypes";
import { isNested } from "@isoframe/standard/nested-dtypes";
import type { Expression } from "@isoframe/standard/plan/expression";
import { callsIn } from "@isoframe/standard/plan/inspect";
import { makeColumn } from "./column/lanes.ts";
import type { Mask } from "./column/null-mask.ts";

/** A multiple of 8, so that each block's nulls are whole bytes of the mask. */
const BLOCK = 8192;

/** With fewer calls than this, putting the blocks together costs more than they save. */
const MIN_CALLS = 4;

const isText = ({ dtype }: Expression): boolean => dtype === "string" || dtype === "unknown";

/**
 * Some things need the whole column: strings for their dictionary, a nested result to leave its
 * unread fields ungathered, and combinations to be refused at once if there are too many.
 */
export function gainsFromBlocks(expression: Expression, length: number): boolean {
  if (length <= 4 * BLOCK || isNested(expression.dtype)) return false;
  const calls = callsIn(expression);
  return (
    calls.filter(({ fn }) => fn !== "field" && fn !== "variable" && fn !== "lambda").length >=
      MIN_CALLS &&
    !calls.some((call) => call.fn === "listCombinations" || isText(call) || call.args.some(isText))
  );
}

export function inBlocks(
  dtype: Dtype,
  length: number,
  compute: (start: number, end: number) => ColumnData,
): ColumnData {
  const values = allocate(dtype, length) as TypedArray;
  let validity: Mask = null;
  for (let start = 0; start < length; start += BLOCK) {
    const block = compute(start, Math.min(start + BLOCK, length));
    values.set(block.values as never, start);
    if (block.validity === null) continue;
    validity ??= allValid(length);
    validity.set(block.validity.subarray(0, (block.length + 7) >>> 3), start >>> 3);
  }
  return makeColumn(dtype, values, validity);
}
