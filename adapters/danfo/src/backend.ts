import { referenceEngine } from "@isoframe/reference/engine";
import type { Backend } from "@isoframe/standard";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import { asShipped } from "@isoframe/standard/backend/shipped";
import { requireVersion } from "@isoframe/standard/backend/library-versions";
import { danfoEngine } from "./engine.ts";
import type { DanfoFrame } from "./data/from-native.ts";
import { type Library, library } from "./library/binding.ts";
import { SUPPORTED } from "./supported.ts";

let backend: Backend<DanfoFrame> | undefined;

/** The backend, once it has been given a library. */
export function boundBackend(): Backend<DanfoFrame> | undefined {
  return backend;
}

/** The one backend, which computes with this library from now on. */
export function backendOn(given: Library): Backend<DanfoFrame> {
  requireVersion(given.version, SUPPORTED);
  Object.assign(library, given);
  backend ??= defineBackend(danfoEngine, { fallback: referenceEngine });
  return Object.assign(asShipped(backend), { libraryVersion: given.version });
}
