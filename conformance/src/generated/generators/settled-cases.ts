/** Draws random cases until the oracle has settled enough of them. */
import fc from "fast-check";
import type { Case } from "../../case/case.ts";
import { type Assumptions, expectationOf } from "../../oracle/evaluate.ts";

/** Few enough that a long run holds little in memory, and draws little after a failure. */
const BATCH = 32;
const MOST_MISSES_IN_A_ROW = 1_000;

/**
 * A seed gives one sequence whatever the count, so a run with more cases meets every failure of one
 * with fewer. Stored replays rest on that.
 */
export function* settledCases(
  arbitrary: fc.Arbitrary<Case>,
  assumptions: Assumptions,
  seed: number,
  count: number,
): Generator<Case> {
  let missing = count;
  let drawn = 0;
  let misses = 0;
  while (missing > 0) {
    const numRuns = Math.min(missing, BATCH);
    const batch = fc.sample(arbitrary, { seed, numRuns, path: `${drawn}`, unbiased: true });
    drawn += numRuns;
    for (const subject of batch) {
      if (expectationOf(subject, assumptions) !== undefined) {
        misses = 0;
        missing--;
        yield subject;
      } else if (++misses === MOST_MISSES_IN_A_ROW) {
        throw new Error(`the oracle settles none of ${misses} random cases of this test.`);
      }
    }
  }
}
