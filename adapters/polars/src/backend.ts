/** The one backend that `isoframe/polars` and `isoframe/auto` share. */
import { referenceEngine } from "@isoframe/reference/engine";
import type { Backend } from "@isoframe/standard/api/classes/backend";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import { asShipped } from "@isoframe/standard/backend/shipped";
import { requireVersion } from "@isoframe/standard/backend/library-versions";
import type { DataFrame, LazyDataFrame } from "nodejs-polars";
import { polarsEngine } from "./engine.ts";
import { bindLibrary, type Library } from "./library/binding.ts";
import { probeLibrary } from "./library/probe.ts";
import { isTested, SUPPORTED } from "./supported.ts";

export type PolarsBackend = Backend<DataFrame | LazyDataFrame>;

let backend: PolarsBackend | undefined;

/** The backend, if the library has been handed in already. */
export function boundBackend(): PolarsBackend | undefined {
  return backend;
}

export function backendOn(library: Library): PolarsBackend {
  if (backend !== undefined) return backend;
  requireVersion(library.version, SUPPORTED);
  if (isTested(library.version)) bindLibrary(library);
  else probeLibrary(library);
  const engine = { ...polarsEngine, libraryVersion: library.version };
  return (backend = asShipped(defineBackend(engine, { fallback: referenceEngine })));
}
