/** Reads any producer of the interchange protocol, and trusts none. */
import type { TableData } from "../data/column-data.ts";
import { isBigintBacked, isFloat } from "../dtypes/dtype.ts";
import { LimitError, show, UnsupportedError, ValueError } from "../basics/errors.ts";
import { checkDistinctNames } from "../plan/fields.ts";
import {
  bytesOf,
  checkSizes,
  type Chunk,
  hasChildren,
  hasOffsets,
  malformed,
  maskWhere,
  viewAs,
} from "./chunks/chunk.ts";
import { decodeChunks, type ImportedColumn } from "./chunks/decode.ts";
import {
  INTERCHANGE,
  type InterchangeColumn,
  type InterchangeDtype,
  type InterchangeFrame,
  type InterchangeProducer,
  type TypedBuffer,
} from "./protocol.ts";
import { MAX_DTYPE_DEPTH } from "../basics/limits.ts";

export function isProducer(value: unknown): value is InterchangeProducer {
  return (
    typeof (value as Partial<InterchangeProducer> | null | undefined)?.[INTERCHANGE] === "function"
  );
}

function readBuffer(name: string, role: string, typed: TypedBuffer | null | undefined): Uint8Array {
  const buffer = typed?.[0];
  if (buffer == null) throw malformed(name, `it has no ${role} buffer`);
  const { bytes, bufsize, device } = buffer;
  if ((device as string) !== "cpu") {
    throw new UnsupportedError(
      `the ${role} buffer of column ${show(name)} is on the device ${show(device)}.`,
      'Only "cpu" buffers can be read: have the producer copy it there.',
    );
  }
  if (!ArrayBuffer.isView(bytes))
    throw malformed(name, `the bytes of its ${role} buffer are ${show(bytes)}`);
  if (!Number.isInteger(bufsize) || bufsize < 0 || bufsize > bytes.byteLength) {
    throw malformed(
      name,
      `its ${role} buffer claims ${show(bufsize)} bytes, but has ${bytes.byteLength}`,
    );
  }
  return bytesOf(bytes).subarray(0, bufsize);
}

/** The type of what lies in the data buffer, which for a categorical is its codes. */
function storedType(name: string, dtype: InterchangeDtype): InterchangeDtype {
  const [kind, bitWidth, format, endianness] = Array.isArray(dtype)
    ? dtype
    : ([] as unknown as InterchangeDtype);
  if (typeof format !== "string" || !Number.isInteger(bitWidth) || bitWidth < 0)
    throw malformed(name, "its dtype is not [kind, bitWidth, format, endianness]");
  if (!["=", "<", "|"].includes(endianness))
    throw new UnsupportedError(
      `column ${show(name)} has the byte order ${show(endianness)}.`,
      'Only "=" can be read.',
    );
  return [kind === 23 ? (/^[CSIL]$/.test(format) ? 1 : 0) : kind, bitWidth, format, "="];
}

function readOffsets(name: string, typed: TypedBuffer | null): Int32Array | BigInt64Array {
  const bytes = readBuffer(name, "offsets", typed);
  // The buffer's own dtype decides: pandas pairs the format "u" with 64-bit offsets.
  const bitWidth = typed![1][1];
  if (bitWidth !== 32 && bitWidth !== 64)
    throw malformed(name, `its offsets are ${show(bitWidth)} bits wide`);
  return bitWidth === 32 ? viewAs(bytes, Int32Array) : viewAs(bytes, BigInt64Array);
}

/** The mask of a column whose nulls are NaN or a sentinel, among the values themselves. */
function maskOfValues(name: string, chunk: Chunk, sentinel: unknown): Uint8Array | null {
  const [kind, bitWidth] = chunk.type;
  const stored: InterchangeDtype =
    kind === 22 || (kind === 20 && bitWidth === 8) ? [0, bitWidth, "", "="] : chunk.type;
  const { values, dtype } = decodeChunks(name, [{ ...chunk, type: stored }], {}, true).column;
  const isNumber =
    typeof sentinel === "number" ||
    typeof sentinel === "bigint" ||
    (typeof sentinel === "string" && /^-?\d+$/.test(sentinel));
  let missing = sentinel;
  if (dtype !== "string") {
    if (!isNumber || (!isFloat(dtype) && !Number.isInteger(Number(sentinel))))
      throw malformed(
        name,
        `its nulls are said to be ${show(sentinel)}, which ${String(dtype)} cannot hold`,
      );
    missing = isBigintBacked(dtype)
      ? BigInt(sentinel)
      : dtype === "float32"
        ? Math.fround(Number(sentinel))
        : Number(sentinel);
    // A number cannot tell the int64 extremes from their neighbours, and stands for the nearest.
    if (dtype === "int64" && sentinel === 2 ** 63) missing = 2n ** 63n - 1n;
    if (dtype === "uint64" && sentinel === 2 ** 64) missing = 2n ** 64n - 1n;
    if (kind === 20 && bitWidth === 8) missing = ((missing as number) << 24) >> 24;
  }
  const isMissing = (value: unknown): boolean => value === missing || Object.is(value, missing);
  return maskWhere(chunk.offset, chunk.length, (index) => !isMissing(values[index - chunk.offset]));
}

