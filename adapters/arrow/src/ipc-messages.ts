/** Splits IPC bytes, a file or a stream, into a schema and checked messages. */
import { Message, type Schema } from "apache-arrow";
import { Footer } from "apache-arrow/ipc/metadata/file";
import { checkFlatbuffer, FOOTER, MESSAGE } from "./flatbuffer-check.ts";

export interface Framed {
  readonly message: Message;
  readonly body: Uint8Array;
}

export interface IpcContents {
  readonly schema: Schema;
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
  const message = Message.decode(metadata);
  const body = take(bytes, at + length, message.bodyLength, "the body of a message");
  return [{ message, body }, at + length + body.length];
}

function readStream(bytes: Uint8Array): IpcContents {
  const messages: Framed[] = [];
  let [framed, next] = messageAt(bytes, 0);
  for (; framed !== null; [framed, next] = messageAt(bytes, next)) messages.push(framed);
  const [first, ...batches] = messages;
  if (!first?.message.isSchema()) throw new RangeError("it does not start with a schema");
  if (bytes.subarray(next).some((byte) => byte !== 0))
    throw new RangeError(`${bytes.length - next} more bytes follow the end of its stream`);
  return { schema: first.message.header(), batches };
}

function readFile(bytes: Uint8Array): IpcContents {
  const end = bytes.length - FILE_MAGIC.length;
  if (end < 12 || !hasMagicAt(bytes, end))
    throw new RangeError("it is cut short: the file has no footer");
  const length = int32At(bytes, end - 4, "the footer");
  const metadata = take(bytes, end - 4 - length, length, "the footer");
  checkFlatbuffer(metadata, FOOTER);
  const footer = Footer.decode(metadata);
  const offsets = [...footer.dictionaryBatches(), ...footer.recordBatches()].map(
    (block) => block.offset,
  );
  if (new Set(offsets).size < offsets.length)
    throw new RangeError("its footer lists a batch twice");
  const batches = offsets.map((offset) => {
    const [framed] = messageAt(bytes, offset);
    if (framed === null)
      throw new RangeError(`its footer lists a batch at position ${offset}, where there is none`);
    return framed;
  });
  return { schema: footer.schema, batches };
}

export function readMessages(bytes: Uint8Array): IpcContents {
  return hasMagicAt(bytes, 0) ? readFile(bytes) : readStream(bytes);
}
