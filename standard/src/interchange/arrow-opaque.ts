/** Arrow columns outside the standard's dtypes, which are carried along as `"unknown"`. */
import { type Field, isValid } from "../data/column-data.ts";
import {
  type ArrowData,
  type ArrowType,
  ArrowTypeId,
  type ArrowVector,
  validityOf,
} from "./arrow-shapes.ts";
import { bytesOf, checkOffsets, checkSizes, malformed, maskWhere, viewAs } from "./chunk.ts";
import { type ImportedColumn, lazyColumn, once } from "./decode.ts";

const VIEW_BYTES = 16;
const MAX_INLINE_BYTES = 12;

/** The Arrow type behind the `native` of a field, for writing the column back. */
export const arrowTypes = new WeakMap<object, ArrowType>();

/** The bytes of each row of a view column; none for a null. */
export function viewedBytes(name: string, data: ArrowData): Uint8Array[] {
  const bytes = bytesOf(data.values ?? new Uint8Array(0));
  const validity = validityOf(data);
  checkBuffers(name, data, VIEW_BYTES * 8);
  const words = viewAs(bytes, Int32Array);
  return Array.from({ length: data.length }, (_, row) => {
    if (!isValid(validity, data.offset + row)) return bytes.subarray(0, 0);
    const [size, , buffer, start] = words.subarray(4 * row, 4 * row + 4) as never as [
      number,
      number,
      number,
      number,
    ];
    const [source, from] =
      size <= MAX_INLINE_BYTES
        ? [bytes, VIEW_BYTES * row + 4]
        : [data.variadicBuffers?.[buffer], start];
    if (source === undefined || size < 0 || from < 0 || from + size > source.length)
      throw malformed(name, `the view in row ${row} points outside its buffers`);
    return source.subarray(from, from + size);
  });
}

function checkBuffers(name: string, data: ArrowData, bitWidth: number): void {
  const { length, offset } = data;
  const chunk = {
    type: [0, 0, "", "="] as const,
    length,
    offset,
    data: bytesOf(data.values ?? new Uint8Array(0)),
    validity: validityOf(data),
  };
  checkSizes(name, chunk);
  checkSizes(name, {
    ...chunk,
    type: [0, bitWidth, "", "="],
    offset: bitWidth === 1 ? offset : 0,
    validity: null,
  });
}

function bitWidthOf({ typeId, bitWidth, byteWidth, precision, unit, indices }: ArrowType): number {
  switch (typeId) {
    case ArrowTypeId.Bool:
      return 1;
    case ArrowTypeId.Float:
      return 16 << precision!;
    case ArrowTypeId.Date:
    case ArrowTypeId.Interval:
      return 32 << unit!;
    case ArrowTypeId.Timestamp:
    case ArrowTypeId.Duration:
      return 64;
    case ArrowTypeId.FixedSizeBinary:
      return 8 * byteWidth!;
    default:
      return indices?.bitWidth ?? bitWidth ?? 0;
  }
}

function checkUnion(
  name: string,
  { type, length, typeIds, valueOffsets, children }: ArrowData,
): void {
  for (let row = 0; row < length; row++) {
    const child = children[type.typeIdToChildIndex![typeIds?.[row] ?? NaN] ?? NaN];
    const position = Number(type.mode === 1 ? valueOffsets?.[row] : row);
    if (child === undefined || !(position >= 0 && position < child.length))
      throw malformed(name, `row ${row} of its union points at no value`);
  }
}

/** Arrow JS reads whatever the buffers say, so they are checked before it is asked for values. */
function checkArrowData(name: string, data: ArrowData): void {
  const { type, length, children, valueOffsets, dictionary } = data;
  if (type.typeId === ArrowTypeId.Null) return;
  if (type.typeId === ArrowTypeId.Union) checkUnion(name, data);
  else if (type.typeId === ArrowTypeId.BinaryView || type.typeId === ArrowTypeId.Utf8View)
    viewedBytes(name, data);
  else {
    checkBuffers(name, data, bitWidthOf(type));
    if (valueOffsets !== undefined)
      checkOffsets(
        name,
        valueOffsets,
        0,
        length,
        children[0]?.length ?? data.values?.byteLength ?? 0,
      );
    else if (children.some((child) => child.length < length * (type.listSize ?? 1)))
      throw malformed(name, "a child is shorter than its parent");
  }
  if (type.typeId === ArrowTypeId.Dictionary) {
    const codes = data.values as unknown as ArrayLike<number | bigint>;
    for (let row = 0; row < length; row++) {
      const isInRange = codes[row]! >= 0 && codes[row]! < (dictionary?.length ?? 0);
      if (!isInRange && isValid(validityOf(data), data.offset + row))
        throw malformed(name, `the code in row ${row} is out of range`);
    }
  }
  for (const child of [...children, ...(dictionary?.data ?? [])]) checkArrowData(name, child);
}

function decimalText(bytes: Uint8Array, scale: number): string {
  const whole = BigInt.asIntN(
    8 * bytes.length,
    bytes.reduceRight((sofar, byte) => (sofar << 8n) | BigInt(byte), 0n),
  );
  if (scale <= 0) return String(whole * 10n ** BigInt(-scale));
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0");
  return `${whole < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

const MAX_DECIMAL_SCALE = 1000;

function decimalValues({ type, values, length, offset, ...rest }: ArrowData): (string | null)[] {
  const [bytes, size] = [bytesOf(values!), type.bitWidth! / 8];
  const validity = validityOf(rest as ArrowData);
  return Array.from({ length }, (_, row) =>
    isValid(validity, offset + row)
      ? decimalText(bytes.subarray(row * size, (row + 1) * size), type.scale!)
      : null,
  );
}

/** A decimal is its exact text. Anything else is what Arrow JS gives for it. */
export function opaqueColumn(name: string, type: ArrowType, vector: ArrowVector): ImportedColumn {
  for (const data of vector.data) checkArrowData(name, data);
  const decimal = type.typeId === ArrowTypeId.Decimal;
  if (
    decimal &&
    (Math.abs(type.scale!) > MAX_DECIMAL_SCALE || ![32, 64, 128, 256].includes(type.bitWidth!))
  ) {
    throw malformed(name, `no decimal has the scale ${type.scale!} and ${type.bitWidth!} bits`);
  }
  const { length } = vector;
  const values = once((): unknown[] =>
    decimal
      ? vector.data.flatMap(decimalValues)
      : Array.from({ length }, (_, row) => vector.get(row) ?? null),
  );
  const native: Field["native"] = { type: `Arrow ${String(type)}`, decimal };
  arrowTypes.set(native, type);
  const column = lazyColumn("unknown", length, values, () =>
    maskWhere(0, length, (row) => values()[row] !== null),
  );
  return { field: { name, dtype: "unknown", native }, column };
}
