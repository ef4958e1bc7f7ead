/**
 * Bytes laid out as Arrow lays them out. Every foreign column is brought to this form on its way
 * in, and every column is given this form on its way out.
 */
import { allValid, type ColumnData, isValid, setNull } from "../../data/column-data.ts";
import {
  datetime,
  type Dtype,
  duration,
  type FlatDtype,
  isDatetime,
  isDuration,
  type TimeUnit,
} from "../../dtypes/dtype.ts";
import { show, ValueError } from "../../basics/errors.ts";
import type { InterchangeDtype, Metadata } from "../protocol.ts";

export interface Chunk {
  /** For a categorical: the type of its codes. */
  readonly type: InterchangeDtype;
  readonly length: number;
  /** The index of the first element within each of the buffers. */
  readonly offset: number;
  readonly data: Uint8Array;
  /** A bit that is set for each value; null if no value is missing. */
  readonly validity: Uint8Array | null;
  readonly offsets?: Int32Array | BigInt64Array;
  readonly dictionary?: { readonly categories: ColumnData; readonly isOrdered: boolean };
  readonly children?: readonly { readonly name: string; readonly column: ColumnData }[];
}

/** The form in which a column came in, kept so that it can go out again with no copy. */
export interface ChunkLayout {
  /** At least one, all of one type. */
  readonly chunks: readonly Chunk[];
  readonly metadata: Metadata;
}

export const layouts = new WeakMap<ColumnData, ChunkLayout>();

const PLAIN_TYPES = {
  bool: [20, 8, "b", "="],
  int8: [0, 8, "c", "="],
  int16: [0, 16, "s", "="],
  int32: [0, 32, "i", "="],
  int64: [0, 64, "l", "="],
  uint8: [1, 8, "C", "="],
  uint16: [1, 16, "S", "="],
  uint32: [1, 32, "I", "="],
  uint64: [1, 64, "L", "="],
  float32: [2, 32, "f", "="],
  float64: [2, 64, "g", "="],
  string: [21, 8, "u", "="],
  date: [22, 32, "tdD", "="],
} as const satisfies Record<string, InterchangeDtype>;

export const BIT_TYPE: InterchangeDtype = [20, 1, "b", "="];

export const LIST_KIND = 24;
export const LIST_TYPE: InterchangeDtype = [LIST_KIND, 0, "+l", "="];
export const STRUCT_TYPE: InterchangeDtype = [25, 0, "+s", "="];

export function hasChildren([kind]: InterchangeDtype): boolean {
  return kind === LIST_KIND || kind === STRUCT_TYPE[0];
}

export function hasOffsets([kind]: InterchangeDtype): boolean {
  return kind === 21 || kind === LIST_KIND;
}

const UNITS: Readonly<Record<string, TimeUnit>> = { m: "ms", u: "us", n: "ns" };

export function typeOfDtype(dtype: Exclude<FlatDtype, "unknown">): InterchangeDtype {
  if (isDatetime(dtype)) return [22, 64, `ts${dtype.unit[0]!}:${dtype.timeZone ?? ""}`, "="];
  return isDuration(dtype) ? [22, 64, `tD${dtype.unit[0]!}`, "="] : [...PLAIN_TYPES[dtype]];
}

/** The dtype whose values are laid out exactly so, if there is one. */
export function dtypeOfType([kind, bitWidth, format]: InterchangeDtype): Dtype | undefined {
  if (kind === 21) return "string";
  if (kind === 20) return bitWidth === 1 || bitWidth === 8 ? "bool" : undefined;
  const time =
    kind === 22 && bitWidth === 64 ? /^t(?:s([mun]):(.*)|D([mun]))$/s.exec(format) : null;
  if (time !== null)
    return time[3] ? duration(UNITS[time[3]]!) : datetime(UNITS[time[1]!]!, time[2] || null);
  if (kind === 22 && format !== "tdD") return undefined;
  return Object.entries(PLAIN_TYPES).find(
    ([, type]) => type[0] === kind && type[1] === bitWidth,
  )?.[0] as Dtype;
}

export function malformed(name: string, cause: string): ValueError {
  return new ValueError(`column ${show(name)} is malformed: ${cause}.`);
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

interface ArrayType<View> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/** The bytes as whole elements: the same memory if it is aligned for them, and else a copy. */
export function viewAs<View>(bytes: Uint8Array, Type: ArrayType<View>): View {
  const aligned = bytes.byteOffset % Type.BYTES_PER_ELEMENT === 0 ? bytes : new Uint8Array(bytes);
  return new Type(
    aligned.buffer as ArrayBuffer,
    aligned.byteOffset,
    Math.floor(bytes.length / Type.BYTES_PER_ELEMENT),
  );
}

/** A mask for the rows from `offset` on, or null if each of them has a value. */
export function maskWhere(
  offset: number,
  length: number,
  hasValue: (index: number) => boolean,
): Uint8Array | null {
  let validity: Uint8Array | null = null;
  for (let index = offset; index < offset + length; index++) {
    if (!hasValue(index)) setNull((validity ??= allValid(offset + length)), index);
  }
  return validity;
}

export function countNulls({ validity, offset, length }: Chunk): number {
  let count = 0;
  for (let index = offset; validity !== null && index < offset + length; index++) {
    if (!isValid(validity, index)) count++;
  }
  return count;
}

export function sliceChunk(chunk: Chunk, start: number, length: number): Chunk {
  return { ...chunk, offset: chunk.offset + start, length };
}

/** Checks that the buffers are as long as the chunk says, before anything is allocated for it. */
export function checkSizes(
  name: string,
  { type, offset, length, data, validity, offsets }: Chunk,
): void {
  if (![offset, length].every((count) => Number.isSafeInteger(count) && count >= 0)) {
    throw malformed(
      name,
      `its size ${show(length)} and offset ${show(offset)} must be whole and not negative`,
    );
  }
  if (length === 0) return;
  const end = offset + length;
  const check = (buffer: string, has: number, needs: number): void => {
    if (has < needs)
      throw malformed(
        name,
        `its ${buffer} buffer has ${has} bytes, but ${length} rows at offset ${offset} need ${needs}`,
      );
  };
  if (hasOffsets(type))
    check("offsets", offsets?.byteLength ?? 0, (end + 1) * (offsets?.BYTES_PER_ELEMENT ?? 4));
  else check("data", data.length, Math.ceil((end * type[1]) / 8));
  if (validity !== null) check("validity", validity.length, Math.ceil(end / 8));
}

/** Checks that `length + 1` offsets from `first` on never decrease, and stay within `limit`. */
export function checkOffsets(
  name: string,
  offsets: ArrayLike<number | bigint>,
  first: number,
  length: number,
  limit: number,
): void {
  let previous = 0;
  for (let at = 0; length > 0 && at <= length; at++) {
    const position = Number(offsets[first + at]);
    if (!(position >= previous))
      throw malformed(name, `its offsets are missing, negative or decreasing at row ${at}`);
    if (position > limit)
      throw malformed(
        name,
        `its offset ${position} at row ${at} is beyond the end of its data, at ${limit}`,
      );
    previous = position;
  }
}
