/** The tests whose expected results come from the oracle. */
import { arithmeticTests } from "./arithmetic.ts";
import { comparisonTests } from "./comparison.ts";
import type { GeneratedTest } from "./define.ts";
import { keyTests } from "./keys.ts";
import { nullTests } from "./nulls.ts";
import { reductionTests } from "./reductions.ts";
import { sortTests } from "./sort.ts";

export const generatedTests: GeneratedTest[] = [
  ...arithmeticTests,
  ...comparisonTests,
  ...nullTests,
  ...reductionTests,
  ...sortTests,
  ...keyTests,
];
