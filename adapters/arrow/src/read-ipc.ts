/**
 * Reads Arrow IPC. Flechette decodes the schema, but the buffers of a batch are found here: its reader
 * trusts every length, decodes dictionaries before they can be checked, and needs global codecs.
 */
import type { TableData } from "@isoframe/standard/data/column-data";
import { UnsupportedError, ValueError } from "@isoframe/standard/basics/errors";
import {
  type ArrowBuffers,
  type ArrowField,
  type ArrowType,
  ArrowTypeId,
} from "@isoframe/standard/interchange/arrow/shapes";
import { tableFromArrowColumns } from "@isoframe/standard/interchange/tables/arrow-table";
import {
  arrowLayoutOf,
  DENSE,
  hasLargeOffsets,
  typesWithin,
} from "@isoframe/standard/interchange/arrow/types";
import { malformed, viewAs } from "@isoframe/standard/interchange/chunks/chunk";
import { fieldFromFlechette } from "@isoframe/standard/interchange/tables/flechette-columns";
import { Version } from "@uwdata/flechette";
import { decompressBuffer } from "./decompress.ts";
import type { FlatTable } from "./flatbuffer-table.ts";
import { type Framed, type IpcContents, MessageKind, readMessages } from "./ipc-messages.ts";
import { refuseOtherFormat } from "./other-formats.ts";

/** By id. A delta is added to the dictionary that earlier batches have too, since their codes hold. */
type Dictionaries = Map<number, { readonly data: ArrowBuffers[] }>;

function buffersOf(header: FlatTable, body: Uint8Array): Uint8Array[] {
  const codec = header.table(3)?.uint8(0);
  const lengths = header.int64s(2, 16, 8);
  return header.int64s(2, 16).map((offset, at) => {
    const length = lengths[at]!;
    if (offset < 0 || length < 0 || offset + length > body.length) {
      throw new RangeError(
        `a buffer of ${length} bytes at ${offset} lies outside its batch of ${body.length}`,
      );
    }
    const stored = body.subarray(offset, offset + length);
    const bytes = codec === undefined ? stored : decompressBuffer(stored, codec);
    return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  });
}

/** Gives what hands out the items one after another. */
function dealer<Item>(items: readonly Item[], what: string): () => Item {
  let at = 0;
  return () => {
    if (at === items.length)
      throw new RangeError(`a batch has fewer ${what} than its schema needs`);
    return items[at++]!;
  };
}

function loadBatch(
  { header, body, version }: Framed,
  fields: readonly ArrowField[],
  dictionaries: Dictionaries,
): ArrowBuffers[] {
  const buffers = buffersOf(header, body);
  const variadicCounts = header.int64s(4, 8);
  if (variadicCounts.some((count) => count < 0 || count > buffers.length))
    throw new RangeError("a batch has fewer buffers than it counts");
  const nextBuffer = dealer(buffers, "buffers");
  const nextCount = dealer(variadicCounts, "counts of buffers");
  const nextLength = dealer(header.int64s(1, 16), "columns");
  const nextNullCount = dealer(header.int64s(1, 16, 8), "columns");

  const contentsOf = (type: ArrowType): Partial<ArrowBuffers> => {
    const nextOffsets = (): Int32Array | BigInt64Array =>
      hasLargeOffsets(type)
        ? viewAs(nextBuffer(), BigInt64Array)
        : viewAs(nextBuffer(), Int32Array);
    switch (arrowLayoutOf(type)) {
      case "fixed":
        return { values: nextBuffer(), dictionary: type.dictionary && dictionaries.get(type.id!) };
      case "bytes":
        return { valueOffsets: nextOffsets(), values: nextBuffer() };
      case "views":
        return {
          values: nextBuffer(),
          variadicBuffers: Array.from({ length: nextCount() }, nextBuffer),
        };
      case "list":
        return { valueOffsets: nextOffsets() };
      case "listView":
        return { valueOffsets: nextOffsets(), valueSizes: nextOffsets() };
      case "union":
        return {
          typeIds: viewAs(nextBuffer(), Int8Array),
          valueOffsets: type.mode === DENSE ? nextOffsets() : undefined,
        };
      default:
        return {};
    }
  };

  const load = ({ type }: ArrowField): ArrowBuffers => {
    const [length, nullCount] = [nextLength(), nextNullCount()];
    if (nullCount < 0 || nullCount > length)
      throw new RangeError("a column has more nulls than rows");
    const layout = arrowLayoutOf(type);
    const hasMask =
      layout === "union" ? version < Version.V5 : layout !== "null" && layout !== "runs";
    const mask = hasMask ? { nullBitmap: nextBuffer(), _nullCount: nullCount } : {};
    const contents = contentsOf(type);
    // Arrow JS writes no values for bools that are all null. The mask is as many zeros.
    if (type.typeId === ArrowTypeId.Bool && nullCount === length && !contents.values!.byteLength)
      Object.assign(contents, { values: mask.nullBitmap });
    return { length, offset: 0, ...mask, ...contents, children: type.children?.map(load) ?? [] };
  };

  return fields.map((field) => {
    const column = load(field);
    if (column.length !== header.int64(0))
      throw malformed(field.name, `it has ${column.length} rows in a batch of ${header.int64(0)}`);
    return column;
  });
}

