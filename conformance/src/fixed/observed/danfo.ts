/** The right answers to faults first seen in Danfo.js. They run on every backend. */
import type { FixedTest } from "../fixed-test.ts";

export const danfoFaults: FixedTest[] = [];
