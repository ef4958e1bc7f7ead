/** From chunks to a column. Fixed-width values are not touched until something reads them. */
import {
  allocate,
  ARRAY_TYPES,
  type ColumnData,
  type Field,
  isValid,
  type TypedArray,
} from "../../data/column-data.ts";
import {
  type Dtype,
  dtypeName,
  type FlatDtype,
  formatDtype,
  INTEGER_RANGES,
  isInteger,
  MILLISECONDS_PER_DAY,
  sameDtype,
} from "../../dtypes/dtype.ts";
import { DTypeError, LimitError, show, UnsupportedError } from "../../basics/errors.ts";
import {
  bytesOf,
  checkOffsets,
  checkSizes,
  type Chunk,
  dtypeOfType,
  hasChildren,
  layouts,
  malformed,
  maskWhere,
  typeOfDtype,
  viewAs,
} from "./chunk.ts";
import { joinValidity, joinValues, validityFromZero, type Values } from "./join-values.ts";
import type { Metadata } from "../protocol.ts";
import { decodeNested } from "./nested.ts";

const MAX_ROWS = 2 ** 31 - 1;

export interface ImportedColumn {
  readonly field: Field;
  readonly column: ColumnData;
}

export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}

export function lazyColumn(
  dtype: Dtype,
  length: number,
  values: () => Values,
  validity: () => Uint8Array | null,
): ColumnData {
  if (length > MAX_ROWS)
    throw new LimitError(`a column can have at most ${MAX_ROWS} rows, and this one has ${length}.`);
  const [getValues, getValidity] = [once(values), once(validity)];
  return {
    dtype,
    length,
    get values() {
      return getValues();
    },
    get validity() {
      return getValidity();
    },
  };
}

function fixedValues({ data, offset, length }: Chunk, dtype: Dtype): TypedArray {
  const Type = ARRAY_TYPES[dtypeName(dtype) as "int8"];
  const size = Type.BYTES_PER_ELEMENT;
  return viewAs(data.subarray(offset * size, (offset + length) * size), Type);
}

function boolValues(chunk: Chunk): Uint8Array {
  const { type, data, offset, length } = chunk;
  if (type[1] === 8) {
    const bytes = data.subarray(offset, offset + length);
    return bytes.every((byte) => byte <= 1)
      ? bytes
      : Uint8Array.from(bytes, (byte) => Math.min(byte, 1));
  }
  const values = new Uint8Array(length);
  for (let row = 0; row < length; row++) values[row] = Number(isValid(data, offset + row));
  return values;
}

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function decodeOrUndefined(bytes: Uint8Array): string | undefined {
  try {
    return utf8.decode(bytes);
  } catch {
    return undefined;
  }
}

function stringValues(name: string, { data, offsets, offset, length, validity }: Chunk): string[] {
  if (length === 0) return [];
  checkOffsets(name, offsets!, offset, length, data.length);
  const at = (row: number): number => Number(offsets![offset + row]);
  const first = at(0);
  // Where every byte is a character, one call decodes the lot and the offsets still apply.
  const whole = decodeOrUndefined(data.subarray(first, at(length)));
  const isAscii = whole?.length === at(length) - first;
  const values = new Array<string>(length).fill("");
  for (let row = 0; row < length; row++) {
    if (!isValid(validity, offset + row)) continue;
    const text = isAscii
      ? whole.slice(at(row) - first, at(row + 1) - first)
      : decodeOrUndefined(data.subarray(at(row), at(row + 1)));
    if (text === undefined) throw malformed(name, `row ${row} is not valid UTF-8`);
    values[row] = text;
  }
  return values;
}

