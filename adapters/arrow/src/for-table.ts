/** The backend for a table of Arrow JS or Flechette. */
import type { Backend } from "@isoframe/standard";
import { arrow } from "./backend.ts";

export function backendFor(_table: unknown): Backend {
  return arrow as Backend;
}
