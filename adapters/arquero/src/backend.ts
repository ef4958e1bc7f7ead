import { deferredReferenceEngine } from "@isoframe/reference/deferred-engine";
import type { Backend } from "@isoframe/standard/api/classes/backend";
import { defineNestedBackend } from "@isoframe/standard/backend/define-backend";
import { requireVersion } from "@isoframe/standard/backend/library-versions";
import { asShipped } from "@isoframe/standard/backend/shipped";
import type { ColumnTable } from "arquero";
import { arqueroEngine } from "./engine.ts";
import { type Library, library } from "./library/binding.ts";
import { SUPPORTED } from "./supported.ts";

let backend: Backend<ColumnTable> | undefined;

/** The backend, once it has been given a library. */
export function boundBackend(): Backend<ColumnTable> | undefined {
  return backend;
}

/** The one backend, which computes with this library from now on. */
export function backendOn(given: Library): Backend<ColumnTable> {
  requireVersion(given.version, SUPPORTED);
  Object.assign(library, given);
  backend ??= defineNestedBackend(arqueroEngine, { fallback: deferredReferenceEngine });
  return Object.assign(asShipped(backend), { libraryVersion: given.version });
}
