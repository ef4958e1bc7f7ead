/** Reads the tables of Arrow JS by their shape, so that it takes any version and loads none. */
import type { ColumnData, TableData } from "../data/column-data.ts";
import { LimitError, show } from "../errors.ts";
import { checkDistinctNames } from "../plan/fields.ts";
import { arrowTypes, opaqueColumn, viewedBytes } from "./arrow-opaque.ts";
import {
  type ArrowData,
  type ArrowField,
  type ArrowTable,
  type ArrowType,
  ArrowTypeId,
  type ArrowVector,
  validityOf,
} from "./arrow-shapes.ts";
import {
  BIT_TYPE,
  bytesOf,
  checkSizes,
  type Chunk,
  hasChildren,
  LIST_TYPE,
  malformed,
  STRUCT_TYPE,
  typeOfDtype,
} from "./chunk.ts";
import {
  decodeChunks,
  type ImportedColumn,
  joinValidity,
  joinValues,
  refuseCopy,
} from "./decode.ts";
import type { InterchangeDtype } from "./protocol.ts";

export { isArrowTable } from "./arrow-shapes.ts";

const NO_BYTES = new Uint8Array(0);

/** The type of a chunk of this Arrow type, or `undefined` if it is outside the standard. */
function chunkType(type: ArrowType): InterchangeDtype | undefined {
  const unit = "smun"[type.unit ?? 0];
  switch (type.typeId) {
    case ArrowTypeId.Int:
      return [8, 16, 32, 64].includes(type.bitWidth!)
        ? typeOfDtype(`${type.isSigned ? "" : "u"}int${type.bitWidth!}` as "int8")
        : undefined;
    case ArrowTypeId.Float:
      return [2, 16 << type.precision!, "efg".charAt(type.precision!), "="];
    case ArrowTypeId.Bool:
      return BIT_TYPE;
    case ArrowTypeId.Utf8:
    case ArrowTypeId.Utf8View:
      return typeOfDtype("string");
    case ArrowTypeId.LargeUtf8:
      return [21, 8, "U", "="];
    case ArrowTypeId.Date:
      return type.unit === 0 ? typeOfDtype("date") : [22, 64, "tdm", "="];
    case ArrowTypeId.Timestamp:
      return [22, 64, `ts${String(unit)}:${type.timezone ?? ""}`, "="];
    case ArrowTypeId.Duration:
      return [22, 64, `tD${String(unit)}`, "="];
    case ArrowTypeId.Dictionary:
      return chunkType(type.dictionary!) && !type.dictionary!.children
        ? chunkType(type.indices!)
        : undefined;
    case ArrowTypeId.List:
    case ArrowTypeId.LargeList:
    case ArrowTypeId.FixedSizeList:
    case ArrowTypeId.Struct: {
      const fields = type.children ?? [];
      const hasDtype =
        fields.length > 0 &&
        type.listSize !== 0 &&
        new Set(fields.map(({ name }) => name)).size === fields.length &&
        fields.every((field) => chunkType(field.type) !== undefined);
      return hasDtype ? (type.typeId === ArrowTypeId.Struct ? STRUCT_TYPE : LIST_TYPE) : undefined;
    }
    default:
      return undefined;
  }
}

function stringsOfViews(name: string, data: ArrowData): Pick<Chunk, "data" | "offsets"> {
  const rows = viewedBytes(name, data);
  const offsets = new Int32Array(rows.length + 1);
  let end = 0;
  rows.forEach((row, at) => (offsets[at + 1] = end += row.length));
  if (end >= 2 ** 31)
    throw new LimitError(`column ${show(name)} has more than 2 GiB of text in one batch.`);
  return { data: joinValues("uint8", rows) as Uint8Array, offsets };
}

/** The same memory, starting `count` bytes earlier, if it reaches that far back. */
function rewound(bytes: Uint8Array, count: number): Uint8Array | undefined {
  return bytes.byteOffset >= count
    ? new Uint8Array(bytes.buffer, bytes.byteOffset - count, bytes.length + count)
    : undefined;
}

function listOffsets(
  name: string,
  { type: { listSize }, length, valueOffsets, children }: ArrowData,
): Chunk["offsets"] {
  if (listSize === undefined) return valueOffsets;
  if (listSize < 0 || length * listSize > children[0]!.length)
    throw malformed(name, "a child is shorter than its parent");
  return Int32Array.from({ length: length + 1 }, (_, row) => row * listSize);
}

