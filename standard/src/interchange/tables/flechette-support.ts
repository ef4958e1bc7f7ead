/**
 * What needs Flechette itself, and so lies outside this workspace. A bundle has it in a chunk of its
 * own, which a page downloads only if it meets IPC bytes or gives a Flechette table back.
 */
import type { TableData } from "../../data/column-data.ts";
import type { FlechetteKind, FlechetteTable } from "../arrow/flechette-shapes.ts";

interface FlechetteSupport {
  tableFromIpc(bytes: Uint8Array, allowCopy: boolean): TableData;
  tableToFlechette(table: TableData, kind: FlechetteKind): FlechetteTable;
}

export function loadFlechetteSupport(): Promise<FlechetteSupport> {
  // eslint-disable-next-line no-restricted-syntax -- The workspace's `imports` map this to the adapter.
  return import("#flechette");
}
