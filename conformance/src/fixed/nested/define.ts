import type { Check } from "../checks.ts";
import { fixed, type FixedTest } from "../fixed-test.ts";

/** A fixed test in the area, and under the extension, `nested`. */
export function nested(id: string, clause: string, ...checks: readonly Check[]): FixedTest {
  return fixed(`nested/${id}`, { clause, extension: "nested" }, ...checks);
}
