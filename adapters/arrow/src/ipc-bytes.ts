/** Arrow IPC bytes as a table that goes back as bytes. */
import type { GiveBack } from "@isoframe/standard/contract/contract";
import type { TableData } from "@isoframe/standard/data/column-data";
import { bytesOf } from "@isoframe/standard/interchange/chunks/chunk";
import { isIpcFile } from "./ipc-messages.ts";
import { tableFromIpc } from "./read-ipc.ts";
import { tableToIpc } from "./write-ipc.ts";

interface BufferClass {
  isBuffer?(value: unknown): boolean;
  from(buffer: ArrayBufferLike, offset: number, length: number): Uint8Array;
}

/** Gives what puts bytes in the same class as these: `Uint8Array`, Node's `Buffer` or `ArrayBuffer`. */
function wrapperFor(given: Uint8Array | ArrayBuffer): (bytes: Uint8Array) => unknown {
  if (!ArrayBuffer.isView(given)) return (bytes) => bytes.slice().buffer;
  const Class = given.constructor as unknown as BufferClass;
  if (!Class.isBuffer?.(given)) return (bytes) => bytes;
  return (bytes) => Class.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Results go back in the same format, a file or a stream, and without compression. */
export function adoptIpc(bytes: Uint8Array | ArrayBuffer): { data: TableData; giveBack: GiveBack } {
  const view = ArrayBuffer.isView(bytes) ? bytesOf(bytes) : new Uint8Array(bytes);
  const data = tableFromIpc(view, true);
  const format = isIpcFile(view) ? "file" : "stream";
  const metadata = new Map(Object.entries(data.metadata as Record<string, string>));
  const wrap = wrapperFor(bytes);
  return { data, giveBack: (result) => wrap(tableToIpc(result, format, metadata)) };
}
