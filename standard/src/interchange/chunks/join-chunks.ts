/** Several chunks as one of the same type, for a consumer that reads a column whole. */
import {
  allocate,
  allValid,
  type ColumnData,
  isValid,
  packColumn,
  type TypedArray,
} from "../../data/column-data.ts";
import { INTEGER_RANGES, type IntegerDtype, isBigintBacked } from "../../dtypes/dtype.ts";
import { show, UnsupportedError } from "../../basics/errors.ts";
import { bytesOf, type Chunk, dtypeOfType, maskWhere } from "./chunk.ts";
import { codesOf, decodeChunks } from "./decode.ts";
import { encodeColumn } from "./encode.ts";
import { joinValidity } from "./join-values.ts";

/** One byte a row, as one bit a row. */
export function packBits(bytes: Uint8Array, offset: number, length: number): Uint8Array {
  return maskWhere(0, length, (row) => bytes[offset + row] !== 0) ?? allValid(length);
}

/** Each chunk may have a dictionary of its own: the joined one has each category once. */
function joinCategorical(
  name: string,
  chunks: readonly Chunk[],
  length: number,
): Pick<Chunk, "data" | "dictionary"> {
  const { type, dictionary } = chunks[0]!;
  const codeDtype = dtypeOfType(type) as IntegerDtype;
  const positions = new Map<unknown, number>();
  const translations = new Map<ColumnData, number[]>();
  const translate = ({ values, validity }: ColumnData): number[] =>
    Array.from(values as ArrayLike<unknown>, (value, at) => {
      const key = isValid(validity, at) ? (Object.is(value, -0) ? NEGATIVE_ZERO : value) : null;
      if (!positions.has(key)) positions.set(key, positions.size);
      return positions.get(key)!;
    });
  const isShared = chunks.every((chunk) => chunk.dictionary!.categories === dictionary!.categories);
  const joined = allocate(codeDtype, length) as unknown[];
  const toCode = isBigintBacked(codeDtype) ? BigInt : Number;
  let row = 0;
  for (const chunk of chunks) {
    const { categories } = chunk.dictionary!;
    if (!isShared && !translations.has(categories))
      translations.set(categories, translate(categories));
    const translation = translations.get(categories);
    for (const code of codesOf(chunk))
      joined[row++] = translation ? toCode(translation[Number(code)] ?? 0) : code;
  }
  if (positions.size - 1 > INTEGER_RANGES[codeDtype][1]) {
    throw new UnsupportedError(
      `the chunks of column ${show(name)} have more categories together than their codes can count.`,
      "Read each of getChunks().",
    );
  }
  const data = bytesOf(joined as unknown as TypedArray);
  if (isShared) return { data, dictionary };
  const values = [...positions.keys()].map((key) => (key === NEGATIVE_ZERO ? -0 : key));
  return {
    data,
    dictionary: { ...dictionary!, categories: packColumn(dictionary!.categories.dtype, values) },
  };
}

/** A `Map` would take -0 for 0. */
const NEGATIVE_ZERO = Symbol("-0");

export function joinChunks(name: string, chunks: readonly Chunk[]): Chunk {
  const { type, offsets, dictionary } = chunks[0]!;
  const length = chunks.reduce((total, chunk) => total + chunk.length, 0);
  const hasMask = chunks.some((chunk) => chunk.validity !== null);
  const shape = {
    type,
    length,
    offset: 0,
    validity: hasMask ? (joinValidity(chunks) ?? allValid(length)) : null,
  };
  if (dictionary !== undefined) return { ...shape, ...joinCategorical(name, chunks, length) };
  // The chunks of a nested column are cuts of one, whose buffers and children are whole.
  if (chunks[0]!.children !== undefined) return { ...chunks[0]!, length };
  const { field, column } = decodeChunks(name, chunks, {}, true);
  const joined = encodeColumn(field, column, true);
  if (type[1] === 1) return { ...shape, data: packBits(joined.data, 0, length) };
  const wideOffsets =
    offsets instanceof BigInt64Array && BigInt64Array.from(joined.offsets as Int32Array, BigInt);
  return { ...shape, data: joined.data, offsets: wideOffsets || joined.offsets };
}
