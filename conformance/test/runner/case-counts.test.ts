import { readFileSync } from "node:fs";
import { reference } from "@isoframe/reference";
import { formatExplanation } from "@isoframe/reports/formats/explanation";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { call, df } from "../../src/case/case.ts";
import { testsOf } from "../../src/generated/generators/define.ts";
import { numbered } from "../../src/generated/generators/families.ts";
import { formatReport, runSuite } from "../../src/index.ts";
import { allIds } from "../../src/runner/catalogue.ts";
import { parseExpectations } from "../../src/runner/expectations.ts";
import { updateExpectations } from "../../src/runner/update-expectations.ts";
import { rarelyWrong } from "./fixtures/rarely-wrong.js";

const IS_NULL = "nulls/is-null/floats";

/** Runs one test, and counts the tables that the backend is given. */
async function observe(id, options = {}, failsAt = Infinity) {
  let tables = 0;
  const fromColumns = (...given) => {
    if (++tables >= failsAt) throw new Error("too many tables");
    return reference.fromColumns(...given);
  };
  const report = await runSuite({ ...reference, fromColumns }, { grep: `^${id}$`, ...options });
  return { report, tables, ...report.runs[0].results[0] };
}

describe("the counts of cases", () => {
  it.each([IS_NULL, "scale/values/round-trip", "time/year/nulls"])(
    "of %s are the tables that the backend saw, with as many random ones as runs",
    async (id) => {
      for (const runs of [1, 3]) {
        const { tried, tables } = await observe(id, { runs });
        expect(tried).toEqual({ edge: tables - runs, random: runs });
      }
    },
  );

  it.each([
    ["programs/chains/every-step", 60],
    ["interchange/round-trip/self", 8],
    ["interchange/from/no-copy", 0],
    ["nulls/is-null/empty", 0],
    ["nulls/is-null/nan-is-a-value", 0],
  ])("of %s hold %i random ones for 3 runs", async (id, random) => {
    const { tried } = await observe(id, { runs: 3 });
    expect(tried.random).toBe(random);
    expect(tried.edge + tried.random).toBeGreaterThan(0);
  });

  it("stop at the first failure, and leave out the shrinking", async () => {
    const { edge } = (await observe(IS_NULL)).tried;
    const { status, tried } = await observe(IS_NULL, { runs: 40 }, edge + 35);
    expect([status, tried]).toEqual(["fail", { edge, random: 35 }]);
  });

  it("keep those of a replay apart", async () => {
    const { edge } = (await observe(IS_NULL)).tried;
    const expectations = `# @replay ${IS_NULL} {"seed":1,"runs":5}`;
    const { tried } = await observe(IS_NULL, { runs: 3, expectations });
    expect(tried).toEqual({ edge, random: 3, replayed: edge + 5 });
  });

  it("are in the summary and the explanation", async () => {
    const { report, tried } = await observe(IS_NULL, { runs: 7 });
    const text = `${tried.edge} edge cases and 7 random cases`;
    expect(formatReport(report, "text")).toContain(text);
    expect(formatExplanation(report)).toContain(text);
  });
});

describe("random cases that the oracle does not settle", () => {
  /** Without the order of the source, nothing says which row of two is the first. */
  const testOf = (lengths) => {
    const random = () =>
      lengths.map((length) => ({
        tables: [[numbered("a", [1, 2].slice(0, length))]],
        program: length === 1 ? df : call(df, "head", 1),
      }));
    return testsOf("a/b", [["c", "rows.slice", [{ dtypes: [], edges: () => [], random }]]])[0];
  };

  it("are replaced by others", async () => {
    const kinds = [];
    const options = { seed: 1, runs: 50, onCase: (kind) => kinds.push(kind) };
    expect(await testOf(fc.constantFrom(1, 2)).run(reference, options)).toEqual({ status: "pass" });
    expect(kinds).toEqual(Array(50).fill("random"));
  });

  it("are an error if there are no others", async () => {
    const run = testOf(fc.constant(2)).run(reference, { seed: 1, runs: 1 });
    await expect(run).rejects.toThrow("settles none");
  });
});

/**
 * Version 0.1.0 wrote the file, with its defaults. The backend "throws" left counterexamples in it,
 * and "crashes", which ended its process, left seeds.
 */
describe.each(["throws", "crashes"])("the released replays of the backend that %s", (name) => {
  const text = readFileSync(new URL("fixtures/replays-v1.txt", import.meta.url), "utf8");
  const expectations = parseExpectations(text, "replays-v1.txt");
  const { lines } = expectations.sections.find(({ scope }) => scope?.backend === name);
  // These two were stored without the table that set the fault off, so they fail on no version.
  const incomplete =
    name === "throws" ? ["programs/chains/every-step", "programs/chains/source-order"] : [];
  const ids = lines
    .filter(({ kind, id }) => kind === "replay" && !incomplete.includes(id))
    .map(({ id }) => id);
  const backend = rarelyWrong(reference, name, () => {
    throw new Error("a rare table");
  });
  const options = { grep: `^(${ids.join("|")})$`, seed: 1, runs: 1 };

  it("meet their failures before any case of the run's own", async () => {
    const report = await runSuite(backend, { ...options, expectations: text });
    expect(report.runs[0].results).toMatchObject(
      ids.map((id) => ({ id, status: "fail", known: true, tried: { edge: 0, random: 0 } })),
    );
    const updated = updateExpectations(report, expectations, allIds);
    for (const id of ids) expect(updated).toContain(`# @replay ${id} `);
  });

  it("are needed for that", async () => {
    const { results } = (await runSuite(backend, options)).runs[0];
    expect(results.filter(({ status }) => status === "pass").length).toBeGreaterThan(1);
  });
});
