/**
 * From a table in memory to Arrow columns of no library in particular. A column goes back in the type
 * that it came in, and whatever has Arrow's layout already is shared.
 */
import {
  type ColumnData,
  type ColumnOrigin,
  type Field,
  type TableData,
  unpackColumn,
} from "../../data/column-data.ts";
import { show, UnsupportedError } from "../../basics/errors.ts";
import { nullCountOf, sliceBuffers } from "./slices.ts";
import { buildArrow, type Building, Misfit } from "./build.ts";
import { lengthOf } from "./check.ts";
import { readArrowBatches } from "./column.ts";
import { inferType } from "./inference.ts";
import {
  type ArrowBatches,
  type ArrowBuffers,
  type ArrowColumn,
  type ArrowField,
  type ArrowType,
  ArrowTypeId as Id,
} from "./shapes.ts";
import {
  type ArrowCameAs,
  arrowCameAs,
  type Dictionaries,
  dictionariesOf,
  isOfArrow,
  sourceColumns,
} from "./source.ts";
import { typesWithin, mapType, naturalType, parametersOf, signatureOf } from "./types.ts";
import { arrowValueReader } from "./values.ts";
import { type Chunk, dtypeOfType, layouts } from "../chunks/chunk.ts";
import { encodeColumn } from "../chunks/encode.ts";
import { joinChunks, packBits } from "../chunks/join-chunks.ts";
import { joinValidity } from "../chunks/join-values.ts";
import type { Metadata } from "../protocol.ts";

export interface WrittenTable {
  /** Each has one batch for each of `lengths`, and one dictionary for all of them at any place. */
  readonly columns: readonly ArrowColumn[];
  /** At least one. */
  readonly lengths: readonly number[];
  readonly metadata: Map<string, string>;
}

export interface WriteOptions {
  /** Gives another type for one that the reader does not have. */
  readonly substitute?: (type: ArrowType) => ArrowType;
  /** For a table that has none of its own. */
  readonly metadata?: ReadonlyMap<string, string> | null;
}

const INT32 = naturalType("int32");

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

function chunkBuffers(name: string, chunk: Chunk): ArrowBuffers {
  const { type, length, offset, offsets, data, validity } = chunk;
  if (type[0] === 20 && type[1] === 8) {
    const nullBitmap = joinValidity([chunk]) ?? undefined;
    return { length, offset: 0, values: packBits(data, offset, length), nullBitmap, children: [] };
  }
  const size = type[1] / 8;
  const isSliced = size >= 1 && offsets === undefined;
  return {
    length,
    offset: validity === null && size >= 1 ? 0 : offset,
    nullBitmap: validity ?? undefined,
    values: isSliced ? data.subarray(offset * size, (offset + length) * size) : data,
    valueOffsets: offsets?.subarray(offset, offset + length + 1),
    children: chunk.children?.map(({ column }) => naturalBuffers(name, column)) ?? [],
  };
}

/** The column as one batch of the natural type of its dtype. */
function naturalBuffers(name: string, column: ColumnData): ArrowBuffers {
  return chunkBuffers(name, encodeColumn({ name, dtype: column.dtype }, column, true));
}

/** A column that did not come from Arrow keeps the layout that a producer gave it, if it has one. */
function naturalColumn({ name, dtype }: Field, column: ColumnData): ArrowColumn {
  const layout = layouts.get(column);
  const field = { name, nullable: true, metadata: textMetadata(layout?.metadata) };
  if (layout === undefined)
    return { field: { ...field, type: naturalType(dtype) }, data: [naturalBuffers(name, column)] };
  const { chunks } = layout;
  const [{ dictionary: first, offsets, type: stored }] = chunks as [Chunk];
  if (first === undefined) {
    const type = offsets instanceof BigInt64Array ? { typeId: Id.LargeUtf8 } : naturalType(dtype);
    return { field: { ...field, type }, data: chunks.map((chunk) => chunkBuffers(name, chunk)) };
  }
  // The IPC file format allows a column one dictionary, so chunks that have their own get a joint one.
  const isShared = chunks.every((chunk) => chunk.dictionary!.categories === first.categories);
  const coded = isShared ? chunks : [joinChunks(name, chunks)];
  const dictionary = { data: [naturalBuffers(name, coded[0]!.dictionary!.categories)] };
  const type = {
    typeId: Id.Dictionary,
    isOrdered: first.isOrdered,
    indices: naturalType(dtypeOfType(stored)!),
    dictionary: naturalType(dtype),
  };
  const data = coded.map((chunk) => ({ ...chunkBuffers(name, chunk), dictionary }));
  return { field: { ...field, type }, data };
}

function isLaidOutAs(type: ArrowType, natural: ArrowType): boolean {
  return (
    JSON.stringify(parametersOf(type)) === JSON.stringify(parametersOf(natural)) &&
    (type.children ?? []).every((child, at) => isLaidOutAs(child.type, natural.children![at]!.type))
  );
}

function hasOneDictionary({ own, children }: Dictionaries): boolean {
  const isOne = own === undefined || (own.length === 1 && own[0]!.data.length === 1);
  return isOne && children.every(hasOneDictionary);
}

