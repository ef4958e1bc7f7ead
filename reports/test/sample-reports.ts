import type { Report, Result, Run } from "../src/report.ts";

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
