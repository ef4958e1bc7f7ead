import { reference } from "@isoframe/reference";
import { describe, expect, it } from "vitest";
import { suite } from "../../src/suite.ts";
import { backendOf } from "./changes.ts";
import { thresholdFaults } from "./faults/index.ts";
import { firstProblem } from "./outcomes.ts";
import { ACCIDENT, loadReproduction } from "./reproduction.ts";

/** The tests that vary sizes and combinations go first, which only saves time. */
const LIKELY = /^(sizes|scale|combined|indirect)\//;
/** Enough for a fault that shows in one run of six. */
const MOST_TRIES = 60;

async function problemWith({ clause, change }) {
  const backend = backendOf(change);
  const among = (isLikely) => (test) => test.clause === clause && LIKELY.test(test.id) === isLikely;
  for (const isChosen of [among(true), among(false)]) {
    const problem =
      suite.some(isChosen) && (await firstProblem(backend, isChosen, { shrinks: false }));
    if (problem) return problem;
  }
  return undefined;
}

describe("a backend that is wrong only beyond some size, count or combination", () => {
  it.each(thresholdFaults.map((fault) => [fault.name, fault.clause, fault]))(
    "that %s fails a test of %s, whose reproduction shows it",
    async (_name, _clause, fault) => {
      const problem = await problemWith(fault);
      expect(problem?.status).toBe("fail");
      const reproduce = await loadReproduction(problem.failure.code);
      const [right, backend] = [await reproduce(reference), backendOf(fault.change)];
      let wrong = right;
      for (let tries = 0; tries < MOST_TRIES && wrong === right; tries++)
        wrong = await reproduce(backend);
      expect(wrong === right, "the reproduction gives the right result").toBe(false);
      for (const text of [right, wrong, problem.failure.received])
        expect(text).not.toMatch(ACCIDENT);
    },
  );

  it("passes the tests of small tables, with all of those faults at once", async () => {
    const backend = backendOf(...thresholdFaults.map(({ change }) => change));
    const small =
      /^(arithmetic\/add|rows\/filter|sort\/frame|joins\/inner|groups\/group-by|windows\/rolling-sum)\/(plain|nulls)/;
    expect(await firstProblem(backend, ({ id }) => small.test(id))).toBeUndefined();
  });
});
