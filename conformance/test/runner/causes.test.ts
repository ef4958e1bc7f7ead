import { groupsOf } from "@isoframe/reports/finding-groups";
import { parseReport } from "@isoframe/reports/parse-report";
import { findingsOf, formatReport, runSuite } from "isoframe/conformance";
import { defineBackend, packColumn, referenceEngine, unpackColumn } from "isoframe/backend";
import { reference } from "isoframe/reference";
import { describe, expect, it } from "vitest";
import { loadingFaultIn } from "../../src/diagnosis/loading-fault.ts";
import { edgeTables } from "../../src/interchange/samples.ts";

const changed = (data, change) => ({
  ...data,
  columns: data.columns.map((column) => packColumn(column.dtype, unpackColumn(column).map(change))),
});
const backendWith = (members) =>
  defineBackend({ ...referenceEngine, name: "draft", extensions: [], ...members });
const loading = (change, more = {}) =>
  backendWith({ load: (data, context) => referenceEngine.load(change(data), context), ...more });
const storing = (change, more = {}) => loading((data) => changed(data, change), more);

const nanToNull = (value) => (Number.isNaN(value) ? null : value);
function refuseNaN(value) {
  if (Number.isNaN(value)) throw new TypeError("cannot bind NaN");
  return value;
}
function refuse(): never {
  throw new Error("refused");
}

const groupsFor = async (backend, grep) => groupsOf(await runSuite(backend, { grep }));

describe("a backend that cannot hold NaN", () => {
  // Generated, fixed and interchange tests, with NaN in the input, the result, or only in between.
  const grep =
    "^(nulls/is-n|comparison/eq/nan|math/sqrt/|arithmetic/div/|interchange/(from/sentinel|round-trip/(self|pair)))";
  const reading = (change) =>
    backendWith({ read: (...args) => changed(referenceEngine.read(...args), change) });

  it.each([
    ["turns it into null", storing(nanToNull)],
    ["throws", storing(refuseNaN)],
    [
      "loses it between emulated steps",
      storing(nanToNull, { steps: { select: referenceEngine.steps.select } }),
    ],
    ["loses it in reading", reading(nanToNull)],
    ["throws in reading", reading(refuseNaN)],
  ])("has one finding when it %s", async (_, backend) => {
    const report = await runSuite(backend, { grep });
    const groups = groupsOf(report);
    expect(groups.map(({ subject }) => subject)).toEqual([
      "NaN does not survive loading and reading",
    ]);
    expect(groups[0].findings).toHaveLength(findingsOf(report).length);
    const areas = new Set(groups[0].findings.map(({ subject }) => subject.split("/")[0]));
    expect([...areas]).toEqual(expect.arrayContaining(["math", "interchange"]));
    expect(parseReport(formatReport(report, "json"), "saved")).toEqual(report);
  });
});

describe("a table that does not come back", () => {
  const where = (test, instead) => storing((value) => (test(value) ? instead(value) : value));
  const isBigint = (value) => typeof value === "bigint";
  const unless = (isWrong) => loading((data) => (isWrong(data) ? refuse() : data));
  const namesOf = ({ fields }) => fields.map(({ name }) => name);

  it.each([
    [
      "-0",
      where(
        (value) => value === 0,
        () => 0,
      ),
    ],
    [
      "an infinity",
      where(
        (value) => Math.abs(Number(value)) === Infinity,
        () => null,
      ),
    ],
    ["null", where((value) => value === null, refuse)],
    ["an integer beyond 2^53", where(isBigint, (value) => BigInt(Number(value)))],
    ["an integer beyond 2^63", where((value) => isBigint(value) && value >= 2n ** 63n, refuse)],
    ["a column of int64, uint64, datetime or duration", where(isBigint, refuse)],
    [
      "the empty string",
      where(
        (value) => value === "",
        () => null,
      ),
    ],
    [
      "the character U+0000",
      where(
        (value) => typeof value === "string",
        (text) => text.split("\0")[0],
      ),
    ],
    ["a table with no rows", unless(({ length }) => length === 0)],
    ["a long table", unless(({ length }) => length > 8)],
    ["an odd column name", unless((data) => namesOf(data).some((name) => /\W/.test(name)))],
    [
      "a pair of names that differ only in case",
      unless((data) => ["a", "A"].every((name) => namesOf(data).includes(name))),
    ],
    ["even the plainest table", loading(refuse)],
  ])("is narrowed to %s", async (what, backend) => {
    const causes = [];
    for (const table of [...edgeTables, edgeTables[0].toReversed()])
      causes.push((await loadingFaultIn(backend, table, () => true))?.cause);
    const found = causes.filter(Boolean);
    expect(found[0].summary).toBe(`${what} does not survive loading and reading`);
    expect(new Set(found.map(({ key }) => key)).size).toBe(1);
  });

  it("is found behind a backend that only wraps another", async () => {
    const fromColumns = (columns, options) => {
      for (const values of Object.values(columns)) Array.from(values, refuseNaN);
      return reference.fromColumns(columns, options);
    };
    const groups = await groupsFor({ ...reference, fromColumns }, "^nulls/is-n");
    expect(groups.map(({ subject }) => subject)).toEqual([expect.stringMatching(/^NaN does not/)]);
  });
});

describe("several faults", () => {
  const { steps } = referenceEngine;
  const wrongSort = (step, context) =>
    steps.sort(
      { ...step, keys: step.keys.map((key) => ({ ...key, descending: !key.descending })) },
      context,
    );

  it("stay apart, with loading first and then the largest", async () => {
    const backend = storing((value) => (value === 0 ? 0 : value), {
      steps: { ...steps, sort: wrongSort, join: () => refuse, concat: () => () => refuse() },
    });
    const grep =
      "^(values/collect/negative-zero|sort/frame/(plain|floats|nulls|extremes)|joins/inner/plain|rows/concat/plain)$";
    const groups = await groupsFor(backend, grep);
    expect(groups.map(({ summary, subject }) => summary ?? subject)).toEqual([
      "-0 does not survive loading and reading",
      "wrong results from sort",
      expect.stringMatching(
        /^Error: refused, at refuse \(conformance\/test\/runner\/causes\.test\.ts:/,
      ),
    ]);
    expect(groups[0].findings.map(({ subject }) => subject)).toEqual([
      "values/collect/negative-zero",
    ]);
  });
});

it("gives the query of a lazy backend, in generated and fixed tests", async () => {
  const lazy = {
    materialize: (table) => table,
    describe: (_, fields) => `SELECT ${fields.map(({ name }) => name)}`,
  };
  const read = (...args) => changed(referenceEngine.read(...args), (value) => value ?? refuse());
  for (const backend of [storing(nanToNull, { lazy }), backendWith({ read, lazy })]) {
    const report = await runSuite(backend, {
      grep: "^(math/sqrt/of-neg|nulls/fill-null/floats|nulls/is-nan/)",
    });
    const failures = report.runs[0].results.flatMap(({ failure }) => failure ?? []);
    expect(failures.length).toBeGreaterThan(0);
    for (const { query } of failures) expect(query).toMatch(/^SELECT \w/);
  }
});
