import { reference } from "@isoframe/reference";
import { describe, expect, it } from "vitest";
import {
  ascending,
  backendOf,
  calls,
  grouping,
  loading,
  matching,
  planning,
  reductions,
  sorting,
  windows,
} from "./changes.ts";
import { faults } from "./faults/index.ts";
import { exact, unlessNull } from "./faults/rows.ts";
import { firstProblem } from "./outcomes.ts";
import { ACCIDENT, loadReproduction } from "./reproduction.ts";

const problems = new Map();

function problemWith(fault) {
  if (!problems.has(fault))
    problems.set(
      fault,
      firstProblem(backendOf(fault.change), ({ clause }) => clause === fault.clause),
    );
  return problems.get(fault);
}

describe("a backend with one fault", () => {
  it.each(faults.map((fault) => [fault.name, fault.clause, fault]))(
    "that %s fails a test of %s, whose reproduction shows it",
    async (_name, _clause, fault) => {
      const problem = await problemWith(fault);
      expect(problem?.status).toBe("fail");
      const reproduce = await loadReproduction(problem.failure.code);
      const [right, wrong] = [await reproduce(reference), await reproduce(backendOf(fault.change))];
      expect(wrong).not.toBe(right);
      for (const text of [right, wrong, problem.failure.received])
        expect(text).not.toMatch(ACCIDENT);
    },
  );

  it("is shown by a median of at most two rows, among at least 60 faults", async () => {
    const rows = [];
    for (const fault of faults) rows.push((await problemWith(fault)).failure.rows ?? Infinity);
    expect(rows.length).toBeGreaterThanOrEqual(60);
    expect(rows.sort(ascending)[rows.length >> 1]).toBeLessThanOrEqual(2);
  });

  it.each([
    ["adds null as 0", /^(arithmetic\/sub|logic)\//],
    ["truncates in floorDiv", /^arithmetic\/(div|mod)\//],
    ["compares strings by UTF-16 unit", /^(strings\/length|comparison\/eq)\//],
    ["skips NaN in a sum", /^reductions\/(max\/nan|sum\/(plain|integers))/],
    ["sorts unstably", /^(sort\/frame\/(plain|nulls|strings)|groups\/size)/],
    ["matches null keys", /^(groups\/group-by|joins\/left\/(plain|strings))/],
    ["runs a persisted step each time", /^laziness\/(filter|cast|collect-all)\//],
    ["ignores a column's offset", /^interchange\/(producer|from\/sentinel)/],
  ])("that %s still passes %s", async (name, unrelated) => {
    const { change } = faults.find((fault) => fault.name === name);
    expect(await firstProblem(backendOf(change), ({ id }) => unrelated.test(id))).toBeUndefined();
  });
});

describe("the means of making a fault", () => {
  it.each([
    [
      "calls",
      calls("add lt cast", () => undefined),
      /^(arithmetic\/add\/(nulls|64)|rows\/filter|casts\/float)/,
    ],
    [
      "reductions",
      reductions("sum", (values) => values.reduce((sum, id) => sum + id, 0)),
      /^groups\/group-by\//,
    ],
    ["windows", windows("shift", (_, right) => right), /^windows\/shift\/(plain|nulls)/],
    ["sorting", sorting(ascending), /^sort\/frame\//],
    ["grouping", grouping(exact), /^groups\/group-by\//],
    ["matching", matching(unlessNull(exact)), /^joins\/inner\//],
    ["loading", loading((value) => value), /^values\/collect\//],
    ["planning", planning((plan) => plan), /^laziness\//],
  ])("add no fault of their own: %s", async (_name, change, chosen) => {
    expect(await firstProblem(backendOf(change), ({ id }) => chosen.test(id))).toBeUndefined();
  });
});
