/** Everything that `backend.from` takes, as a table in memory. */
import { dataOf } from "../api/classes/eager-frame.ts";
import { relationOf } from "../api/recipes/internal.ts";
import type { TableData } from "../data/column-data.ts";
import { show, ValueError } from "../basics/errors.ts";
import { collectPlans } from "../execution/execute.ts";
import { type ArrowTable, resemblesArrowTable } from "../interchange/arrow/shapes.ts";
import { tableFromArrow } from "../interchange/tables/arrow-table.ts";
import { bytesOf } from "../interchange/chunks/chunk.ts";
import { isProducer, tableFromProducer } from "../interchange/consumer.ts";
import { loadFlechetteSupport } from "../interchange/tables/flechette-support.ts";

async function tableFromIpc(bytes: Uint8Array, allowCopy: boolean): Promise<TableData> {
  return (await loadFlechetteSupport()).tableFromIpc(bytes, allowCopy);
}

export async function tableFromAny(input: unknown, allowCopy: boolean): Promise<TableData> {
  const relation = relationOf(input);
  if (relation !== undefined) {
    // Between frames of isoframe, columns outside the protocol's dtypes can come along too.
    const { runtime, plan, length } = relation;
    return length === undefined
      ? (await collectPlans(runtime, [plan])).results[0]!.data
      : dataOf(input as object);
  }
  if (isProducer(input)) return tableFromProducer(input, allowCopy);
  if (resemblesArrowTable(input)) return tableFromArrow(input as ArrowTable, allowCopy);
  if (ArrayBuffer.isView(input)) return tableFromIpc(bytesOf(input), allowCopy);
  if (input instanceof ArrayBuffer) return tableFromIpc(new Uint8Array(input), allowCopy);
  const { collect } = (input ?? {}) as { collect?: () => unknown };
  const collected: unknown = typeof collect === "function" ? await collect.call(input) : undefined;
  if (isProducer(collected)) return tableFromProducer(collected, allowCopy);
  throw new ValueError(
    `from needs a frame, an interchange producer, an Arrow table or Arrow IPC bytes, not ${show(input)}.`,
    'For a library\'s own table, rows or columns, use fromNative from "isoframe/auto".',
  );
}
