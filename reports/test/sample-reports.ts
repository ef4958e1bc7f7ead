import type { LibraryBug, OperationTally, Report, Result, Run } from "../src/report.ts";

export const result = (id: string, more: Partial<Result> = {}): Result => ({
  id,
  clause: "null.propagate",
  level: 0,
  status: "pass",
  ...more,
});

export const failing: Partial<Result> = {
  status: "fail",
  failure: { code: "await df.collect();", expected: "a: [null]", received: "a: [1]" },
};

/** The whole of a suite of four tests, with `changes` by test id. */
export const run = (
  changes: Record<string, Partial<Result>> = {},
  more: Partial<Run> = {},
): Run => ({
  backend: "lib",
  libraryVersion: "1.0.0",
  mode: "adapted",
  level: 2,
  extensions: ["strings"],
  results: [
    result("nulls/add/propagates"),
    result("rows/take/picks", { level: 1 }),
    result("rows/walk/yields", { level: 2 }),
    result("strings/trim/spaces", { extension: "strings" }),
  ].map((each) => ({ ...each, ...changes[each.id] })),
  ...more,
});

export const report = (runs: Run | Run[], more: Partial<Report> = {}): Report => ({
  version: 1,
  seed: 42,
  cases: 20,
  suite: { version: "0.1.0", levels: [1, 1, 1], extensions: { strings: 1 } },
  runs: [runs].flat(),
  ...more,
});

export const differs: Partial<Result> = {
  status: "fail",
  calls: ["table.derive"],
  failure: {
    ...failing.failure!,
    script: 'import { table } from "lib";\nconsole.log(table([null]).derive((a) => a + 1));',
    scriptOutput: "[ 1 ]",
  },
};

/** The library's own calls: one test differs, one agrees, one is absent, and one is not about it. */
export const alone = (changes: Record<string, Partial<Result>> = {}, more: Partial<Run> = {}) =>
  run(
    {
      "nulls/add/propagates": differs,
      "rows/take/picks": { calls: ["table.reify"] },
      "rows/walk/yields": { status: "skip" },
      "strings/trim/spaces": { status: "unsupported", message: "It has no trim." },
      ...changes,
    },
    { mode: "bare", ownCalls: true, ...more },
  );

export const bug = (id: string, more: Partial<LibraryBug> = {}): LibraryBug => ({
  id,
  title: `The median of ${id} is wrong`,
  documented: "The median is the middle value.",
  source: "https://example.com/median",
  script: "console.log(median([1, 2, 10]));",
  expected: "2",
  scriptOutput: "10",
  confirmed: true,
  ...more,
});

/** Ten operations, of which some always run in the library, some sometimes, and the rest never. */
export const tallies = (always: number, sometimes = 0): OperationTally[] =>
  Array.from({ length: 10 }, (_, at) => ({
    operation: `operation-${at}`,
    dtype: "int32",
    standard: true,
    native: Number(at < always + sometimes),
    corrected: 0,
    emulated: Number(at >= always),
    emulatedWithOthers: 0,
  }));
