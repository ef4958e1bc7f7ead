/** From one Arrow column to a column of the standard, whose dtype is `"unknown"` if none fits. */
import { type ColumnData, isValid, packColumn } from "../../data/column-data.ts";
import { LimitError, show } from "../../basics/errors.ts";
import { NO_BYTES, numbersOf, valueBytes, viewReader } from "./buffers.ts";
import { checkArrowData, lengthOf } from "./check.ts";
import {
  type ArrowBatches,
  type ArrowBuffers,
  type ArrowField,
  type ArrowType,
  ArrowTypeId as Id,
  validityOf,
} from "./shapes.ts";
import { arrowLayoutOf, typesWithin, isUuid, mapType, typeName, valuesField } from "./types.ts";
import { arrowValueReader, hasDistinctNames } from "./values.ts";
import {
  BIT_TYPE,
  bytesOf,
  checkSizes,
  type Chunk,
  dtypeOfType,
  hasChildren,
  LIST_TYPE,
  malformed,
  maskWhere,
  STRUCT_TYPE,
  typeOfDtype,
} from "../chunks/chunk.ts";
import { decodeChunks, lazyColumn, once, refuseCopy } from "../chunks/decode.ts";
import { joinValidity, joinValues } from "../chunks/join-values.ts";
import { type ColumnSlice, joinSlices } from "../chunks/nested.ts";
import type { InterchangeDtype } from "../protocol.ts";
import { sameDtype } from "../../dtypes/dtype.ts";

const MAX_OFFSET = 2 ** 31 - 1;

function timestampType({ unit, timezone }: ArrowType): InterchangeDtype | undefined {
  try {
    dtypeOfType([22, 64, `tsm:${timezone ?? ""}`, "="]);
    return [22, 64, `ts${"smun".charAt(unit!)}:${timezone ?? ""}`, "="];
  } catch {
    // No dtype has a zone that this runtime does not know.
    return undefined;
  }
}

/** The type of a chunk of this Arrow field, or `undefined` if it is outside the standard. */
function chunkType(field: ArrowField): InterchangeDtype | undefined {
  const { type } = field;
  switch (type.typeId) {
    case Id.Int:
      return [8, 16, 32, 64].includes(type.bitWidth!)
        ? typeOfDtype(`${type.isSigned ? "" : "u"}int${type.bitWidth!}` as "int8")
        : undefined;
    case Id.Float:
      return [2, 16 << type.precision!, "efg".charAt(type.precision!), "="];
    case Id.Bool:
      return BIT_TYPE;
    case Id.Utf8:
    case Id.Utf8View:
      return typeOfDtype("string");
    case Id.FixedSizeBinary:
      return isUuid(field) ? typeOfDtype("string") : undefined;
    case Id.LargeUtf8:
      return [21, 8, "U", "="];
    case Id.Date:
      return type.unit === 0 ? typeOfDtype("date") : [22, 64, "tdm", "="];
    case Id.Timestamp:
      return timestampType(type);
    case Id.Duration:
      return [22, 64, `tD${"smun".charAt(type.unit!)}`, "="];
    case Id.Dictionary:
    case Id.RunEndEncoded: {
      const values = chunkType(valuesField(field));
      if (values === undefined || hasChildren(values)) return undefined;
      return type.indices ? chunkType({ name: "", type: type.indices }) : typeOfDtype("int32");
    }
    case Id.List:
    case Id.LargeList:
    case Id.ListView:
    case Id.LargeListView:
    case Id.FixedSizeList:
    case Id.Struct: {
      const fields = type.children ?? [];
      const hasDtype =
        fields.length > 0 &&
        type.listSize !== 0 &&
        hasDistinctNames(fields) &&
        fields.every((child) => chunkType(child) !== undefined);
      return hasDtype ? (type.typeId === Id.Struct ? STRUCT_TYPE : LIST_TYPE) : undefined;
    }
    default:
      return undefined;
  }
}

