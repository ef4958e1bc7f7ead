import { describe, expect, it } from "vitest";
import { formatBadge } from "../src/formats/badge.ts";
import { formatReport } from "../src/formats/index.ts";
import type { Report, Run } from "../src/report.ts";
import { scoreRun } from "../src/score.ts";
import { alone, differs, failing, report, run, tallies } from "./sample-reports.ts";

const scoreOf = (each: Run, more?: Partial<Report>) => scoreRun(report(each, more), each);

const PARTS: [string, Partial<Run>, Partial<Report>][] = [
  ["only tests that match nulls", { results: run().results.slice(0, 1) }, { grep: "nulls" }],
  ["shard 1 of 2", { shards: { indices: [1], count: 2 } }, {}],
  ["up to level 1", {}, { level: 1 }],
  ["some tests of lib are missing", { results: run().results.slice(1) }, {}],
];

describe("the score of a library alone", () => {
  it("counts what agrees and differs, with absent apart and skipped nowhere", () => {
    const score = scoreOf(alone());
    expect(score).toMatchObject({ passed: 1, total: 2, absent: 1, complete: true, partial: false });
    expect(score.areas.get("rows")).toEqual({ passed: 1, total: 1, absent: 0 });
    expect(score.extensions.get("strings")).toEqual({ passed: 0, total: 0, absent: 1 });
  });

  it.each(["error", "timeout", "crash"] as const)("counts %s as differing", (status) => {
    expect(scoreOf(alone({ "rows/take/picks": { status } }))).toMatchObject({
      passed: 0,
      total: 2,
    });
  });

  it("has no level, even if all agrees", () => {
    expect(scoreOf(run({}, { mode: "bare", ownCalls: true })).level).toBeNull();
  });

  it("is not how an adapter with corrections off is scored", () => {
    const score = scoreOf(alone({}, { ownCalls: undefined }));
    expect([score.passed, score.total, score.absent]).toEqual([1, 4, undefined]);
  });
});

describe("a summary", () => {
  it("says agrees, differs and absent of a library alone", () => {
    const text = formatReport(report(alone()), "text");
    expect(text).toMatch(/^agrees +1\ndiffers +1\nabsent +1\nscore +50%$/m);
    expect(text).toMatch(/^strings +0\/0\/1$/m);
    expect(text).toContain("1 agrees, 1 differs, 1 absent (seed 42");
    expect(text).toContain("not always a bug");
    expect(text).not.toMatch(/passed|failed|level awarded|partial/);
    expect(formatReport(report(alone()), "markdown")).toContain("| differs | 1 |");
  });

  it("tells known differences from new ones, and a library from a backend", () => {
    const known = alone({ "rows/take/picks": { ...differs, known: true } });
    expect(formatReport(report([run({ "rows/take/picks": failing }), known]), "text")).toContain(
      "3 passed, 1 failed; 0 agree, 2 differ (1 known, 1 new), 1 absent",
    );
  });

  it("does not call an adapter with corrections off the library alone", () => {
    const text = formatReport(report(run({}, { mode: "bare" })), "text");
    expect(text).toContain("1.0.0 corrections off");
    expect(text).not.toMatch(/agrees|1\.0\.0 alone/);
  });

  it.each(PARTS)("marks a partial run: %s", (limit, part, settings) => {
    for (const each of [run({}, part), alone({}, part)]) {
      const text = formatReport(report(each, settings), "text");
      expect(text).toMatch(/^extent +partial$/m);
      expect(text).toContain(`This is a partial run: ${limit}.`);
    }
  });
});

describe("a badge", () => {
  const NAMES = { "#1a7f37": "green", "#9a6700": "amber", "#cf222e": "red", "#656d76": "grey" };
  function badgeOf(each: Run, more?: Partial<Report>) {
    const svg = formatBadge(report(each, more), each);
    const [, colour] = [...svg.matchAll(/<rect [^>]*fill="([^"]*)"/g)].at(-1)!;
    return `${NAMES[colour as keyof typeof NAMES]} ${/<title>isoframe: (.*)<\/title>/.exec(svg)![1]}`;
  }

  it.each([
    [tallies(8), "green lib, level 2, 80% in its library"],
    [tallies(5), "grey lib, level 2, 50% in its library"],
    [tallies(1, 9), "grey lib, level 2, 10% in its library"],
    [tallies(0), "grey lib, level 2, 0% in its library"],
    [[], "grey lib, level 2, own share unknown"],
  ])("is green only if most work is always the library's: %#", (operations, badge) => {
    expect(badgeOf(run({}, { operations }))).toBe(badge);
  });

  it("is green only if all that the backend claims passes", () => {
    const operations = tallies(10);
    const above = { "rows/walk/yields": { status: "unsupported" } } as const;
    expect(badgeOf(run(above, { operations }))).toBe("amber lib, level 1, passes 75%");
    expect(badgeOf(run(above, { operations, level: 1 }))).toMatch(/^green lib, level 1/);
  });

  it("is neutral for a bare run of either kind", () => {
    expect(badgeOf(alone())).toBe("grey lib alone, 1 agree, 1 differ, 1 absent");
    expect(badgeOf(run({}, { mode: "bare" }))).toBe("grey lib (corrections off), 100%");
  });

  it.each(PARTS)("marks a partial run: %s", (_, part, settings) => {
    for (const each of [run({}, { operations: tallies(10), ...part }), alone({}, part)])
      expect(badgeOf(each, settings)).toMatch(/^grey .*partial run$/);
  });
});
