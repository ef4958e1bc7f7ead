import { DEFAULT_CASES, DEFAULT_SEED } from "@isoframe/reports/report";
import { seedFor } from "../../src/test-seed.ts";
import { suite } from "../../src/suite.ts";

/** Runs the chosen tests one by one, with the settings of a plain `isoframe test`. */
export async function* outcomesOf(backend, isChosen, more = {}) {
  const tests = suite.filter(isChosen);
  if (tests.length === 0) throw new Error("No test was chosen.");
  for (const test of tests) {
    const options = { seed: seedFor(DEFAULT_SEED, test.id), runs: DEFAULT_CASES, ...more };
    yield { id: test.id, ...(await test.run(backend, options)) };
  }
}

/** The outcome of the first chosen test that does not pass, if there is one. */
export async function firstProblem(backend, isChosen, more = {}) {
  for await (const outcome of outcomesOf(backend, isChosen, more))
    if (outcome.status !== "pass") return outcome;
  return undefined;
}