/** Checks the codes, and counts a code of a null category as a null. */
function checkCodes(name: string, chunk: Chunk, categories: ColumnData): Chunk {
  if (categories.children !== undefined)
    throw new DTypeError(
      `the categories of column ${show(name)} are lists or structs, which cannot be read.`,
    );
  const codeDtype = dtypeOfType(chunk.type);
  if (codeDtype === undefined || !isInteger(codeDtype))
    throw malformed(name, "its codes are not integers");
  const codes = fixedValues(chunk, codeDtype);
  const validity = maskWhere(chunk.offset, chunk.length, (index) => {
    if (!isValid(chunk.validity, index)) return false;
    const code = Number(codes[index - chunk.offset]);
    if (code >= 0 && code < categories.length) return isValid(categories.validity, code);
    throw malformed(
      name,
      `the code ${code} in row ${index - chunk.offset} is out of range for ${categories.length} categories`,
    );
  });
  return categories.validity === null ? chunk : { ...chunk, validity };
}

/** The codes of a categorical chunk, as numbers. Those under a null are arbitrary. */
export function codesOf(chunk: Chunk): TypedArray {
  return fixedValues(chunk, dtypeOfType(chunk.type)!);
}

function lookedUp(chunk: Chunk, { dtype, values: categories }: ColumnData): Values {
  const codes = codesOf(chunk);
  const values = allocate(dtype, chunk.length) as unknown[];
  for (let row = 0; row < chunk.length; row++) {
    if (isValid(chunk.validity, chunk.offset + row)) values[row] = categories[Number(codes[row])];
  }
  return values;
}

export function halfToFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const special = fraction === 0 ? Infinity : NaN;
  const size =
    exponent === 31
      ? special
      : exponent === 0
        ? fraction * 2 ** -24
        : (1024 + fraction) * 2 ** (exponent - 25);
  return bits & 0x8000 ? -size : size;
}

function withValues(chunk: Chunk, dtype: Exclude<FlatDtype, "unknown">, values: TypedArray): Chunk {
  return {
    type: typeOfDtype(dtype),
    length: chunk.length,
    offset: 0,
    data: bytesOf(values),
    validity: validityFromZero(chunk),
  };
}

/** Converts the types that a dtype holds exactly, though it lays them out another way. */
function widen(chunks: readonly Chunk[]): readonly Chunk[] {
  const [kind, bitWidth, format] = chunks[0]!.type;
  if (kind === 2 && bitWidth === 16) {
    return chunks.map((chunk) =>
      withValues(
        chunk,
        "float32",
        Float32Array.from(fixedValues(chunk, "uint16") as Uint16Array, halfToFloat),
      ),
    );
  }
  if (kind !== 22 || bitWidth !== 64 || !/^t(?:ss:|Ds$|dm$)/.test(format)) return chunks;
  const counts = chunks.map((chunk) =>
    (fixedValues(chunk, "int64") as BigInt64Array).map((count, row) =>
      isValid(chunk.validity, chunk.offset + row) ? count : 0n,
    ),
  );
  const all = (test: (count: bigint) => boolean): boolean =>
    counts.every((part) => part.every(test));
  const fits = (count: bigint, dtype: "int32" | "int64"): boolean =>
    count >= INTEGER_RANGES[dtype][0] && count <= INTEGER_RANGES[dtype][1];
  if (format === "tdm") {
    // Some writers put a time of day in this type, which a date would lose.
    const day = BigInt(MILLISECONDS_PER_DAY);
    if (!all((count) => count % day === 0n && fits(count / day, "int32")))
      return chunks.map((chunk) => ({ ...chunk, type: [22, 64, "tsm:", "="] }));
    return chunks.map((chunk, at) =>
      withValues(
        chunk,
        "date",
        Int32Array.from(counts[at]!, (count) => Number(count / day)),
      ),
    );
  }
  if (!all((count) => fits(count * 1000n, "int64"))) return chunks;
  const dtype = dtypeOfType([22, 64, `${format.slice(0, 2)}m${format.slice(3)}`, "="]) as "int64";
  return chunks.map((chunk, at) =>
    withValues(
      chunk,
      dtype,
      counts[at]!.map((count) => count * 1000n),
    ),
  );
}

