/** The backend for a table of Arrow JS or Flechette. */
import type { Backend } from "@isoframe/standard";
import { backend } from "./backend.ts";

export function backendFor(_table: unknown): Backend {
  return backend as Backend;
}
