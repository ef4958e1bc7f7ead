/** The right answers to faults first seen in Arquero. They run on every backend. */
import type { FixedTest } from "../fixed-test.ts";

export const arqueroFaults: FixedTest[] = [];
