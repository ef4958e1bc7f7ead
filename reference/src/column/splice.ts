/** Columns made of runs of consecutive rows, which are copied in bulk. */
import { allocate, type ColumnData, type TypedArray } from "@isoframe/standard/data/column-data";
import { isList, isNested } from "@isoframe/standard/dtypes/nested";
import { checkElementCount, makeLists, makeStructs, offsetsOf } from "./nested-layout.ts";
import { type Fillable, makeColumn } from "./lanes.ts";
import { allNull, type Mask } from "./null-mask.ts";

/** `count` rows of `column` from `start` on, to be placed from `offset` on. */
export interface Run {
  readonly column: ColumnData;
  readonly start: number;
  readonly count: number;
  readonly offset: number;
}

function copyBits(target: Uint8Array, source: Mask, { start, count, offset }: Run): void {
  for (let done = 0; done < count;) {
    const from = start + done;
    const to = offset + done;
    const width = Math.min(count - done, 8 - (from & 7), 8 - (to & 7));
    const bits = source === null ? 0xff : source[from >>> 3]! >>> (from & 7);
    target[to >>> 3]! |= (bits & ((1 << width) - 1)) << (to & 7);
    done += width;
  }
}

/** The runs are in order, and leave no gap. */
function spliceNested(runs: readonly Run[], length: number, validity: Mask): ColumnData {
  const { dtype, children } = runs[0]!.column;
  if (!isList(dtype)) {
    const fieldRuns = (at: number): Run[] =>
      runs.map((run) => ({ ...run, column: run.column.children![at]! }));
    const fields = children!.map((_, at) => splice(fieldRuns(at), length));
    return makeStructs(dtype, fields, validity);
  }
  const offsets = new Int32Array(length + 1);
  const elementRuns = runs.map(({ column, start, count, offset }): Run => {
    const source = offsetsOf(column);
    const [first, before] = [source[start]!, offsets[offset]!];
    const size = source[start + count]! - first;
    checkElementCount(before + size);
    for (let row = 1; row <= count; row++)
      offsets[offset + row] = before + source[start + row]! - first;
    return { column: column.children![0]!, start: first, count: size, offset: before };
  });
  return makeLists(dtype, offsets, splice(elementRuns, offsets[length]!), validity);
}

/** A column of `length` rows, which is null wherever none of the runs goes. */
export function splice(runs: readonly Run[], length: number): ColumnData {
  const { dtype } = runs[0]!.column;
  const covered = runs.reduce(
    (sum, { column, count }) => sum + (column.validity === null ? count : 0),
    0,
  );
  const validity = covered === length ? null : allNull(length);
  if (validity !== null) for (const run of runs) copyBits(validity, run.column.validity, run);
  if (isNested(dtype)) return spliceNested(runs, length, validity);
  const values = allocate(dtype, length);
  for (const { column, start, count, offset } of runs) {
    const source = column.values;
    if (Array.isArray(values))
      for (let row = 0; row < count; row++) values[offset + row] = source[start + row];
    else (values as Fillable).set((source as TypedArray).subarray(start, start + count), offset);
  }
  return makeColumn(dtype, values, validity);
}

/** Whole columns, one after another. */
export function stack(columns: readonly ColumnData[]): ColumnData {
  let length = 0;
  const runs = columns.map((column): Run => {
    length += column.length;
    return { column, start: 0, count: column.length, offset: length - column.length };
  });
  return splice(runs, length);
}
