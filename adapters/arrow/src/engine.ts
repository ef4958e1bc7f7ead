import type { Engine } from "@isoframe/standard/backend/contract";
import type { TableData } from "@isoframe/standard/data/column-data";
import { show, ValueError } from "@isoframe/standard/errors";
import type { ArrowTable } from "@isoframe/standard/interchange/arrow-shapes";
import { isArrowTable, tableFromArrow } from "@isoframe/standard/interchange/arrow-table";
import type { Table } from "apache-arrow";
import { arrowVersion } from "./version.ts";
import { tableToArrow } from "./write-table.ts";

/**
 * Arrow JS holds tables but has no operations, so this engine lowers no step: each one runs on the
 * reference engine, on Arrow's own buffers, and is reported as emulated.
 */
export const arrowEngine: Engine<TableData, Table, never, Pick<ArrowTable, "numRows">> = {
  name: "arrow",
  libraryVersion: arrowVersion(),
  level: 2,
  extensions: ["nested"],
  sharesMemory: true,
  steps: {},
  load: (data) => data,
  read: (data) => data,
  fromNative(native) {
    if (!isArrowTable(native)) {
      throw new ValueError(
        `arrow.fromNative needs an Arrow Table or RecordBatch, not ${show(native)}.`,
        "For IPC bytes, use fromIPC().",
      );
    }
    const table = tableFromArrow(native);
    return { table, fields: table.fields };
  },
  toNative: tableToArrow,
};
