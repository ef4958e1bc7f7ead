import { describe, expect, it } from "vitest";
import { diffReports } from "../src/diff.ts";
import { mergeReports, missingShardsOf } from "../src/merge.ts";
import { alone, bug, failing, report, run } from "./sample-reports.ts";

const shard = (index: number, more = {}, count = 2) =>
  run(
    {},
    {
      shards: { indices: [index], count },
      results: run().results.filter((_, at) => at % count === index - 1),
      ...more,
    },
  );
const merge = (...reports) =>
  mergeReports(reports.map((each, at) => ({ file: `${at}.json`, report: each })));

describe("merging", () => {
  it("gives the unsplit report, in any order and in stages", () => {
    const [first, second, third] = [1, 2, 3].map((index) => report(shard(index, {}, 3)));
    expect(missingShardsOf(merge(third, first))).toEqual(["lib 1.0.0 has only shard 1, 3 of 3."]);
    expect(merge(merge(third, first), second)).toEqual(report(run()));
  });

  it("keeps a library's own calls, and the bugs that only the first shard has", () => {
    const own = { mode: "bare", ownCalls: true };
    const bugs = [bug("odd"), bug("even", { confirmed: false })];
    const [first, second] = [report(shard(1, { ...own, bugs })), report(shard(2, own))];
    expect(merge(second, first)).toEqual(report(run({}, { ...own, bugs })));
    expect(merge(first, second)).toEqual(merge(second, first));
  });

  it("refuses a library's own calls beside its adapter with corrections off", () => {
    const [own, older] = [shard(1, { mode: "bare", ownCalls: true }), shard(2, { mode: "bare" })];
    expect(() => merge(report(own), report(older))).toThrow(
      `the kind of bare run of lib is "the library's own calls" in 0.json, and "the adapter with`,
    );
  });

  it("puts the runs of different backends side by side", () => {
    const other = run({}, { backend: "other" });
    expect(merge(report(run()), report(other)).runs).toEqual([run(), other]);
  });

  it.each([
    ["the seed is 42 in 0.json, and 1 in 1.json", report(shard(2), { seed: 1 })],
    ["--runs is 20", report(shard(2), { cases: 5 })],
    ["whether --runs counts", report(shard(2), { casesCounted: true })],
    ["--grep is not set", report(shard(2), { grep: "a" })],
    ["the version of lib", report(shard(2, { libraryVersion: "2" }))],
    ["the number of shards", report(shard(2, {}, 3))],
    ["0.json and 1.json overlap: both hold shard 1", report(shard(1))],
    ["overlap: both hold nulls/add/propagates", report(shard(2, { results: run().results }))],
  ])("is refused where %s", (cause, other) => {
    expect(() => merge(report(shard(1)), other)).toThrow(cause);
  });
});

describe("a diff", () => {
  const kinds = (before, after) =>
    diffReports(report(before), report(after)).changes.map(({ kind }) => kind);

  it.each(["fail", "error", "timeout", "crash", "unsupported"] as const)(
    "takes pass to %s for a regression",
    (status) => {
      const worse = run(
        { "rows/take/picks": { status, known: true } },
        { libraryVersion: "2.0.0" },
      );
      expect(kinds(run(), worse)).toEqual(["regression"]);
      expect(kinds(worse, run())).toEqual(["improvement"]);
    },
  );

  it("tells a test that was not run, or is new, from a regression", () => {
    const fewer = run({}, { results: run().results.slice(1) });
    expect(kinds(run(), fewer)).toEqual(["not-run"]);
    expect(kinds(fewer, run({ "nulls/add/propagates": failing }))).toEqual(["added"]);
  });

  it("says when only one report counts its cases", () => {
    const [uncounted, counted] = [report(run()), report(run(), { casesCounted: true })];
    expect(diffReports(uncounted, counted).notes).toEqual([
      expect.stringContaining("old one does not count"),
    ]);
    expect(diffReports(counted, counted).notes).toEqual([]);
  });

  it("sees that a target no longer loads", () => {
    const results = [{ ...run().results[0]!, status: "error" as const }];
    const broken = run({}, { backend: "./b.ts", target: "./b.ts", loadFailure: "no", results });
    expect(kinds(run({}, { target: "./b.ts" }), broken)).toContain("regression");
  });

  it("does not take a change of method for a change in the library", () => {
    const older = run({}, { mode: "bare" });
    const { changes, compared, notes } = diffReports(
      report([run(), older]),
      report([run(), alone()]),
    );
    expect([changes, compared]).toEqual([[], 4]);
    expect(notes).toEqual([expect.stringContaining("the new one makes the library's own calls")]);
    expect(() => kinds(alone(), older)).toThrow("the old one makes the library's own calls");
    expect(kinds(alone(), alone({ "rows/take/picks": failing }))).toEqual(["regression"]);
  });

  it("vouches for nothing when the reports share no result", () => {
    expect(() => kinds(run(), run({}, { backend: "other" }))).toThrow("no result in common");
  });
});
