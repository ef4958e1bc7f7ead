import { reference } from "@isoframe/reference";
import { defineBackend, referenceEngine } from "@isoframe/reference/backend-entry";
import { parseReport } from "@isoframe/reports";
import { describe, expect, it } from "vitest";
import { findingsOf, formatReport, frameOf, runSuite, scoreRun } from "../../src/index.ts";
import { allIds } from "../../src/runner/catalogue.ts";
import { checkCorrection } from "../../src/runner/corrections.ts";
import { parseExpectations } from "../../src/runner/expectations.ts";
import { updateExpectations } from "../../src/runner/update-expectations.ts";
import { suite } from "../../src/suite.ts";

const IS_NULL = "nulls/is-null/floats";
const withSteps = (steps) =>
  defineBackend({
    ...referenceEngine,
    name: "mine",
    steps: { ...referenceEngine.steps, ...steps },
  });
const statusesOf = (report) => report.runs[0].results.map(({ status }) => status);

const isRare = (values: unknown[]) => values.length % 2 === 1 && Number(values[0]) > 0;

/** Wrong only on columns that few cases have. */
const rarelyWrong = {
  ...reference,
  fromColumns: (columns, options) =>
    reference.fromColumns(
      Object.fromEntries(
        Object.entries<unknown[]>(columns).map(([name, values]) => [
          name,
          isRare(values) ? values.with(0, null) : values,
        ]),
      ),
      options,
    ),
};

describe("a run", () => {
  it("gives a test the same result whichever other tests run", async () => {
    const [alone, together] = await Promise.all(
      [IS_NULL, "^nulls/is-"].map((grep) => runSuite(rarelyWrong as never, { grep })),
    );
    expect(together!.runs[0]!.results).toContainEqual(alone!.runs[0]!.results[0]);
    expect(parseReport(formatReport(together!, "json"), "r.json")).toEqual(together);
  });

  it("meets a known failure again under seeds that would miss it", async () => {
    const reports = [];
    for (let seed = 0; seed < 30; seed++)
      reports.push(await runSuite(rarelyWrong as never, { grep: IS_NULL, seed, runs: 10 }));
    const [found, missed] = ["fail", "pass"].map((status) =>
      reports.find((report) => statusesOf(report)[0] === status)!,
    );
    const withCase = updateExpectations(found!, parseExpectations("", "e"), allIds);
    const withSeed = `${IS_NULL}\n# @replay ${IS_NULL} {"seed":${found!.seed},"runs":10}`;

    for (const expectations of [withCase, withSeed]) {
      const again = await runSuite(rarelyWrong as never, {
        grep: IS_NULL,
        seed: missed!.seed,
        runs: 10,
        expectations,
      });
      expect(again.runs[0]!.results).toMatchObject([{ status: "fail", known: true }]);
    }
  });

  it("does not take a damaged counterexample for the known failure", async () => {
    const expectations = `${IS_NULL}\n# @replay ${IS_NULL} {"counterexample":{"tables":7}}`;
    const report = await runSuite(reference, { grep: IS_NULL, expectations });
    expect(findingsOf(report)).toMatchObject([{ kind: "unexpected-pass" }]);
  });

  it("marks what a backend does not claim as unsupported, which is neither a finding nor a pass", async () => {
    const modest = defineBackend(
      { ...referenceEngine, level: 0, extensions: [] },
      { fallback: undefined },
    );
    const grep = "^levels/one/positions|^strings/trim/unicode|round-trip/pair$";
    const report = await runSuite(modest, { grep });
    expect(statusesOf(report)).toEqual(["unsupported", "unsupported"]);
    expect([findingsOf(report), scoreRun(report, report.runs[0]!).passed]).toEqual([[], 0]);
    expect(findingsOf(await runSuite(modest, { grep, level: 1 }))).toHaveLength(1);
    expect(statusesOf(await runSuite(reference, { grep, level: 0 }))).toEqual(["skip", "pass"]);
  });

  it("records a step that fell back as emulated, and knows no way without observe", async () => {
    const run = async (backend) => (await runSuite(backend, { grep: IS_NULL, runs: 2 })).runs[0]!;
    const tallyOf = ({ operations }) =>
      operations.find(({ operation, dtype }) => operation === "isNull" && dtype === "float64");
    const [own, borrowed, fallen, foreign] = await Promise.all(
      [
        reference,
        withSteps({}),
        withSteps({ assign: undefined }),
        { ...withSteps({}), observe: undefined },
      ].map(run),
    );
    expect([own, borrowed, fallen, foreign].map((each) => each!.results[0]!.way)).toEqual([
      "native",
      "emulated",
      "emulated",
      undefined,
    ]);
    expect(tallyOf(own as never)).toMatchObject({ native: 1, emulated: 0 });
    expect(tallyOf(fallen as never)).toMatchObject({ native: 0, emulated: 1 });
  });

  it("tries every ordered pair of backends, and only the producer tests on a protocol library", async () => {
    const library = {
      name: "protocol",
      libraryVersion: "1",
      produce: (columns) => frameOf(reference, columns).collect(),
    };
    const report = await runSuite([reference, withSteps({}), library], {
      grep: "round-trip/pair$|^interchange/producer/",
      runs: 1,
    });
    expect(report.pairs!.map(({ from, to, status }) => `${from} ${to} ${status}`)).toEqual([
      "reference reference pass",
      "reference mine pass",
      "mine reference pass",
      "mine mine pass",
    ]);
    expect(report.runs[2]).toMatchObject({
      protocolOnly: true,
      results: expect.arrayContaining([expect.objectContaining({ status: "pass" })]),
    });
    await expect(runSuite(library, { grep: IS_NULL })).rejects.toThrow(
      "No test that matches applies",
    );
  });
});

describe("the check of a correction", () => {
  const correction = { id: "guard", without: "It is wrong.", clause: suite.at(-1)!.clause };
  const check = async (statusOf: (task) => string) => {
    const tried: string[] = [];
    const perform = async (task) => {
      if (task.without === "guard") tried.push(task.id);
      return { observed: { status: statusOf(task) } };
    };
    const report = await checkCorrection(correction, {
      host: { perform } as never,
      seed: 1,
      runs: 1,
      baseline: new Map(),
    });
    return { report, tried };
  };

  it("starts with the tests of its clause, and stops at the first that needs it", async () => {
    const { report, tried } = await check(({ without }) => (without ? "crash" : "pass"));
    expect(tried).toEqual([suite.find(({ clause }) => clause === correction.clause)!.id]);
    expect(report).toEqual({ ...correction, neededBy: tried[0] });
  });

  it("calls it obsolete only after every passing test, and takes no other failure for proof", async () => {
    const { report, tried } = await check(({ id }) => (id === IS_NULL ? "fail" : "pass"));
    expect(tried).toHaveLength(suite.length - 1);
    expect(report).toEqual({ ...correction, obsolete: true });
  });
});