function stringsOfViews(name: string, data: ArrowBuffers): Pick<Chunk, "data" | "offsets"> {
  checkArrowData(name, { typeId: Id.Utf8View }, data);
  const [view, validity] = [viewReader(name, data), validityOf(data)];
  const rows = Array.from({ length: data.length }, (_, row) =>
    isValid(validity, data.offset + row) ? view(row) : NO_BYTES,
  );
  const offsets = new Int32Array(rows.length + 1);
  let end = 0;
  rows.forEach((row, at) => (offsets[at + 1] = end += row.length));
  if (end > MAX_OFFSET)
    throw new LimitError(`column ${show(name)} has more than 2 GiB of text in one batch.`);
  return { data: joinValues("uint8", rows) as Uint8Array, offsets };
}

/** For each row the number of its run, which makes a dictionary of the runs' values. */
function codesOfRuns(name: string, type: ArrowType, data: ArrowBuffers): Uint8Array {
  checkArrowData(name, type, data);
  const ends = numbersOf(type.children![0]!.type, data.children[0]!);
  const codes = new Int32Array(data.length);
  for (let run = 0, start = 0; start < data.length; start = Number(ends[run++]))
    codes.fill(run, start, Number(ends[run]));
  return bytesOf(codes);
}

/** The lists of a list view, with their elements put in order. */
function listsOfViews(
  name: string,
  type: ArrowType,
  data: ArrowBuffers,
  elements: ColumnData,
): Pick<Chunk, "offsets" | "children"> {
  checkArrowData(name, type, data);
  const validity = validityOf(data);
  const offsets = new Int32Array(data.length + 1);
  const slices: ColumnSlice[] = [];
  for (let row = 0, end = 0; row < data.length; row++) {
    const length = isValid(validity, data.offset + row) ? Number(data.valueSizes![row]) : 0;
    if ((end += length) > MAX_OFFSET)
      throw new LimitError(`the lists of column ${show(name)} have over ${MAX_OFFSET} elements.`);
    offsets[row + 1] = end;
    if (length > 0)
      slices.push({ column: elements, offset: Number(data.valueOffsets![row]), length });
  }
  return { offsets, children: [{ name: "item", column: joinSlices(elements.dtype, slices) }] };
}

/** The same memory, starting `count` bytes earlier, if it reaches that far back. */
function rewound(bytes: Uint8Array, count: number): Uint8Array | undefined {
  return bytes.byteOffset >= count
    ? new Uint8Array(bytes.buffer, bytes.byteOffset - count, bytes.length + count)
    : undefined;
}

function contentsOf(
  { name, type }: ArrowField,
  data: ArrowBuffers,
  children: Chunk["children"],
): Partial<Chunk> {
  const { listSize } = type;
  switch (arrowLayoutOf(type)) {
    case "views":
      return stringsOfViews(name, data);
    case "runs":
      return { data: codesOfRuns(name, type, data) };
    case "listView":
      return listsOfViews(name, type, data, children![0]!.column);
    case "bytes":
    case "list":
      return { offsets: data.valueOffsets };
    default:
      if (listSize === undefined) return {};
      if (listSize < 0 || data.length * listSize > children![0]!.column.length)
        throw malformed(name, "a child is shorter than its parent");
      return { offsets: Int32Array.from({ length: data.length + 1 }, (_, row) => row * listSize) };
  }
}

function chunkOf(
  field: ArrowField,
  type: InterchangeDtype,
  data: ArrowBuffers,
  children: Chunk["children"],
): Chunk {
  const { length } = data;
  const validity = validityOf(data);
  const bytes = valueBytes(field.type, data);
  if (type[1] === 1) return { type, length, offset: data.offset, data: bytes, validity };
  const contents = contentsOf(field, data, children);
  const chunk = { type, length, offset: 0, validity: null, data: bytes, children, ...contents };
  if (validity === null) return chunk;

  // A chunk has one offset for all of its buffers, so the values go back to where the byte starts.
  const offset = data.offset % 8;
  const mask = validity.subarray((data.offset - offset) / 8);
  const earlier =
    type[0] === 21 || hasChildren(type) ? undefined : rewound(chunk.data, (offset * type[1]) / 8);
  if (earlier !== undefined) return { ...chunk, offset, data: earlier, validity: mask };
  checkSizes(field.name, { type: [0, 0, "", "="], length, offset, data: NO_BYTES, validity: mask });
  return { ...chunk, validity: joinValidity([{ validity: mask, offset, length }]) };
}

