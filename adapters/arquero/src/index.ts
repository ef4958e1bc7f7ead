import { deferredReferenceEngine } from "@isoframe/reference/deferred-engine";
import type { Backend } from "@isoframe/standard/backend/backend";
import type { Lowerings } from "@isoframe/standard/backend/contract";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import type { ColumnTable } from "arquero";
import manifest from "arquero/package.json" with { type: "json" };
import { type CorrectionId, corrections } from "./corrections.ts";
import { load, read } from "./data.ts";
import { expressionSteps } from "./expressions.ts";
import { fromNative } from "./from-native.ts";
import { aggregate } from "./group-by.ts";
import { join } from "./join.ts";
import { explode } from "./nested.ts";
import type { Relation } from "./relation.ts";
import { rowSteps } from "./rows.ts";
import { sort } from "./sort.ts";
import { toNative } from "./to-native.ts";
import { window } from "./window.ts";

const steps: Lowerings<Relation, CorrectionId> = {
  ...expressionSteps,
  ...rowSteps,
  sort,
  aggregate,
  window,
  join,
  explode,
};

/**
 * The backend that computes with Arquero's verbs. `fromNative` shares a table's arrays and reads
 * each of them once, so they must not be changed afterwards. `toNative` gives 64-bit integers as
 * numbers, unless they came as bigints or could be too large for a number to be exact.
 *
 * @example await arquero.fromNative(table).filter(col("mass").gt(4000)).toNative()
 */
export const arquero: Backend<ColumnTable> = defineBackend(
  {
    name: "arquero",
    libraryVersion: manifest.version,
    level: 2,
    extensions: ["math", "aggregations", "windows", "strings", "time", "reshape", "nested"],
    corrections,
    steps,
    load,
    read,
    fromNative,
    toNative,
  },
  { fallback: deferredReferenceEngine },
);
