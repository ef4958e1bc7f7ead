import type { Backend } from "@isoframe/standard/api/classes/backend";
// By name, an import that an old version lacks would fail before that version could be refused.
import * as aq from "arquero";
import manifest from "arquero/package.json" with { type: "json" };
import { backendOn } from "./backend.ts";

/**
 * The backend that computes with Arquero's verbs. `fromNative` shares a table's columns, so they
 * must not be changed afterwards. `toNative` gives a column that has only moved as it came, and
 * computed 64-bit integers as numbers, unless they came as bigints or could be too large for one.
 *
 * @example await arquero.fromNative(table).filter(col("mass").gt(4000)).toNative()
 */
export const arquero: Backend<aq.ColumnTable> = backendOn({
  version: manifest.version,
  ColumnTable: aq.ColumnTable,
  escape: aq.escape,
  desc: aq.desc,
  rolling: aq.rolling,
});
