import type { ConformanceTest } from "./conformance-test.ts";
import { fixedTests } from "./fixed/index.ts";
import { generatedTests } from "./generated/index.ts";
import { interchangeTests } from "./interchange/index.ts";

/** Every test that judges one backend, in order of id. */
export const suite: readonly ConformanceTest[] = [
  ...generatedTests,
  ...fixedTests,
  ...interchangeTests,
].sort((a, b) => (a.id < b.id ? -1 : 1));
