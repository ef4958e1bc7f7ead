import { referenceEngine } from "@isoframe/reference/engine";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import { arrowEngine } from "./engine.ts";

/**
 * Takes and gives the tables of Arrow JS and Flechette, sharing their memory. Neither has operations
 * of its own, so the reference engine computes, and every step is reported as emulated.
 */
export const arrow = defineBackend(arrowEngine, { fallback: referenceEngine });
