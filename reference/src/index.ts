import type { Backend } from "@isoframe/standard/api/classes/backend";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import type { TableData } from "@isoframe/standard/data/column-data";
import { referenceEngine } from "./engine.ts";
import type { PlainColumns, PlainRows } from "./data/plain-tables.ts";

export { strict, type StrictOptions } from "./strict.ts";

/**
 * The built-in backend: a columnar engine on typed arrays that needs no library.
 *
 * Its native table is `{ fields, columns, length }`. `fromNative` and `toNative` share that table's
 * arrays with the frame and copy nothing, so treat them as read-only. `fromColumns` and `toColumns`
 * copy, and are the ones to use for arrays that will be written to.
 *
 * `fromNative` also takes an array of rows or an object of columns, whatever they hold, and
 * `toNative` then gives that kind back.
 *
 * @example await reference.fromColumns({ a: [1, 2] }).col("a").sum().value() // 3
 */
export const reference: Backend<TableData | PlainRows | PlainColumns> =
  /* @__PURE__ */ defineBackend(referenceEngine);
