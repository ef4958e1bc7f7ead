/** Arrow IPC bytes as a table that goes back as bytes. */
import type { GiveBack } from "@isoframe/standard/backend/contract";
import type { TableData } from "@isoframe/standard/data/column-data";
import { tableToIPC } from "apache-arrow";
import { tableFromIpc } from "./read-ipc.ts";
import { tableToArrow } from "./write-table.ts";

export function adoptIpc(bytes: Uint8Array | ArrayBuffer): { data: TableData; giveBack: GiveBack } {
  const view = ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes);
  const format = String.fromCharCode(...view.subarray(0, 6)) === "ARROW1" ? "file" : "stream";
  const giveBack: GiveBack = (data) => {
    const written = tableToIPC(tableToArrow(data), format);
    return view === bytes ? written : written.slice().buffer;
  };
  return { data: tableFromIpc(view, true), giveBack };
}
