/** These stand apart from the engine, since its deferred form names them before it is fetched. */
import type { Extension } from "@isoframe/standard/contract/contract";

export const EXTENSIONS: readonly Extension[] = [
  "math",
  "aggregations",
  "windows",
  "strings",
  "time",
  "reshape",
  "nested",
];