function chunkOf(name: string, type: InterchangeDtype, data: ArrowData): Chunk {
  const { length } = data;
  const validity = validityOf(data);
  const bytes = bytesOf(data.values ?? NO_BYTES);
  if (type[1] === 1) return { type, length, offset: data.offset, data: bytes, validity };
  const isView = data.type.typeId === ArrowTypeId.Utf8View;
  const buffers: { data: Uint8Array; offsets?: Chunk["offsets"] } = isView
    ? stringsOfViews(name, data)
    : { data: bytes, offsets: type[0] === 21 ? data.valueOffsets : undefined };
  if (type === LIST_TYPE) buffers.offsets = listOffsets(name, data);
  const chunk: Chunk = { type, length, offset: 0, validity: null, ...buffers };
  if (validity === null) return chunk;

  // A chunk has one offset for all of its buffers, so the values go back to where the byte starts.
  const offset = data.offset % 8;
  const mask = validity.subarray((data.offset - offset) / 8);
  const earlier =
    type[0] === 21 || hasChildren(type) ? undefined : rewound(bytes, (offset * type[1]) / 8);
  if (earlier !== undefined) return { ...chunk, offset, data: earlier, validity: mask };
  checkSizes(name, { type: [0, 0, "", "="], length, offset, data: NO_BYTES, validity: mask });
  return { ...chunk, validity: joinValidity([{ validity: mask, offset, length }]) };
}

function readVector(
  { name, type, metadata }: ArrowField,
  vector: ArrowVector | undefined,
  allowCopy: boolean,
): ImportedColumn {
  const stored = chunkType(type);
  if (stored === undefined) {
    if (!allowCopy) throw refuseCopy(name, `its ${String(type)} values have to be decoded`);
    return opaqueColumn(name, type, vector ?? { data: [], length: 0, get: () => null });
  }
  const dictionaries = new Map<ArrowVector | undefined, ColumnData>();
  const dictionaryOf = (values: ArrowVector | undefined): Chunk["dictionary"] => {
    if (type.typeId !== ArrowTypeId.Dictionary) return undefined;
    if (!dictionaries.has(values))
      dictionaries.set(values, readVector({ name, type: type.dictionary! }, values, true).column);
    return { categories: dictionaries.get(values)!, isOrdered: type.isOrdered ?? false };
  };
  const childrenOf = (data: ArrowData | undefined): Chunk["children"] =>
    hasChildren(stored)
      ? type.children!.map((field, at) => {
          const child = data?.children[at];
          const values = child && { data: [child], length: child.length, get: () => null };
          return {
            name: field.name,
            column: readVector({ name, type: field.type }, values, true).column,
          };
        })
      : undefined;
  const filled = vector?.data.filter((data) => data.length > 0) ?? [];
  const chunks = filled.map((data): Chunk => {
    // The children come first: reading them checks their lengths, by which the parent's is judged.
    const children = childrenOf(data);
    return { ...chunkOf(name, stored, data), dictionary: dictionaryOf(data.dictionary), children };
  });
  if (chunks.length === 0) {
    const offsets =
      stored[0] === 21 ? (stored[2] === "U" ? new BigInt64Array(1) : new Int32Array(1)) : undefined;
    chunks.push({
      type: stored,
      length: 0,
      offset: 0,
      data: NO_BYTES,
      validity: null,
      offsets,
      dictionary: dictionaryOf(vector?.data[0]?.dictionary),
      children: childrenOf(undefined),
    });
  }
  if (chunks.some((chunk) => chunk.children?.some(({ column }) => column.dtype === "unknown")))
    return opaqueColumn(name, type, vector!);
  const imported = decodeChunks(name, chunks, Object.fromEntries(metadata ?? []), allowCopy);
  if (imported.field.native !== undefined) arrowTypes.set(imported.field.native, type);
  return imported;
}

/** Shares the memory of fixed-width columns. A malformed table is a `ValueError`. */
export function tableFromArrow(table: ArrowTable, allowCopy = true): TableData {
  const { fields, metadata } = table.schema;
  checkDistinctNames(
    fields.map((field) => field.name),
    "Rename one of them in Arrow first.",
  );
  const length = fields.length === 0 ? 0 : table.numRows;
  const imported = fields.map((field, index) => {
    const one = readVector(field, table.getChildAt(index) ?? undefined, allowCopy);
    if (one.column.length !== length)
      throw malformed(field.name, `it has ${one.column.length} rows where its table has ${length}`);
    return one;
  });
  return {
    fields: imported.map(({ field }) => field),
    columns: imported.map(({ column }) => column),
    length,
    metadata: Object.fromEntries(metadata ?? []),
  };
}