function dtypeOfChunk(name: string, { type, dictionary }: Chunk): Dtype {
  try {
    const dtype = dictionary?.categories.dtype ?? dtypeOfType(type);
    if (dtype !== undefined) return dtype;
  } catch (error) {
    throw malformed(name, (error as Error).message.split(".\n")[0]!);
  }
  if (type[0] === 22 && (type[1] === 32 || type[1] === 64)) return "unknown";
  throw new DTypeError(
    `column ${show(name)} has the interchange dtype ${JSON.stringify(type)}, which cannot be read.`,
  );
}

/** Why the values cannot be used where they lie, if they cannot. */
function reasonToCopy(given: readonly Chunk[], dtype: Dtype): string | undefined {
  const filled = given.filter((chunk) => chunk.length > 0);
  const [chunk] = filled;
  if (chunk === undefined) return undefined;
  if (filled.length > 1) return "it is in several chunks";
  if (chunk.dictionary !== undefined) return "it is dictionary-encoded";
  if (dtype === "string" || dtype === "unknown" || chunk.type[1] === 1)
    return `its ${dtype} values have to be decoded`;
  if (dtypeOfType(chunk.type) === undefined)
    return `its format ${show(chunk.type[2])} has to be converted`;
  return chunk.data.byteOffset % (chunk.type[1] / 8) === 0
    ? undefined
    : "its bytes are not aligned";
}

export function refuseCopy(name: string, reason: string): UnsupportedError {
  return new UnsupportedError(
    `column ${show(name)} cannot be shared without a copy: ${reason}.`,
    "Leave out allowCopy: false.",
  );
}

/** Checks the chunks, of which there is at least one, and makes one column of them. */
export function decodeChunks(
  name: string,
  given: readonly Chunk[],
  metadata: Metadata,
  allowCopy: boolean,
): ImportedColumn {
  for (const chunk of given) checkSizes(name, chunk);
  if (given.some((chunk) => hasChildren(chunk.type))) {
    if (!allowCopy)
      throw refuseCopy(name, "its lists and structs have to be checked and cut to size");
    const column = decodeNested(name, given);
    return { field: { name, dtype: column.dtype }, column };
  }
  const signature = (chunk: Chunk): string =>
    JSON.stringify([chunk.type, chunk.offsets?.BYTES_PER_ELEMENT, chunk.dictionary?.isOrdered]);
  const isUniform = given.every((chunk) => signature(chunk) === signature(given[0]!));
  const chunks = (isUniform ? widen(given) : given).map((chunk) =>
    chunk.dictionary === undefined ? chunk : checkCodes(name, chunk, chunk.dictionary.categories),
  );
  const dtype = dtypeOfChunk(name, chunks[0]!);
  const odd = chunks
    .map((chunk) => dtypeOfChunk(name, chunk))
    .find((other) => !sameDtype(other, dtype));
  if (odd !== undefined)
    throw malformed(name, `it has a chunk of ${formatDtype(dtype)} and one of ${formatDtype(odd)}`);
  const reason = allowCopy ? undefined : reasonToCopy(given, dtype);
  if (reason !== undefined) throw refuseCopy(name, reason);

  const valuesOf = (chunk: Chunk): Values => {
    if (chunk.dictionary !== undefined) return lookedUp(chunk, chunk.dictionary.categories);
    if (dtype === "string") return stringValues(name, chunk);
    if (dtype === "unknown")
      return Array.from<unknown>(fixedValues(chunk, chunk.type[1] === 32 ? "int32" : "int64"));
    return dtype === "bool" ? boolValues(chunk) : fixedValues(chunk, dtype);
  };
  const values = once(() => joinValues(dtype, chunks.map(valuesOf)));
  // Decoding is what checks strings, and a malformed column must be refused now.
  if (chunks.some((chunk) => chunk.type[0] === 21)) values();
  const length = chunks.reduce((total, chunk) => total + chunk.length, 0);
  const column = lazyColumn(dtype, length, values, () => joinValidity(chunks));
  if (isUniform && dtype !== "unknown") layouts.set(column, { chunks, metadata });
  const native = { type: `Arrow format ${chunks[0]!.type[2]}`, decimal: false };
  return { field: dtype === "unknown" ? { name, dtype, native } : { name, dtype }, column };
}
