import { deferredReferenceEngine } from "@isoframe/reference/deferred-engine";
import type { Backend } from "@isoframe/standard/backend/backend";
import type { Lowerings } from "@isoframe/standard/backend/contract";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import { asShipped } from "@isoframe/standard/backend/shipped";
import { requireVersion } from "@isoframe/standard/backend/library-versions";
import type { ColumnTable } from "arquero";
import { type CorrectionId, corrections } from "./corrections.ts";
import { load, read } from "./data.ts";
import { expressionSteps } from "./expressions.ts";
import { fromNative } from "./from-native.ts";
import { aggregate } from "./group-by.ts";
import { join } from "./join.ts";
import { type Library, library } from "./library.ts";
import { explode } from "./nested.ts";
import type { Relation } from "./relation.ts";
import { rowSteps } from "./rows.ts";
import { sort } from "./sort.ts";
import { SUPPORTED } from "./supported.ts";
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

let backend: Backend<ColumnTable> | undefined;

/** The backend, once it has been given a library. */
export function boundBackend(): Backend<ColumnTable> | undefined {
  return backend;
}

/** The one backend, which computes with this library from now on. */
export function backendOn(given: Library): Backend<ColumnTable> {
  requireVersion(given.version, SUPPORTED);
  Object.assign(library, given);
  backend ??= defineBackend(
    {
      name: "arquero",
      get libraryVersion() {
        return library.version;
      },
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
  return Object.assign(asShipped(backend), { libraryVersion: given.version });
}
