/**
 * Arrow JS and Flechette do not always write what lies under a null: not for the children of a null
 * struct or fixed-size list, nor for the rows by which `assign` lengthens a column. That leaves buffers
 * too short, and offsets of 0, in a column that its own library reads well.
 */
import { isValid } from "../../data/column-data.ts";
import { valueBytes } from "./buffers.ts";
import { checkArrowData } from "./check.ts";
import { type ArrowBuffers, type ArrowType, validityOf } from "./shapes.ts";
import { arrowLayoutOf, bitWidthOf, hasLargeOffsets } from "./types.ts";
import { maskWhere } from "../chunks/chunk.ts";

type RowTest = (row: number) => boolean;

const NO_ROWS: ArrowBuffers = { length: 0, offset: 0, children: [] };

/** The rows for which the batch has its own buffers. */
function capacityOf(type: ArrowType, data: ArrowBuffers): number {
  const [layout, bitWidth] = [arrowLayoutOf(type), bitWidthOf(type)];
  if (layout === "bytes" || layout === "list") return (data.valueOffsets?.length ?? 0) - 1;
  if (bitWidth === 0) return data.length;
  const rows = Math.floor((8 * valueBytes(type, data).length) / bitWidth);
  return bitWidth === 1 ? rows - data.offset : rows;
}

function paddedOffsets(
  type: ArrowType,
  data: ArrowBuffers,
  length: number,
  hasValue: RowTest,
): Int32Array {
  const offsets = new (hasLargeOffsets(type) ? BigInt64Array : Int32Array)(
    length + 1,
  ) as Int32Array;
  offsets.set((data.valueOffsets?.subarray(0, length + 1) ?? []) as Int32Array);
  for (let row = 0; row < length; row++)
    if (!hasValue(row) && offsets[row + 1]! < offsets[row]!) offsets[row + 1] = offsets[row]!;
  return offsets;
}

function paddedValues(type: ArrowType, data: ArrowBuffers, length: number): Uint8Array {
  const [given, bitWidth] = [valueBytes(type, data), bitWidthOf(type)];
  const size = Math.ceil(((bitWidth === 1 ? data.offset + length : length) * bitWidth) / 8);
  if (given.length >= size) return given;
  const values = new Uint8Array(size);
  values.set(given);
  return values;
}

/** The batch with `length` rows, of which those that no parent uses are null. */
function padded(
  type: ArrowType,
  data: ArrowBuffers,
  length: number,
  isUsed: RowTest,
): ArrowBuffers {
  const layout = arrowLayoutOf(type);
  if (layout === "null") return { ...data, length };
  const [validity, { offset }, width] = [validityOf(data), data, type.listSize ?? 1];
  const hasMask = validity === null || 8 * validity.length >= offset + data.length;
  if (layout === "union" || layout === "runs" || !hasMask) return data;
  const hasValue: RowTest = (row) =>
    isUsed(row) && (row >= data.length || isValid(validity, offset + row));
  for (let row = Math.max(0, Math.min(data.length, capacityOf(type, data))); row < length; row++)
    if (hasValue(row)) return data;
  const children = (type.children ?? []).map(({ type: inner }, at) => {
    const child = data.children[at] ?? NO_ROWS;
    return layout === "children"
      ? padded(inner, child, length * width, (row) => hasValue(Math.floor(row / width)))
      : padded(inner, child, child.length, () => true);
  });
  const hasOffsets = layout === "bytes" || layout === "list";
  return {
    ...data,
    length,
    stride: undefined,
    _nullCount: undefined,
    nullBitmap: maskWhere(offset, length, (row) => hasValue(row - offset)) ?? undefined,
    values: paddedValues(type, data, length),
    valueOffsets: hasOffsets ? paddedOffsets(type, data, length, hasValue) : data.valueOffsets,
    children,
  };
}

function hasNulls(data: ArrowBuffers | undefined): boolean {
  return data !== undefined && (validityOf(data) !== null || data.children.some(hasNulls));
}

/** Mends only what lies under a null, so a column that is malformed elsewhere stays so. */
export function withNullsPadded(type: ArrowType, data: ArrowBuffers): ArrowBuffers {
  const isWhole = type.children === undefined && capacityOf(type, data) >= data.length;
  if (isWhole || !hasNulls(data)) return data;
  try {
    checkArrowData("", type, data);
    return data;
  } catch {
    return padded(type, data, data.length, () => true);
  }
}