function loadDictionary(
  message: Framed,
  types: ReadonlyMap<number, ArrowType>,
  dictionaries: Dictionaries,
): void {
  const [id, header, isDelta] = [
    message.header.int64(0),
    message.header.table(1),
    message.header.uint8(2),
  ];
  const type = types.get(id);
  if (type === undefined) throw new RangeError(`it has a dictionary ${id}, which no column uses`);
  if (header === undefined) throw new RangeError(`its dictionary ${id} has no values`);
  const data = loadBatch(
    { ...message, header },
    [{ name: `dictionary ${id}`, type }],
    dictionaries,
  );
  if (isDelta && dictionaries.has(id)) dictionaries.get(id)!.data.push(...data);
  else dictionaries.set(id, { data });
}

function readTable({ schema, batches }: IpcContents, allowCopy: boolean): TableData {
  const fields = schema.fields.map(fieldFromFlechette);
  const dictionaryTypes = new Map<number, ArrowType>();
  for (const type of fields.flatMap((field) => typesWithin(field.type)))
    if (type.dictionary !== undefined) dictionaryTypes.set(type.id!, type.dictionary);
  const dictionaries: Dictionaries = new Map();
  const columns = fields.map((field) => ({ field, data: [] as ArrowBuffers[] }));
  let numRows = 0;
  for (const message of batches) {
    if (message.kind === MessageKind.Dictionary) {
      loadDictionary(message, dictionaryTypes, dictionaries);
    } else if (message.kind === MessageKind.Batch) {
      loadBatch(message, fields, dictionaries).forEach((data, at) => columns[at]!.data.push(data));
      numRows += message.header.int64(0);
    } else {
      throw new RangeError("it has a message that is neither a batch nor a dictionary");
    }
  }
  return tableFromArrowColumns(columns, numRows, schema.metadata, allowCopy);
}

const OWN_ERRORS = new Set([
  "ValueError",
  "DTypeError",
  "DuplicateColumnError",
  "UnsupportedError",
  "LimitError",
]);

export function tableFromIpc(bytes: Uint8Array, allowCopy: boolean): TableData {
  try {
    const contents = readMessages(bytes);
    if (!allowCopy) checkShareable(bytes, contents);
    return readTable(contents, allowCopy);
  } catch (cause) {
    if (!(cause instanceof Error) || OWN_ERRORS.has(cause.name)) throw cause;
    const otherFormat = refuseOtherFormat(bytes);
    if (otherFormat !== undefined) throw otherFormat;
    const problem = /outside the bounds|out of bounds/i.test(cause.message)
      ? "something in it points outside its bytes"
      : cause.message;
    throw new ValueError(
      `these bytes cannot be read as Arrow IPC: ${problem.replace(/\.$/, "")}.`,
      undefined,
      { cause },
    );
  }
}

function checkShareable(bytes: Uint8Array, { batches }: IpcContents): void {
  const isCompressed = batches.some(
    ({ kind, header }) => kind === MessageKind.Batch && header.table(3) !== undefined,
  );
  if (!isCompressed && bytes.byteOffset % 8 === 0) return;
  throw new UnsupportedError(
    `these IPC bytes cannot be shared without a copy: they are ${isCompressed ? "compressed" : "not aligned"}.`,
    "Leave out allowCopy: false.",
  );
}
