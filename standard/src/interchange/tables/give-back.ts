/** Results as the kind of Arrow table that came in. Each writer is loaded when it is first needed. */
import type { GiveBack } from "../../contract/contract.ts";
import type { TableData } from "../../data/column-data.ts";
import { anyCopy, copyFinder } from "./arrow-js-copy.ts";
import type { ArrowTable } from "../arrow/shapes.ts";
import { flechetteKindOf } from "./flechette-columns.ts";
import type { FlechetteTable } from "../arrow/flechette-shapes.ts";
import { loadFlechetteSupport } from "./flechette-support.ts";

/** Makes Flechette tables of this one's classes, options of extraction and metadata. */
export function flechetteGiveBack(table: FlechetteTable): GiveBack {
  const kind = flechetteKindOf(table);
  return async (data) => (await loadFlechetteSupport()).tableToFlechette(data, kind);
}

/** Makes tables, with this one's metadata, that work with the caller's own copy of Arrow JS. */
export function arrowGiveBack(table: ArrowTable): (data: TableData) => Promise<ArrowTable> {
  const [findCopy, { metadata }] = [copyFinder(table), table.schema];
  return async (data) =>
    (await import("./arrow-js-table.ts")).tableToArrowJs(data, await findCopy(), metadata);
}

/** A table of the installed copy of Arrow JS. */
export async function tableToArrow(data: TableData): Promise<ArrowTable> {
  return (await import("./arrow-js-table.ts")).tableToArrowJs(data, await anyCopy());
}