function readMask(
  name: string,
  column: InterchangeColumn,
  chunk: Chunk,
  typed: TypedBuffer | null,
): Uint8Array | null {
  const [kind, value] = column.describeNull as readonly [number, unknown];
  if (kind === 0) return null;
  if ((kind === 1 || kind === 2) && chunk.children === undefined)
    return maskOfValues(name, chunk, kind === 1 ? NaN : value);
  const missing = value === null ? NaN : Number(value);
  if ((kind !== 3 && kind !== 4) || (missing !== 0 && missing !== 1))
    throw malformed(name, `[${show(kind)}, ${show(value)}] describes no kind of null`);
  if (typed == null && column.nullCount === 0) return null;
  const mask = readBuffer(name, "validity", typed);
  const { offset, length } = chunk;
  checkSizes(name, { ...chunk, validity: kind === 3 ? mask : null });
  if (kind === 3) return missing === 0 ? mask : mask.map((byte) => ~byte);
  if (mask.length < offset + length)
    throw malformed(
      name,
      `its validity buffer has ${mask.length} bytes, but ${length} rows at offset ${offset} need ${offset + length}`,
    );
  return maskWhere(offset, length, (index) => (mask[index] !== 0) === (missing === 0));
}

function readChunk(name: string, column: InterchangeColumn, length: number, depth: number): Chunk {
  const type = storedType(name, column.dtype);
  const categorical = column.dtype[0] === 23 ? column.describeCategorical : undefined;
  if (categorical === null || (categorical?.isDictionary && categorical.categories == null))
    throw malformed(name, "it is categorical, but has no categories");
  const dictionary = categorical?.isDictionary
    ? {
        categories: readColumn(name, categorical.categories!, depth + 1).column,
        isOrdered: categorical.isOrdered,
      }
    : undefined;
  const children = hasChildren(type)
    ? [...(column.children ?? [])].map((child) => ({
        name: child.name,
        column: readColumn(name, child.column, depth + 1).column,
      }))
    : undefined;
  const empty: Chunk = {
    type,
    length: 0,
    offset: 0,
    data: new Uint8Array(0),
    validity: null,
    dictionary,
    children,
  };
  if (length === 0)
    return type[0] === 21
      ? { ...empty, offsets: type[2] === "U" ? new BigInt64Array(1) : new Int32Array(1) }
      : empty;

  const buffers = column.getBuffers();
  const offsets = hasOffsets(type) ? readOffsets(name, buffers.offsets) : undefined;
  const plain: Chunk = {
    type: type[0] !== 21 ? type : [21, 8, offsets instanceof Int32Array ? "u" : "U", "="],
    length,
    offset: column.offset,
    data: children === undefined ? readBuffer(name, "data", buffers.data) : empty.data,
    validity: null,
    offsets,
    children,
  };
  checkSizes(name, plain);
  if (children?.every((child) => offsets === undefined && child.column.length < length))
    throw malformed(name, "a struct needs children that are at least as long as itself");
  return { ...plain, validity: readMask(name, column, plain, buffers.validity), dictionary };
}

/** The chunks that have rows. A column of one chunk is read as it is. */
function readChunks(name: string, column: InterchangeColumn, depth: number): Chunk[] {
  const parts = column.numChunks() === 1 ? [column] : [...column.getChunks()];
  return parts
    .filter((part) => part.size() !== 0)
    .map((part) => readChunk(name, part, part.size(), depth));
}

function assemble(
  name: string,
  column: InterchangeColumn,
  chunks: readonly Chunk[],
  depth: number,
  allowCopy: boolean,
): ImportedColumn {
  return decodeChunks(
    name,
    chunks.length > 0 ? chunks : [readChunk(name, column, 0, depth)],
    { ...column.metadata },
    allowCopy,
  );
}

function readColumn(name: string, column: InterchangeColumn, depth: number): ImportedColumn {
  // Categories count as a level too, so that a producer cannot lead round in a circle.
  if (depth > MAX_DTYPE_DEPTH + 1)
    throw new LimitError(`column ${show(name)} nests more than ${MAX_DTYPE_DEPTH} deep.`);
  return assemble(name, column, readChunks(name, column, depth), depth, true);
}

export function tableFromProducer(producer: InterchangeProducer, allowCopy: boolean): TableData {
  const frame: InterchangeFrame = producer[INTERCHANGE]({ allowCopy });
  const version: unknown = (frame as Partial<InterchangeFrame> | undefined)?.version;
  if (version !== 0)
    throw new UnsupportedError(
      `the producer speaks version ${show(version)} of the interchange protocol, and only version 0 can be read.`,
    );
  const names = [...frame.columnNames()];
  if (names.some((name) => typeof name !== "string") || names.length !== frame.numColumns()) {
    throw new ValueError(
      `the producer is malformed: it has ${show(frame.numColumns())} columns, but not that many names that are strings.`,
    );
  }
  checkDistinctNames(names, "Rename one of them in the producer first.");

  const parts = frame.numChunks() === 1 ? [frame] : [...frame.getChunks()];
  const imported = names.map((name, index) => {
    const chunks = parts.flatMap((part) => {
      const own = readChunks(name, part.getColumn(index), 0);
      const [length, expected] = [
        own.reduce((total, chunk) => total + chunk.length, 0),
        part.numRows() ?? part.getColumn(0).size(),
      ];
      if (length !== expected)
        throw malformed(name, `it has ${length} rows where its frame has ${show(expected)}`);
      return own;
    });
    return assemble(name, frame.getColumn(index), chunks, 0, allowCopy);
  });
  const length = imported[0]?.column.length ?? 0;
  if (imported.length > 0 && length !== (frame.numRows() ?? length)) {
    throw new ValueError(
      `the producer is malformed: it claims ${show(frame.numRows())} rows, but its chunks hold ${length}.`,
    );
  }
  return {
    fields: imported.map(({ field }) => field),
    columns: imported.map(({ column }) => column),
    length,
    metadata: { ...frame.metadata },
  };
}
