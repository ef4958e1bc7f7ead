import { referenceEngine } from "@isoframe/reference/engine";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import { arrowEngine } from "./engine.ts";

/** Nothing that it imports is of Arrow JS, so it serves an application that has only Flechette. */
export const backend = defineBackend(arrowEngine, { fallback: referenceEngine });
