/** Lists and structs coming in: child columns, cut to the rows that their parents use. */
import { type ColumnData, isValid, type TypedArray } from "../../data/column-data.ts";
import { type Dtype, formatDtype, sameDtype } from "../../dtypes/dtype.ts";
import { DTypeError, show } from "../../basics/errors.ts";
import { innerDtypes, isList, isNested, listDtype, structDtype } from "../../dtypes/nested.ts";
import { checkOffsets, type Chunk, LIST_KIND, malformed } from "./chunk.ts";
import { joinValidity, joinValues } from "./join-values.ts";

export interface ColumnSlice {
  readonly column: ColumnData;
  readonly offset: number;
  readonly length: number;
}

/** The lists of the slices as new offsets, and the runs of elements that those stand for. */
function joinLists(
  slices: readonly ColumnSlice[],
  length: number,
): { offsets: Int32Array; runs: ColumnSlice[] } {
  const offsets = new Int32Array(length + 1);
  const runs: { column: ColumnData; offset: number; length: number }[] = [];
  let row = 0;
  for (const { column, offset, length: count } of slices) {
    const { validity, values: starts } = column;
    const elements = column.children![0]!;
    for (let at = offset; at < offset + count; at++, row++) {
      const start = Number(starts[at]);
      const size = isValid(validity, at) ? Number(starts[at + 1]) - start : 0;
      offsets[row + 1] = offsets[row]! + size;
      const last = runs.at(-1);
      if (last?.column === elements && last.offset + last.length === start) last.length += size;
      else if (size > 0) runs.push({ column: elements, offset: start, length: size });
    }
  }
  return { offsets, runs };
}

/** The rows of the slices, one after another. */
export function joinSlices(dtype: Dtype, slices: readonly ColumnSlice[]): ColumnData {
  const length = slices.reduce((total, slice) => total + slice.length, 0);
  const validity = joinValidity(
    slices.map((slice) => ({ ...slice, validity: slice.column.validity })),
  );
  if (isList(dtype)) {
    const { offsets, runs } = joinLists(slices, length);
    return { dtype, length, validity, values: offsets, children: [joinChild(dtype.inner, runs)] };
  }
  if (isNested(dtype)) {
    const childAt = (inner: Dtype, at: number): ColumnData =>
      joinChild(
        inner,
        slices.map((slice) => ({ ...slice, column: slice.column.children![at]! })),
      );
    return { dtype, length, validity, values: [], children: innerDtypes(dtype).map(childAt) };
  }
  const parts = slices.map(({ column: { values }, offset, length: count }) =>
    Array.isArray(values)
      ? values.slice(offset, offset + count)
      : (values as TypedArray).subarray(offset, offset + count),
  );
  return { dtype, length, validity, values: joinValues(dtype, parts) };
}

/** A child that is used whole is shared. */
function joinChild(dtype: Dtype, slices: readonly ColumnSlice[]): ColumnData {
  const [first] = slices;
  return slices.length === 1 && first!.length === first!.column.length
    ? first!.column
    : joinSlices(dtype, slices);
}

function checkedDtype(
  name: string,
  { type, children = [], offsets, offset, length }: Chunk,
): Dtype {
  const fields = children.map((child) => ({ name: child.name, dtype: child.column.dtype }));
  if (fields.some(({ dtype }) => dtype === "unknown"))
    throw new DTypeError(`column ${show(name)} holds values outside the dtypes of the standard.`);
  if (type[0] === LIST_KIND) {
    if (children.length !== 1)
      throw malformed(name, `a list has one child, not ${children.length}`);
    checkOffsets(name, offsets!, offset, length, children[0]!.column.length);
    return listDtype(fields[0]!.dtype);
  }
  if (
    children.length === 0 ||
    children.some(({ column }) => length > 0 && column.length < offset + length)
  ) {
    throw malformed(name, "a struct needs children that are at least as long as itself");
  }
  return structDtype(fields);
}

/** Checks the chunks of a list or struct column against their children, and makes one column. */
export function decodeNested(name: string, chunks: readonly Chunk[]): ColumnData {
  const [dtype, ...others] = chunks.map((chunk) => checkedDtype(name, chunk)) as [
    Dtype,
    ...Dtype[],
  ];
  const odd = others.find((other) => !sameDtype(other, dtype));
  if (odd !== undefined)
    throw malformed(name, `it has a chunk of ${formatDtype(dtype)} and one of ${formatDtype(odd)}`);
  const slices = chunks.map(({ offset, length, validity, offsets = [], children }): ColumnSlice => {
    const column = {
      dtype,
      length: offset + length,
      validity,
      values: offsets,
      children: children!.map((child) => child.column),
    };
    return { column, offset, length };
  });
  return joinSlices(dtype, slices);
}
