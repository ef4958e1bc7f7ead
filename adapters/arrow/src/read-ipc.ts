/**
 * Reads Arrow IPC with the decoders of Arrow JS, but not with its reader: that one pads a short
 * column with nulls, takes a stream that stops early for complete, and needs global codecs.
 */
import type { TableData } from "@isoframe/standard/data/column-data";
import { UnsupportedError, ValueError } from "@isoframe/standard/errors";
import type { ArrowTable } from "@isoframe/standard/interchange/arrow-shapes";
import { tableFromArrow } from "@isoframe/standard/interchange/arrow-table";
import { malformed } from "@isoframe/standard/interchange/chunk";
import { type Data, Field, makeData, type Schema, Vector } from "apache-arrow";
import type { RecordBatch as BatchHeader } from "apache-arrow/ipc/metadata/message";
import { VectorLoader } from "apache-arrow/visitor/vectorloader";
import { decompressBuffer } from "./decompress.ts";
import { readMessages } from "./ipc-messages.ts";

type Region = BatchHeader["buffers"][number];

/** Hands Arrow's loader buffers that are ready, in place of regions of one body. */
class BufferLoader extends VectorLoader {
  readonly #contents: ReadonlyMap<Region, Uint8Array>;

  constructor(
    header: BatchHeader,
    contents: ReadonlyMap<Region, Uint8Array>,
    dictionaries: Map<number, Vector>,
    schema: Schema,
  ) {
    super(
      new Uint8Array(0),
      header.nodes,
      header.buffers,
      dictionaries,
      schema.metadataVersion,
      header.variadicBufferCounts,
    );
    this.#contents = contents;
  }

  protected override readData(_type: unknown, region: Region = this.nextBufferRange()): Uint8Array {
    const bytes = this.#contents.get(region);
    if (bytes === undefined)
      throw new RangeError("a batch has fewer buffers than its schema needs");
    // Arrow JS views each buffer as a typed array, which needs it aligned.
    return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  }
}

function loadBatch(
  header: BatchHeader,
  body: Uint8Array,
  fields: readonly Field[],
  dictionaries: Map<number, Vector>,
  schema: Schema,
): Data[] {
  const contents = new Map(
    header.buffers.map((region): [Region, Uint8Array] => {
      const { offset, length } = region;
      if (offset < 0 || length < 0 || offset + length > body.length) {
        throw new RangeError(
          `a buffer of ${length} bytes at ${offset} lies outside its batch of ${body.length}`,
        );
      }
      const bytes = body.subarray(offset, offset + length);
      return [
        region,
        header.compression ? decompressBuffer(bytes, header.compression.type) : bytes,
      ];
    }),
  );
  const variadicCounts: readonly number[] | undefined = header.variadicBufferCounts;
  if (variadicCounts?.some((count) => count < 0 || count > contents.size))
    throw new RangeError("a batch has fewer buffers than it counts");
  if (header.nodes.some(({ length, nullCount }) => nullCount < 0 || nullCount > length))
    throw new RangeError("a column has more nulls than rows");
  const columns = new BufferLoader(header, contents, dictionaries, schema).visitMany([...fields]);
  columns.forEach(({ length }, at) => {
    if (length !== header.length)
      throw malformed(fields[at]!.name, `it has ${length} rows in a batch of ${header.length}`);
  });
  return columns;
}

function readTable(bytes: Uint8Array): ArrowTable {
  const { schema, batches } = readMessages(bytes);
  const dictionaries = new Map<number, Vector>();
  const chunks = schema.fields.map((): Data[] => []);
  let numRows = 0;
  for (const { message, body } of batches) {
    if (message.isDictionaryBatch()) {
      const { id, isDelta, data } = message.header();
      const type = schema.dictionaries.get(id);
      if (type === undefined)
        throw new RangeError(`it has a dictionary ${id}, which no column uses`);
      const values = loadBatch(
        data,
        body,
        [new Field(`dictionary ${id}`, type)],
        dictionaries,
        schema,
      );
      dictionaries.set(
        id,
        new Vector([...(isDelta ? (dictionaries.get(id)?.data ?? []) : []), ...values]),
      );
    } else if (message.isRecordBatch()) {
      const header = message.header();
      loadBatch(header, body, schema.fields, dictionaries, schema).forEach((data, at) =>
        chunks[at]!.push(data),
      );
      numRows += header.length;
    } else {
      throw new RangeError("it has a message that is neither a batch nor a dictionary");
    }
  }
  const getChildAt = (at: number): Vector =>
    new Vector(
      chunks[at]!.length > 0 ? chunks[at]! : [makeData({ type: schema.fields[at]!.type })],
    );
  return { schema, numRows, getChildAt } as unknown as ArrowTable;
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
    if (!allowCopy) checkShareable(bytes);
    return tableFromArrow(readTable(bytes), allowCopy);
  } catch (cause) {
    if (!(cause instanceof Error) || OWN_ERRORS.has(cause.name)) throw cause;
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

function checkShareable(bytes: Uint8Array): void {
  const isCompressed = readMessages(bytes).batches.some(
    ({ message }) => message.isRecordBatch() && message.header().compression,
  );
  if (!isCompressed && bytes.byteOffset % 8 === 0) return;
  throw new UnsupportedError(
    `these IPC bytes cannot be shared without a copy: they are ${isCompressed ? "compressed" : "not aligned"}.`,
    "Leave out allowCopy: false.",
  );
}
