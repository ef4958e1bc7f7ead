import { describe, expect, it } from "vitest";
import { errorKey } from "../src/error-kinds.ts";
import { groupsOf } from "../src/finding-groups.ts";
import { findingsOf, replayCommand } from "../src/findings.ts";
import { formatExplanation } from "../src/formats/explanation.ts";
import { formatGithub } from "../src/formats/github.ts";
import { formatReport } from "../src/formats/index.ts";
import { failing, report, result, run } from "./sample-reports.ts";

const fails = (id, failure = {}, more = {}) =>
  result(id, { status: "fail", failure: { ...failing.failure, ...failure }, ...more });
const blaming = (id, ...operations) =>
  fails(id, {
    cause: { kind: "operation", key: operations.join(), summary: operations.join(), operations },
  });
const reportOf = (results, more = {}) => report(run({}, { results, ...more }));
const idsOf = (given) =>
  groupsOf(given).map(({ findings }) => findings.map(({ subject }) => subject));
const alone = { mode: "bare", ownCalls: true };

describe("groups", () => {
  it("take in a larger set of operations only where one fault explains it", () => {
    const results = [
      blaming("a", "add"),
      blaming("b", "isNull"),
      blaming("c", "filter", "isNull"),
      blaming("d", "add", "isNull"),
      fails("e"),
      fails("f"),
    ];
    expect(idsOf(reportOf(results))).toEqual([["b", "c"], ["a"], ["d"], ["e"], ["f"]]);
  });

  it("never span two backends", () => {
    const runs = ["one", "two"].map((backend) =>
      run({}, { backend, results: [blaming("a", "add")] }),
    );
    expect(idsOf(report(runs))).toEqual([["a"], ["a"]]);
  });

  it("join errors by their top frame and the kind of their message", () => {
    const thrown = (id, received, file) => fails(id, { received, stack: [`join (${file}:1:2)`] });
    const results = [
      thrown("a", 'Error: no column "x" of int32 in 3 rows', "a.js"),
      thrown("b", 'Error: no column "y" of float64 in 10 rows', "a.js"),
      thrown("c", 'Error: no column "y" of float64 in 10 rows', "b.js"),
      thrown("d", "Error: out of memory", "a.js"),
    ];
    expect(idsOf(reportOf(results, alone))).toEqual([["a", "b"], ["c"], ["d"]]);
    expect(errorKey("no such function: atan2")).toBe("no such function: atan2");
  });
});

describe("a library's own calls", () => {
  const script = { script: "console.log(aq.table());", scriptOutput: "{ a: [ 1 ] }" };
  const differs = (id, calls, clause) =>
    fails(id, { ...script, script: `// ${id[0]}\n${script.script}` }, { calls, clause });

  it("differ once for each call and clause, and lead with the script", () => {
    const results = [
      differs("a", ["join"], "x"),
      differs("b", ["join"], "x"),
      differs("c", ["join"], "y"),
      differs("c-again", ["join"], "z"),
    ];
    const given = reportOf(results, alone);
    expect(idsOf(given)).toEqual([
      ["a", "b"],
      ["c", "c-again"],
    ]);
    expect(findingsOf(given)[0].label).toBe("DIFFERS");
    for (const reporter of ["text", "markdown", "junit"] as const)
      expect(formatReport(given, reporter)).toMatch(/aq\.table\(\)\);\s+prints \{ a: \[ 1 \] \}/);
    expect(formatExplanation(given)).toMatch(
      /differs in 4 tests\s+Its calls: join\s+\/\/ a\s+console\.log/,
    );
  });

  it("are no finding where they are absent, listed or not", () => {
    const results = [
      result("a", { status: "unsupported" }),
      result("b", { status: "unsupported", known: true }),
      result("c", { status: "skip", known: true }),
    ];
    expect(findingsOf(reportOf(results, alone))).toEqual([]);
  });

  it("are replayed on the same working copy", () => {
    const copy = run({}, { ...alone, target: "arquero", workingCopy: "../my copy" });
    expect(replayCommand(report(copy), [copy], "a")).toContain("--library 'arquero=../my copy'");
  });
});

describe("many causes", () => {
  const ids = Array.from({ length: 300 }, (_, at) => `a/b/${at}`);
  const many = reportOf(ids.map((id, at) => blaming(id, `op${at % 100}`)));

  it("fit a few screens, and can all be listed", () => {
    const text = formatReport(many, "text");
    expect(text.split("\n").length).toBeLessThan(160);
    expect(text).toContain("300 findings in 100 groups. --ungrouped");
    for (const reporter of ["text", "markdown"] as const)
      expect(formatReport(many, reporter, { ungrouped: true }).match(/FAIL/g)).toHaveLength(300);
  });

  it("give ten annotations, and say how many are left", () => {
    const output = formatReport(many, "github");
    expect(output.match(/^::error/gm)).toHaveLength(10);
    expect(output).toContain("90 more causes, of 270 findings");
  });
});

it("annotates the first frame that lies in the workspace", () => {
  const stack = [
    "run (node_modules/db/db.js:1:1)",
    "x (../../x.js:2:2)",
    "load (../src/load.js:7:3)",
  ];
  const locate = (path) => (path.startsWith("../../") ? undefined : path.slice(3));
  expect(formatGithub(reportOf([fails("a", { stack })]), locate)).toMatch(
    /^::error file=src\/load\.js,line=7,/,
  );
});

it("says in a JUnit message what failed", () => {
  const given = reportOf([
    fails("a", { query: "SELECT 1" }),
    result("b", { status: "crash", message: "SIGSEGV\nmore" }),
  ]);
  const xml = formatReport(given, "junit");
  expect(xml).toContain('<failure message="expected a: [null], received a: [1]">');
  expect(xml).toContain("query: SELECT 1");
  expect(xml).toContain('<error message="crash: SIGSEGV">');
});
