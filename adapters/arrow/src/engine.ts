import type { Engine } from "@isoframe/standard/contract/contract";
import type { TableData } from "@isoframe/standard/data/column-data";
import { show, ValueError } from "@isoframe/standard/basics/errors";
import {
  type ArrowTable,
  isFlechetteTable,
  resemblesArrowTable,
} from "@isoframe/standard/interchange/arrow/shapes";
import { tableFromArrow } from "@isoframe/standard/interchange/tables/arrow-table";
import {
  arrowGiveBack,
  flechetteGiveBack,
  tableToArrow,
} from "@isoframe/standard/interchange/tables/give-back";
import type { Table } from "apache-arrow";
import { arrowVersion } from "./version.ts";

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
    if (!resemblesArrowTable(native)) {
      throw new ValueError(
        `arrow.fromNative needs an Arrow Table or RecordBatch, or a Flechette Table, not ${show(native)}.`,
        "For IPC bytes, use fromIPC().",
      );
    }
    const table = tableFromArrow(native as ArrowTable);
    const giveBack = isFlechetteTable(native)
      ? flechetteGiveBack(native)
      : arrowGiveBack(native as ArrowTable);
    return { table, fields: table.fields, giveBack };
  },
  toNative: (table) => tableToArrow(table) as Promise<Table>,
};
