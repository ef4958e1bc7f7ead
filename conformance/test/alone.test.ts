import { arquero } from "@isoframe/arquero";
import { reference } from "@isoframe/reference";
import * as aq from "arquero";
import { describe, expect, it } from "vitest";
import { confirmBugs } from "../src/alone/bugs.ts";
import { phrasebook } from "../src/alone/arquero/index.ts";
import { Library } from "../src/alone/library.ts";
import { reasonLeftOut, trialsOf } from "../src/alone/questions.ts";
import { runAlone } from "../src/alone/run-test.ts";
import { attempt } from "../src/generated/generators/check.ts";
import { backendTestsById } from "../src/runner/catalogue.ts";
import { runSuite } from "../src/runner/run-suite.ts";
import { suite } from "../src/suite.ts";

const OPTIONS = { seed: 1, runs: 1 };

async function bare(id, backend = arquero) {
  const { runs } = await runSuite(backend, { bare: true, grep: `^${id}$|^nulls/is-null/floats$` });
  return { run: runs[0], result: runs[0].results.find((each) => each.id === id) };
}

/** Arquero, with some of its exports replaced. */
function arqueroWith(changes, overrides = {}) {
  const open = async () => ({ aq: { ...aq, ...changes } });
  return Library.open({ ...phrasebook, open, ...overrides });
}

describe("a library alone", () => {
  it("differs with a script in its own API, and what that prints", async () => {
    const { run, result } = await bare("nulls/add/null-is-not-zero");
    expect(run.ownCalls).toBe(true);
    expect(result).toMatchObject({ status: "fail", calls: ["Table.derive", "Table.select"] });
    expect(result.failure).toMatchObject({
      expected: "a: [null]",
      received: "a: [1]",
      script: [
        'import * as aq from "arquero";',
        "",
        "const df = aq.table({ a: [null] });",
        'const result = df.derive({ a: (d) => d.a + 1 }).select("a");',
        "console.log(result.objects());",
        "",
      ].join("\n"),
      scriptOutput: "[ { a: 1 } ]",
    });
  });

  it("shows the error that it throws, and where", async () => {
    const { failure } = (await bare("reductions/mean/64-bit")).result;
    expect(failure.scriptOutput).toMatch(/^TypeError: Cannot mix BigInt/);
    expect(failure.stack[0]).toMatch(/arquero\/src\/op\/aggregate-functions\.js:\d+/);
  });

  it.each([
    ["joins/left/plain", "pass", undefined],
    ["arithmetic/floor-div/floats", "unsupported", "Arquero has no floored division."],
    ["arithmetic/add/overflow", "unsupported", "Arquero has no integers of a fixed width."],
    ["laziness/explain/runs-nothing", "skip", expect.stringContaining("isoframe's own API")],
  ])("has for %s the status %s", async (id, status, message) => {
    const { result } = await bare(id);
    expect([result.status, result.message]).toEqual([status, message]);
  });

  it("is charged for an input that it cannot hold only in the tests of loading", async () => {
    const table = (columns) =>
      aq.table(Object.fromEntries(Object.entries(columns).map(([name]) => [name, []])));
    const library = await arqueroWith({ table });
    const statusOf = async (id) =>
      (await runAlone(library, backendTestsById.get(id), OPTIONS)).status;
    expect(await statusOf("values/round-trip/strings")).toBe("fail");
    expect(await statusOf("nulls/add/null-is-not-zero")).toBe("unsupported");
  });

  it("is not blamed for a script that does not compile", async () => {
    const library = await arqueroWith({}, { write: () => ({ statements: [], result: "(" }) });
    const running = runAlone(library, backendTestsById.get("joins/left/plain"), OPTIONS);
    await expect(running).rejects.toThrow(SyntaxError);
  });

  it("is a shipped backend itself: a copy with its name runs with its corrections off", async () => {
    const { run, result } = await bare("nulls/add/null-is-not-zero", { ...arquero });
    expect(run.ownCalls).toBeUndefined();
    expect(result.failure.script).toBeUndefined();
  });

  it("has a bug only while the script gives the known wrong result", async () => {
    const bug = {
      id: "a",
      title: "",
      documented: "",
      source: "",
      statements: [],
      right: 0,
      wrong: 1,
    };
    const bugs = ["1", "0", "aq.missing()"].map((result) => ({ ...bug, result }));
    const found = await confirmBugs(await arqueroWith({}, { bugs }));
    expect(found.map(({ confirmed }) => confirmed)).toEqual([true, false, false]);
  });
});

it("the oracle judges the case of a fixed check as the reference answers it", async () => {
  const tests = suite.filter((test) => "checks" in test && reasonLeftOut(test) === undefined);
  const verdicts = [];
  for (const { id, level, ...test } of tests) {
    for (const { subject } of trialsOf(test, OPTIONS)) {
      const tried = await attempt(reference, subject, { hasSourceOrder: level > 0 });
      if (tried !== undefined) verdicts.push({ id, status: tried.verdict.status });
    }
  }
  expect(verdicts.length).toBeGreaterThan(150);
  expect(verdicts.filter(({ status }) => status !== "pass")).toEqual([]);
});
