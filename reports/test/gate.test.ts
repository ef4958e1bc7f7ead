import { describe, expect, it } from "vitest";
import { findingsOf, replayCommand } from "../src/findings.ts";
import { libraryShare } from "../src/operations.ts";
import { STATUSES } from "../src/report.ts";
import { percentOf, scoreRun } from "../src/score.ts";
import { failing, report, run } from "./sample-reports.ts";

const levelOf = (each, more?) => scoreRun(report(each, more), each).level;
const kindsOf = (each, more?) => findingsOf(report(each, more)).map(({ kind }) => kind);
const unsupported = { status: "unsupported" } as const;

describe("the level awarded", () => {
  it("is the highest whose tests, and those below, all pass", () => {
    expect(levelOf(run())).toBe(2);
    expect(levelOf(run({ "rows/walk/yields": failing }))).toBe(1);
    expect(levelOf(run({ "rows/take/picks": failing }))).toBe(0);
    expect(levelOf(run({ "strings/trim/spaces": failing }))).toBe(2);
  });

  it.each(STATUSES.filter((status) => status !== "pass"))(
    "counts no %s as a pass, even if known",
    (status) => {
      expect(levelOf(run({ "nulls/add/propagates": { status, known: true } }))).toBeNull();
    },
  );

  it("is none for a filtered run, a shard, or a report that does not give the suite's size", () => {
    expect(levelOf(run({}, { results: run().results.slice(0, 3) }))).toBeNull();
    expect(levelOf(run({}, { shards: { indices: [1], count: 2 } }))).toBeNull();
    expect(levelOf(run(), { suite: undefined })).toBeNull();
  });
});

describe("findings", () => {
  it("spare what a backend does not claim", () => {
    const above = { "rows/walk/yields": unsupported, "strings/trim/spaces": unsupported };
    expect(kindsOf(run(above, { level: 1, extensions: [] }))).toEqual([]);
    expect(kindsOf(run(above))).toEqual(["failure", "failure"]);
  });

  it("hold a backend to the level that --level asks for", () => {
    expect(kindsOf(run({ "rows/walk/yields": unsupported }, { level: 1 }), { level: 2 })).toEqual([
      "failure",
    ]);
  });

  it("leave out known failures and runs shown for comparison", () => {
    expect(kindsOf(run({ "rows/take/picks": { ...failing, known: true } }))).toEqual([]);
    expect(kindsOf(run({ "rows/take/picks": failing }, { informational: true }))).toEqual([]);
  });

  it("include unexpected passes, obsolete corrections, failing pairs and unused patterns", () => {
    const corrections = [{ id: "guard", clause: "c", without: "It is wrong.", obsolete: true }];
    expect(
      kindsOf(run({ "rows/take/picks": { known: true } }, { corrections }), {
        pairs: [{ from: "lib", to: "lib", status: "crash" }],
        unusedPatterns: [{ pattern: "x", file: "f", line: 1 }],
      }),
    ).toEqual(["unexpected-pass", "obsolete-correction", "failure", "unused-pattern"]);
  });

  it("give a replay command in which a path is one word", () => {
    const bare = run({}, { mode: "bare", target: "./it's $(here).ts" });
    expect(replayCommand(report(bare, { seed: 7, cases: 3 }), [bare], "a/b/c")).toBe(
      String.raw`npx isoframe test './it'\''s $(here).ts' --bare --grep a/b/c --seed 7 --runs 3`,
    );
  });
});

it("never rounds a score up to 100%", () => {
  expect(percentOf({ passed: 9999, total: 10_000 })).toBe("99.9%");
});

it("counts an operation as always in the library only if it never took a step out", () => {
  const none = {
    operation: "add",
    dtype: "int32",
    standard: true,
    native: 0,
    corrected: 0,
    emulated: 0,
    emulatedWithOthers: 0,
  };
  expect(
    libraryShare([
      { ...none, native: 3, displaced: 2 },
      { ...none, composed: 1 },
      { ...none, native: 3, emulatedWithOthers: 2 },
      { ...none, corrected: 1, emulated: 1 },
      { ...none, emulatedWithOthers: 1 },
      { ...none, emulated: 1, dtype: "int64" },
      { ...none, emulated: 1, standard: false },
    ]),
  ).toEqual({ always: 2, sometimes: 2, never: 3, total: 7 });
});
