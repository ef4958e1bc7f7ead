/** A table in memory, offered through the interchange protocol. */
import { checkArray, checkString } from "../basics/arguments.ts";
import { checkMethods } from "../basics/signature.ts";
import type { Field, TableData } from "../data/column-data.ts";
import { show, ValueError } from "../basics/errors.ts";
import { checkDistinctNames, fieldIndex, fieldNames, requireField } from "../plan/fields.ts";
import {
  BIT_TYPE,
  bytesOf,
  type Chunk,
  type ChunkLayout,
  countNulls,
  typeOfDtype,
} from "./chunks/chunk.ts";
import { once, refuseCopy } from "./chunks/decode.ts";
import { commonChunkLengths, cutChunks, layoutOf } from "./chunks/encode.ts";
import { joinChunks } from "./chunks/join-chunks.ts";
import {
  INTERCHANGE,
  type InterchangeColumn,
  type InterchangeDtype,
  type InterchangeFrame,
  type Metadata,
  type TypedBuffer,
} from "./protocol.ts";

const INTERCHANGE_COLUMN = ["size()", "numChunks()", "getChunks(count?)", "getBuffers()"];

const INTERCHANGE_FRAME = [
  "numColumns()",
  "numRows()",
  "numChunks()",
  "columnNames()",
  "mappable getColumn(index)",
  "mappable getColumnByName(name)",
  "getColumns()",
  "selectColumns(indices)",
  "selectColumnsByName(names)",
  "getChunks(count?)",
];

/** Cuts each length into equal pieces, as nearly as can be, so that there are `count` in all. */
function subdivide(lengths: readonly number[], count = lengths.length): number[] {
  const pieces = typeof count === "number" ? count / lengths.length : NaN;
  if (!Number.isInteger(pieces) || pieces < 1) {
    throw new ValueError(
      `getChunks needs a positive multiple of numChunks(), which is ${lengths.length}, not ${show(count)}.`,
    );
  }
  return lengths.flatMap((length) =>
    Array.from(
      { length: pieces },
      (_, at) => Math.ceil(((at + 1) * length) / pieces) - Math.ceil((at * length) / pieces),
    ),
  );
}

function typedBuffer(bytes: Uint8Array, type: InterchangeDtype): TypedBuffer {
  return [{ bytes, bufsize: bytes.length, device: "cpu" }, type];
}

function offerColumn(
  name: string,
  { chunks, metadata }: ChunkLayout,
  allowCopy: boolean,
): InterchangeColumn {
  const [first] = chunks as [Chunk];
  const lengths = chunks.map((chunk) => chunk.length);
  const whole = once((): Chunk => {
    if (chunks.length === 1) return first;
    if (!allowCopy) throw refuseCopy(name, "it is in several chunks, so read each of getChunks()");
    return joinChunks(name, chunks);
  });
  const [, bitWidth, format] = first.type;
  const hasMask = chunks.some((chunk) => chunk.validity !== null);
  const column: InterchangeColumn = {
    size: () => lengths.reduce((total, length) => total + length, 0),
    offset: chunks.length === 1 ? first.offset : 0,
    dtype: first.dictionary === undefined ? first.type : [23, bitWidth, format, "="],
    describeNull: hasMask ? [3, 0] : [0, null],
    get describeCategorical() {
      if (first.dictionary === undefined) return null;
      const isShared = chunks.every(
        (chunk) => chunk.dictionary!.categories === first.dictionary!.categories,
      );
      const { categories, isOrdered } = isShared ? first.dictionary : whole().dictionary!;
      const layout = layoutOf({ name, dtype: categories.dtype }, categories, allowCopy);
      return { isOrdered, isDictionary: true, categories: offerColumn(name, layout, allowCopy) };
    },
    get children() {
      return first.children?.map((child) => {
        const layout = layoutOf({ name, dtype: child.column.dtype }, child.column, allowCopy);
        return { name: child.name, column: offerColumn(name, layout, allowCopy) };
      });
    },
    get nullCount() {
      return chunks.reduce((total, chunk) => total + countNulls(chunk), 0);
    },
    metadata,
    numChunks: () => chunks.length,
    getChunks: (count) =>
      cutChunks(chunks, subdivide(lengths, count)).map((chunk) =>
        offerColumn(name, { chunks: [chunk], metadata }, allowCopy),
      ),
    getBuffers() {
      const { type, data, validity, offsets } = whole();
      return {
        data: typedBuffer(data, type[0] === 21 ? typeOfDtype("uint8") : type),
        validity: validity && typedBuffer(validity, BIT_TYPE),
        offsets: offsets
          ? typedBuffer(
              bytesOf(offsets),
              typeOfDtype(offsets instanceof Int32Array ? "int32" : "int64"),
            )
          : null,
      };
    },
  };
  return checkMethods(column, INTERCHANGE_COLUMN);
}

/** A column is encoded only when it is asked for, so one that cannot be does not block the rest. */
interface OfferedColumn extends Field {
  readonly layout: () => ChunkLayout;
}

function offerFrame(
  columns: readonly OfferedColumn[],
  lengths: readonly number[],
  metadata: Metadata,
  allowCopy: boolean,
): InterchangeFrame {
  const at = (index: number): OfferedColumn => {
    if (Number.isInteger(index) && index >= 0 && index < columns.length) return columns[index]!;
    throw new ValueError(
      `there is no column at position ${show(index)}: the frame has ${columns.length}.`,
    );
  };
  const indexOf = (name: string): number =>
    fieldIndex(columns, requireField(columns, checkString("a column name", name)).name);
  const getColumn = (index: number): InterchangeColumn =>
    offerColumn(at(index).name, at(index).layout(), allowCopy);
  const selectColumns = (indices: readonly number[]): InterchangeFrame => {
    const chosen = checkArray("selectColumns", indices).map(at);
    checkDistinctNames(fieldNames(chosen), "Select each column once.");
    return offerFrame(chosen, lengths, metadata, allowCopy);
  };
  const frame: InterchangeFrame = {
    version: 0,
    metadata,
    numColumns: () => columns.length,
    numRows: () => lengths.reduce((total, length) => total + length, 0),
    numChunks: () => lengths.length,
    columnNames: () => fieldNames(columns),
    getColumn,
    getColumnByName: (name) => getColumn(indexOf(name)),
    getColumns: () => columns.map((_, index) => getColumn(index)),
    selectColumns,
    selectColumnsByName: (names) =>
      selectColumns(checkArray("selectColumnsByName", names).map(indexOf)),
    getChunks(count) {
      const pieces = subdivide(lengths, count);
      const cuts = columns.map((column) => once(() => cutChunks(column.layout().chunks, pieces)));
      return pieces.map((length, piece) => {
        const parts = columns.map((column, index) => ({
          ...column,
          layout: () => ({ ...column.layout(), chunks: [cuts[index]!()[piece]!] }),
        }));
        return offerFrame(parts, [length], metadata, allowCopy);
      });
    },
  };
  return Object.assign(checkMethods(frame, INTERCHANGE_FRAME), { [INTERCHANGE]: () => frame });
}

export function offerTable(table: TableData, allowCopy: boolean): InterchangeFrame {
  const lengths = commonChunkLengths(table);
  const columns = table.fields.map((field, index): OfferedColumn => {
    const layout = once(() => {
      const { chunks, metadata } = layoutOf(field, table.columns[index]!, allowCopy);
      return { chunks: cutChunks(chunks, lengths), metadata };
    });
    return { ...field, layout };
  });
  return offerFrame(columns, lengths, table.metadata ?? {}, allowCopy);
}
