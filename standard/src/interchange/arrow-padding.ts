/**
 * The builders of Flechette and Arrow JS write nothing for what lies under a null struct or fixed-size
 * list. That leaves children too short, and offsets of 0, in a column that its library reads well.
 */
import { isValid } from "../data/column-data.ts";
import { valueBytes } from "./arrow-buffers.ts";
import { checkArrowData } from "./arrow-check.ts";
import { type ArrowBuffers, type ArrowType, validityOf } from "./arrow-shapes.ts";
import { arrowLayoutOf, bitWidthOf } from "./arrow-types.ts";
import { maskWhere } from "./chunk.ts";

type IsUsed = (row: number) => boolean;

function paddedOffsets(
  data: ArrowBuffers,
  length: number,
  isUsed: IsUsed,
): ArrowBuffers["valueOffsets"] {
  const given = data.valueOffsets ?? new Int32Array(0);
  const offsets = new (given.constructor as Int32ArrayConstructor)(length + 1);
  offsets.set(given.subarray(0, length + 1) as Int32Array);
  for (let row = 0; row < length; row++)
    if (!isUsed(row) && offsets[row + 1]! < offsets[row]!) offsets[row + 1] = offsets[row]!;
  return offsets;
}

function paddedValues(type: ArrowType, data: ArrowBuffers, length: number): Uint8Array {
  const [given, bitWidth] = [valueBytes(type, data), bitWidthOf(type)];
  const added = Math.ceil((Math.max(0, length - data.length) * bitWidth) / 8);
  if (added === 0) return given;
  const values = new Uint8Array(given.length + added);
  values.set(given);
  return values;
}

/** The batch with `length` rows, of which those that no parent uses are null. */
function padded(type: ArrowType, data: ArrowBuffers, length: number, isUsed: IsUsed): ArrowBuffers {
  const layout = arrowLayoutOf(type);
  if (layout === "null") return { ...data, length };
  const isMissing = (row: number): boolean => row >= data.length && isUsed(row);
  if (layout === "union" || layout === "runs" || maskWhere(0, length, (row) => !isMissing(row)))
    return data;
  const [validity, { offset }, width] = [validityOf(data), data, type.listSize ?? 1];
  const hasValue: IsUsed = (row) => isUsed(row) && isValid(validity, offset + row);
  const children = data.children.map((child, at) => {
    const inner = type.children![at]!.type;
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
    valueOffsets: hasOffsets ? paddedOffsets(data, length, hasValue) : data.valueOffsets,
    children,
  };
}

function hasHiddenRows(type: ArrowType, data: ArrowBuffers): boolean {
  return (
    (arrowLayoutOf(type) === "children" && validityOf(data) !== null) ||
    data.children.some((child, at) => hasHiddenRows(type.children![at]!.type, child))
  );
}

/** Mends only what no row uses, so a column that is malformed elsewhere stays so. */
export function withHiddenRowsPadded(type: ArrowType, data: ArrowBuffers): ArrowBuffers {
  if (!hasHiddenRows(type, data)) return data;
  try {
    checkArrowData("", type, data);
    return data;
  } catch {
    return padded(type, data, data.length, () => true);
  }
}