/** The rows as they lie in the columns that they came from, where each union value has its branch. */
function valuesOfOrigin({ parts, rows }: ColumnOrigin, field: ArrowField): unknown[] | undefined {
  const signature = signatureOf(field);
  const all: unknown[] = [];
  for (const { column, length } of parts) {
    if (!isOfArrow(column) || signatureOf(column.field) !== signature) return undefined;
    const read = arrowValueReader(column.field, column, { keepsBranches: true });
    for (let row = 0; row < length; row++) all.push(read(row));
  }
  return rows === null ? all : Array.from(rows, (row) => (row < 0 ? null : all[row]));
}

function widerCounts(type: ArrowType): ArrowType {
  if (type.indices !== undefined && type.indices.bitWidth! < 32) return { ...type, indices: INT32 };
  const [ends, values] = type.children ?? [];
  return type.typeId === Id.RunEndEncoded && ends!.type.bitWidth! < 32
    ? { ...type, children: [{ ...ends!, type: INT32 }, values!] }
    : type;
}

/** Builds the column in the first of these types that holds its values. */
function rebuilt(
  field: ArrowField,
  types: readonly ArrowType[],
  values: readonly unknown[],
  building: Building,
): ArrowColumn | Misfit {
  let failure = new Misfit("its values have no Arrow type");
  for (const type of new Set(types)) {
    try {
      const typed = { ...field, type };
      return { field: typed, data: [buildArrow(typed, values, building)] };
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      failure = error;
    }
  }
  return failure;
}

function restoredColumn(
  { name, dtype }: Field,
  column: ColumnData,
  came: ArrowCameAs,
  type: ArrowType,
): ArrowColumn | Misfit {
  const field = { ...came.field, name, type };
  const source = type === came.field.type ? sourceColumns.get(column) : undefined;
  const isUntouched =
    source?.field.type === type &&
    // Arrow JS makes an empty batch without its children.
    source.data.length > 0 &&
    source.data.every((data) => data.length > 0) &&
    hasOneDictionary(dictionariesOf(field, source.data));
  if (isUntouched) return { field, data: source.data };
  const isExact = dtype !== "unknown";
  if (isExact && isLaidOutAs(type, naturalType(dtype)))
    return { field, data: [naturalBuffers(name, column)] };

  const hasUnion = typesWithin(type).some(({ typeId }) => typeId === Id.Union);
  const branches =
    hasUnion && column.origin ? valuesOfOrigin(column.origin, came.field) : undefined;
  const readDictionary = (inner: ArrowField, batches: ArrowBatches): unknown[] => {
    if (isExact) return unpackColumn(readArrowBatches(inner, batches, true));
    const read = arrowValueReader(inner, batches, { keepsBranches: branches !== undefined });
    return Array.from({ length: lengthOf(batches) }, (_, row) => read(row));
  };
  const building = { name, isExact, dictionaries: came.dictionaries, readDictionary };
  const types = [type, mapType(type, widerCounts)];
  return rebuilt(field, types, branches ?? unpackColumn(column), building);
}

function writeColumn(field: Field, column: ColumnData, { substitute }: WriteOptions): ArrowColumn {
  const { name, dtype, native } = field;
  const came = arrowCameAs(field);
  const type = came && (substitute ? mapType(came.field.type, substitute) : came.field.type);
  const restored = came && restoredColumn(field, column, came, type!);
  if (restored !== undefined && !(restored instanceof Misfit)) {
    const { field: written, data } = restored;
    const nullable = written.nullable || data.some((batch) => nullCountOf(written.type, batch) > 0);
    return { field: { ...written, nullable }, data, extraction: came!.extraction };
  }
  if (dtype !== "unknown") return naturalColumn(field, column);
  const values = unpackColumn(column);
  const inferred = inferType(values, native?.decimal ?? false);
  const building = { name, isExact: false, readDictionary: () => [] };
  const blank = { name, type: INT32, nullable: true };
  const written = rebuilt(blank, [inferred], values, building);
  if (!(written instanceof Misfit)) return written;
  throw new UnsupportedError(
    `column ${show(name)} (${native?.type ?? "unknown"}) cannot be written to Arrow unchanged: ${(restored ?? written).message}.`,
    "Drop it first.",
  );
}

/** The lengths of batches into which every column can be cut without joining any of its own. */
function commonLengths(columns: readonly ArrowColumn[], length: number): number[] {
  const ends = new Set([length]);
  for (const { data } of columns) {
    let end = 0;
    for (const batch of data) if ((end += batch.length) > 0) ends.add(end);
  }
  return [...ends].sort((a, b) => a - b).map((end, at, all) => end - (all[at - 1] ?? 0));
}

function cut(column: ArrowColumn, lengths: readonly number[]): ArrowColumn {
  let [at, start] = [0, 0];
  const data = lengths.map((length) => {
    while (start + length > column.data[at]!.length) [at, start] = [at + 1, 0];
    start += length;
    return sliceBuffers(column.field.type, column.data[at]!, start - length, length);
  });
  return { ...column, data };
}

export function writeArrow(table: TableData, options: WriteOptions = {}): WrittenTable {
  const whole = table.fields.map((field, at) => writeColumn(field, table.columns[at]!, options));
  const lengths = commonLengths(whole, table.length);
  const remembered =
    options.metadata ?? table.fields.map(arrowCameAs).find(Boolean)?.schemaMetadata;
  const own = textMetadata(table.metadata);
  return {
    columns: whole.map((column) => cut(column, lengths)),
    lengths,
    metadata: own.size > 0 ? own : new Map(remembered ?? []),
  };
}
