/** Splits IPC bytes, a file or a stream, into a schema and checked messages. */
import { UnsupportedError } from "@isoframe/standard/basics/errors";
import type { FlechetteSchema } from "@isoframe/standard/interchange/arrow/flechette-shapes";
import { Endianness, tableFromIPC, Version } from "@uwdata/flechette";
import { checkFlatbuffer, FOOTER, MESSAGE } from "./flatbuffer-check.ts";
import { FlatTable } from "./flatbuffer-table.ts";

export const MessageKind = { Schema: 1, Dictionary: 2, Batch: 3 } as const;

export interface Framed {
  readonly kind: number;
  readonly version: number;
  readonly header: FlatTable;
  readonly body: Uint8Array;
}

export interface IpcContents {
  readonly schema: FlechetteSchema;
  /** Dictionaries and record batches, each dictionary before the batches that use it. */
  readonly batches: readonly Framed[];
}

const FILE_MAGIC = "ARROW1";
const CONTINUATION = -1;

function hasMagicAt(bytes: Uint8Array, at: number): boolean {
  return (
    String.fromCharCode(...bytes.subarray(Math.max(0, at), at + FILE_MAGIC.length)) === FILE_MAGIC
  );
}

function take(bytes: Uint8Array, at: number, length: number, what: string): Uint8Array {
  if (at >= 0 && length >= 0 && at + length <= bytes.length) return bytes.subarray(at, at + length);
  throw new RangeError(
    `it is cut short or damaged: ${what} needs ${length} bytes at position ${at}, of ${bytes.length} in all`,
  );
}

function int32At(bytes: Uint8Array, at: number, what: string): number {
  return new DataView(take(bytes, at, 4, what).slice().buffer).getInt32(0, true);
}

/** The message at a position, or null for the mark that ends a stream, and where the next starts. */
function messageAt(bytes: Uint8Array, start: number): [Framed | null, number] {
  const what = "the next message or the end-of-stream mark";
  const at = start + (int32At(bytes, start, what) === CONTINUATION ? 8 : 4);
  const length = int32At(bytes, at - 4, what);
  if (length === 0) return [null, at];
  const metadata = take(bytes, at, length, "a message");
  checkFlatbuffer(metadata, MESSAGE);
  const message = FlatTable.rootOf(metadata);
  const [version, kind, header] = [message.int16(0), message.uint8(1), message.table(2)];
  if (header === undefined) throw new RangeError("it has a message with no header");
  if (version < Version.V4) throw new RangeError("it is in a format from before Arrow 0.8");
  const body = take(bytes, at + length, message.int64(3), "the body of a message");
  return [{ kind, version, header, body }, at + length + body.length];
}

/** `bytes` are a stream or a file that has no batches. */
function decodeSchema(bytes: Uint8Array): FlechetteSchema {
  const { schema } = tableFromIPC(bytes);
  if (schema.endianness === Endianness.Big) {
    throw new UnsupportedError(
      "these Arrow IPC bytes are big-endian, and only the little-endian byte order can be read.",
      "Read them with pyarrow on a little-endian machine, and write them again.",
    );
  }
  return schema as FlechetteSchema;
}

/** A file of this footer alone, with its lists of batches emptied. */
function fileOfSchema(metadata: Uint8Array, footer: FlatTable): Uint8Array {
  const file = new Uint8Array(8 + metadata.length + 4 + FILE_MAGIC.length);
  const view = new DataView(file.buffer, 8);
  file.set(new TextEncoder().encode(FILE_MAGIC));
  file.set(metadata, 8);
  view.setInt32(metadata.length, metadata.length, true);
  for (const at of [footer.vectorAt(2), footer.vectorAt(3)]) if (at > 0) view.setInt32(at, 0);
  return file;
}

function readStream(bytes: Uint8Array): IpcContents {
  const messages: Framed[] = [];
  let [framed, next] = messageAt(bytes, 0);
  const schemaBytes = bytes.subarray(0, next);
  for (; framed !== null; [framed, next] = messageAt(bytes, next)) messages.push(framed);
  const [first, ...batches] = messages;
  if (first?.kind !== MessageKind.Schema) throw new RangeError("it does not start with a schema");
  if (bytes.subarray(next).some((byte) => byte !== 0))
    throw new RangeError(`${bytes.length - next} more bytes follow the end of its stream`);
  return { schema: decodeSchema(schemaBytes), batches };
}

function readFile(bytes: Uint8Array): IpcContents {
  const end = bytes.length - FILE_MAGIC.length;
  if (end < 12 || !hasMagicAt(bytes, end))
    throw new RangeError("it is cut short: the file has no footer");
  const length = int32At(bytes, end - 4, "the footer");
  const metadata = take(bytes, end - 4 - length, length, "the footer");
  checkFlatbuffer(metadata, FOOTER);
  const footer = FlatTable.rootOf(metadata);
  if (footer.table(1) === undefined) throw new RangeError("its footer has no schema");
  const offsets = [...footer.int64s(2, 24), ...footer.int64s(3, 24)];
  if (new Set(offsets).size < offsets.length)
    throw new RangeError("its footer lists a batch twice");
  const batches = offsets.map((offset) => {
    const [framed] = messageAt(bytes, offset);
    if (framed === null)
      throw new RangeError(`its footer lists a batch at position ${offset}, where there is none`);
    return framed;
  });
  return { schema: decodeSchema(fileOfSchema(metadata, footer)), batches };
}

export function isIpcFile(bytes: Uint8Array): boolean {
  return hasMagicAt(bytes, 0);
}

export function readMessages(bytes: Uint8Array): IpcContents {
  return isIpcFile(bytes) ? readFile(bytes) : readStream(bytes);
}