/** Checks the column now, and gives what decodes it. */
function decoderOf(field: ArrowField, batches: ArrowBatches): () => unknown[] {
  for (const data of batches.data) checkArrowData(field.name, field.type, data);
  return once(() => {
    const read = arrowValueReader(field, batches);
    return Array.from({ length: lengthOf(batches) }, (_, row) => read(row));
  });
}

function decodedColumn(
  dtype: "unknown" | "string",
  field: ArrowField,
  batches: ArrowBatches,
): ColumnData {
  const [values, length] = [decoderOf(field, batches), lengthOf(batches)];
  return lazyColumn(
    dtype,
    length,
    () => (dtype === "string" ? packColumn(dtype, values()).values : values()),
    () => maskWhere(0, length, (row) => values()[row] !== null),
  );
}

function chunksOf(field: ArrowField, stored: InterchangeDtype, batches: ArrowBatches): Chunk[] {
  const { name, type } = field;
  const inner = (child: ArrowField, data: ArrowBuffers | undefined): ColumnData =>
    readArrowBatches({ ...child, name }, { data: data ? [data] : [] }, true);
  const known = new Map<ArrowBatches | undefined, ColumnData>();
  const dictionaryOf = (data: ArrowBuffers | undefined): Chunk["dictionary"] => {
    if (type.typeId === Id.RunEndEncoded)
      return { categories: inner(valuesField(field), data?.children[1]), isOrdered: false };
    if (type.typeId !== Id.Dictionary) return undefined;
    const values = data?.dictionary;
    if (!known.has(values))
      known.set(values, readArrowBatches(valuesField(field), values ?? { data: [] }, true));
    return { categories: known.get(values)!, isOrdered: type.isOrdered ?? false };
  };
  const childrenOf = (data: ArrowBuffers | undefined): Chunk["children"] =>
    hasChildren(stored)
      ? type.children!.map((child, at) => ({
          name: child.name,
          column: inner(child, data?.children[at]),
        }))
      : undefined;
  const chunks = batches.data
    .filter((data) => data.length > 0)
    .map((data) => ({
      ...chunkOf(field, stored, data, childrenOf(data)),
      dictionary: dictionaryOf(data),
    }));
  if (chunks.length > 0) return chunks;
  const offsets =
    stored[0] === 21 ? (stored[2] === "U" ? new BigInt64Array(1) : new Int32Array(1)) : undefined;
  const empty = { type: stored, length: 0, offset: 0, data: NO_BYTES, validity: null, offsets };
  return [{ ...empty, dictionary: dictionaryOf(batches.data[0]), children: childrenOf(undefined) }];
}

function innerColumns({ children = [], dictionary }: Chunk): ColumnData[] {
  return dictionary ? [dictionary.categories] : children.map(({ column }) => column);
}

function isDate64({ typeId, unit }: ArrowType): boolean {
  return typeId === Id.Date && unit === 1;
}

/** Shares the memory of fixed-width values. A malformed column is a `ValueError`. */
export function readArrowBatches(
  field: ArrowField,
  batches: ArrowBatches,
  allowCopy: boolean,
): ColumnData {
  const { name, type, metadata } = field;
  const stored = chunkType(field);
  if (stored === undefined || isUuid(field)) {
    if (!allowCopy) throw refuseCopy(name, `its ${typeName(type)} values have to be decoded`);
    return decodedColumn(stored === undefined ? "unknown" : "string", field, batches);
  }
  const chunks = chunksOf(field, stored, batches);
  const inner = chunks.map(innerColumns);
  if (inner.flat().some(({ dtype }) => dtype === "unknown"))
    return decodedColumn("unknown", field, batches);
  const agrees = (column: ColumnData, at: number): boolean =>
    sameDtype(column.dtype, inner[0]![at]!.dtype);
  if (!inner.every((columns) => columns.every(agrees)) && typesWithin(type).some(isDate64)) {
    // Only some batches have a time of day in their dates, and a column has one dtype.
    const timed = mapType(type, (one) => (isDate64(one) ? { typeId: Id.Timestamp, unit: 1 } : one));
    return readArrowBatches({ ...field, type: timed }, batches, allowCopy);
  }
  return decodeChunks(name, chunks, Object.fromEntries(metadata ?? []), allowCopy).column;
}
