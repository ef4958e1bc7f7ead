/** The right answers to faults first seen in DuckDB. They run on every backend. */
import type { FixedTest } from "../fixed-test.ts";

export const duckdbFaults: FixedTest[] = [];
