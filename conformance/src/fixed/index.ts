import { broadcastingTests } from "./broadcasting.ts";
import { crossingTests } from "./crossings.ts";
import { errorTests } from "./errors.ts";
import type { FixedTest } from "./fixed-test.ts";
import { floatTests } from "./floats.ts";
import { hostileTextTests } from "./hostile-text.ts";
import { lazinessTests } from "./laziness.ts";
import { levelTests } from "./levels.ts";
import { limitTests } from "./limits.ts";
import { nestedCallbackTests } from "./nested/callbacks.ts";
import { nestedCollectionTests } from "./nested/collections.ts";
import { nestedValueTests } from "./nested/values.ts";
import { objectTests } from "./objects.ts";
import { arqueroFaults } from "./observed/arquero.ts";
import { danfoFaults } from "./observed/danfo.ts";
import { duckdbFaults } from "./observed/duckdb.ts";
import { polarsFaults } from "./observed/polars.ts";
import { pitfallTests } from "./pitfalls.ts";
import { regexTests } from "./regexes.ts";
import { roundTripTests } from "./round-trips.ts";
import { tablesInTests } from "./tables-in.ts";
import { valuesInTests } from "./values-in.ts";
import { valuesOutTests } from "./values-out.ts";
import { wireTests } from "./wire.ts";

/** The tests whose inputs are written out rather than generated. */
export const fixedTests: FixedTest[] = [
  ...valuesInTests,
  ...valuesOutTests,
  ...roundTripTests,
  ...tablesInTests,
  ...hostileTextTests,
  ...errorTests,
  ...broadcastingTests,
  ...objectTests,
  ...levelTests,
  ...lazinessTests,
  ...limitTests,
  ...crossingTests,
  ...regexTests,
  ...floatTests,
  ...wireTests,
  ...pitfallTests,
  ...nestedValueTests,
  ...nestedCollectionTests,
  ...nestedCallbackTests,
  ...arqueroFaults,
  ...danfoFaults,
  ...duckdbFaults,
  ...polarsFaults,
];
