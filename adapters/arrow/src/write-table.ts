/** From a table in memory to one of Arrow JS. Whatever has Arrow's layout already is shared. */
import type { ColumnData, Field, TableData } from "@isoframe/standard/data/column-data";
import { type Chunk, dtypeOfType, viewAs } from "@isoframe/standard/interchange/chunk";
import { joinValidity } from "@isoframe/standard/interchange/decode";
import { commonChunkLengths, cutChunks, layoutOf } from "@isoframe/standard/interchange/encode";
import { joinChunks, packBits } from "@isoframe/standard/interchange/join-chunks";
import type { Metadata } from "@isoframe/standard/interchange/protocol";
import { type FlatDtype, isDatetime, isDuration } from "@isoframe/standard/dtypes";
import * as arrow from "apache-arrow";
import { opaqueData } from "./write-opaque.ts";

const PLAIN_TYPES = {
  bool: arrow.Bool,
  int8: arrow.Int8,
  int16: arrow.Int16,
  int32: arrow.Int32,
  int64: arrow.Int64,
  uint8: arrow.Uint8,
  uint16: arrow.Uint16,
  uint32: arrow.Uint32,
  uint64: arrow.Uint64,
  float32: arrow.Float32,
  float64: arrow.Float64,
  string: arrow.Utf8,
  date: arrow.DateDay,
};

const UNITS = {
  ms: arrow.TimeUnit.MILLISECOND,
  us: arrow.TimeUnit.MICROSECOND,
  ns: arrow.TimeUnit.NANOSECOND,
};

function storedType({ type, offsets }: Chunk): arrow.DataType {
  const dtype = dtypeOfType(type) as Exclude<FlatDtype, "unknown">;
  if (isDatetime(dtype)) return new arrow.Timestamp(UNITS[dtype.unit], dtype.timeZone ?? null);
  if (isDuration(dtype)) return new arrow.Duration(UNITS[dtype.unit]);
  return offsets instanceof BigInt64Array ? new arrow.LargeUtf8() : new PLAIN_TYPES[dtype]();
}

/** Arrow JS takes `offset` to apply to bits alone, so the other buffers start at the first row. */
function chunkToData(chunk: Chunk, type: arrow.DataType, dictionary?: arrow.Vector): arrow.Data {
  const { length, offset, offsets, validity } = chunk;
  const size = chunk.type[1] / 8;
  if (type instanceof arrow.Bool && size === 1) {
    const bits = {
      type: [20, 1, "b", "="] as const,
      data: packBits(chunk.data, offset, length),
      validity: joinValidity([chunk]),
    };
    return chunkToData({ ...bits, length, offset: 0 }, type);
  }
  const isSliced = size >= 1 && offsets === undefined;
  const bytes = isSliced
    ? chunk.data.subarray(offset * size, (offset + length) * size)
    : chunk.data;
  return arrow.makeData({
    type,
    length,
    offset: validity === null && size >= 1 ? 0 : offset,
    nullCount: validity === null ? 0 : -1,
    nullBitmap: validity,
    data: viewAs(
      bytes,
      (type instanceof arrow.Dictionary ? (type.indices as arrow.DataType) : type)
        .ArrayType as Uint8ArrayConstructor,
    ),
    valueOffsets: offsets?.subarray(offset, offset + length + 1),
    dictionary,
  } as never);
}

interface WrittenColumn {
  readonly type: arrow.DataType;
  readonly pieces: readonly arrow.Data[];
  readonly metadata: Metadata;
}

/** A copy of the column has no layout on record, so it is written as one plain piece. */
function writeWhole(name: string, column: ColumnData): arrow.Data {
  const { dtype, length, values, validity, children } = column;
  return writeColumn({ name, dtype }, { dtype, length, values, validity, children }, [length])
    .pieces[0]!;
}

function cutData(whole: arrow.Data, lengths: readonly number[]): arrow.Data[] {
  let end = 0;
  return lengths.length === 1
    ? [whole]
    : lengths.map((length) => whole.slice((end += length) - length, length));
}

function writeNested(
  { children: given = [], offsets, length, validity }: Chunk,
  lengths: readonly number[],
): Omit<WrittenColumn, "metadata"> {
  const children = given.map(({ name, column }) => writeWhole(name, column));
  const fields = given.map(({ name }, at) => new arrow.Field(name, children[at]!.type, true));
  const shape = { length, nullBitmap: validity, nullCount: validity === null ? 0 : -1 };
  const whole =
    offsets === undefined
      ? arrow.makeData({ ...shape, type: new arrow.Struct(fields), children })
      : arrow.makeData({
          ...shape,
          type: new arrow.List(fields[0]!),
          valueOffsets: offsets as Int32Array,
          child: children[0]!,
        });
  return { type: whole.type, pieces: cutData(whole, lengths) };
}

function writeColumn(field: Field, column: ColumnData, lengths: readonly number[]): WrittenColumn {
  if (field.dtype === "unknown") {
    const whole = opaqueData(field, column);
    return { type: whole.type, pieces: cutData(whole, lengths), metadata: {} };
  }
  const { chunks, metadata } = layoutOf(field, column, true);
  const [first] = chunks as [Chunk];
  if (first.children !== undefined) return { ...writeNested(first, lengths), metadata };
  if (first.dictionary === undefined) {
    const type = storedType(first);
    return {
      type,
      pieces: cutChunks(chunks, lengths).map((chunk) => chunkToData(chunk, type)),
      metadata,
    };
  }
  // The IPC file format allows a column one dictionary, so chunks that have their own get a joint one.
  const isShared = chunks.every(
    (chunk) => chunk.dictionary!.categories === first.dictionary!.categories,
  );
  const coded = isShared ? chunks : [joinChunks(field.name, chunks)];
  const { categories, isOrdered } = coded[0]!.dictionary!;
  const values = writeWhole(field.name, categories);
  const type = new arrow.Dictionary(values.type, storedType(first) as arrow.Int32, null, isOrdered);
  const dictionary = new arrow.Vector([values]);
  return {
    type,
    pieces: cutChunks(coded, lengths).map((chunk) => chunkToData(chunk, type, dictionary)),
    metadata,
  };
}

/** Arrow's metadata is text, so any other value is written as JSON. */
function textMetadata(metadata: Metadata = {}): Map<string, string> {
  const toText = (value: unknown): string =>
    typeof value === "string"
      ? value
      : JSON.stringify(value ?? null, (_, part: unknown) =>
          typeof part === "bigint" ? String(part) : part,
        );
  return new Map(Object.entries(metadata).map(([key, value]) => [key, toText(value)]));
}

export function tableToArrow(table: TableData): arrow.Table {
  const lengths = commonChunkLengths(table);
  const columns = table.fields.map((field, at) => writeColumn(field, table.columns[at]!, lengths));
  const fields = columns.map(
    ({ type, metadata }, at) =>
      new arrow.Field(table.fields[at]!.name, type, true, textMetadata(metadata)),
  );
  const schema = new arrow.Schema(fields, textMetadata(table.metadata));
  const batches = lengths.map((length, at) => {
    const children = columns.map((column) => column.pieces[at]!);
    return new arrow.RecordBatch(
      schema,
      arrow.makeData({ type: new arrow.Struct(fields), length, nullCount: 0, children }),
    );
  });
  return new arrow.Table(schema, batches);
}
