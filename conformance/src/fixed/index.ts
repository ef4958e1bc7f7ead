import type { FixedTest } from "./fixed-test.ts";
import { arqueroFaults } from "./observed/arquero.ts";
import { danfoFaults } from "./observed/danfo.ts";
import { duckdbFaults } from "./observed/duckdb.ts";
import { polarsFaults } from "./observed/polars.ts";
import { pitfallTests } from "./pitfalls.ts";

/** The tests whose inputs are written out rather than generated. */
export const fixedTests: FixedTest[] = [
  ...pitfallTests,
  ...arqueroFaults,
  ...danfoFaults,
  ...duckdbFaults,
  ...polarsFaults,
];
