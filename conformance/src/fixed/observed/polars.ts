/** The right answers to faults first seen in Polars. They run on every backend. */
import type { FixedTest } from "../fixed-test.ts";

export const polarsFaults: FixedTest[] = [];
