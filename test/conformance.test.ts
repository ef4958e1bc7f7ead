import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OPENING } from "@isoframe/conformance/alone/duckdb/database";
import { parseReport, scoreRun } from "@isoframe/reports";
import { beforeAll, describe, expect, it } from "vitest";
import { withFigures } from "../scripts/readme-figures.ts";
import { outputsAfterOneOpening, outputsOf } from "./printed-scripts.ts";

const BACKENDS = ["reference", "arquero", "danfo", "duckdb", "arrow", "polars"];
const WHOLE_SUITE_LIMIT_MS = 1_400_000;
let report;
let command;

beforeAll(() => {
  const directory = mkdtempSync(join(tmpdir(), "isoframe-conformance-"));
  const file = join(directory, "report.json");
  // With no target, each library also runs alone.
  command = spawnSync(process.execPath, ["dist/cli.js", "test", "--json", file], {
    encoding: "utf8",
    timeout: WHOLE_SUITE_LIMIT_MS,
  });
  report = parseReport(readFileSync(file), file);
  rmSync(directory, { recursive: true });
}, WHOLE_SUITE_LIMIT_MS);

const runOf = (backend) =>
  report.runs.find((run) => run.backend === backend && run.mode === "adapted");

it("the command finds nothing", () => {
  expect(command.status, command.stdout).toBe(0);
});

it.each(BACKENDS)("%s passes every test, of level 2 and of every extension", (backend) => {
  expect(runOf(backend).results.filter(({ status }) => status !== "pass")).toEqual([]);
  expect(scoreRun(report, runOf(backend))).toMatchObject({ level: 2, complete: true });
});

it("the README's table holds the figures of this run", async () => {
  const readme = readFileSync("README.md", "utf8");
  expect(readme, "run npm run figures").toBe(await withFigures(readme, report));
});

it("all 36 ordered pairs keep their data", () => {
  expect(report.pairs.map(({ status }) => status)).toEqual(new Array(36).fill("pass"));
});

it.each([
  ["duckdb", 0.95],
  ["arquero", 0.95],
  ["polars", 0.87],
  ["danfo", 0.54],
])("%s always runs at least %f of all operations, by dtype, in its library", (backend, least) => {
  const { always, total } = scoreRun(report, runOf(backend)).share;
  expect(always / total).toBeGreaterThanOrEqual(least);
});

it("arrow is reported as computing nothing itself", () => {
  expect(scoreRun(report, runOf("arrow")).share).toMatchObject({ always: 0, sometimes: 0 });
});

describe.each([
  ["arquero", "arquero"],
  ["danfo", "danfojs"],
  ["duckdb", "@duckdb/duckdb-wasm"],
  ["polars", "nodejs-polars"],
])("%s alone", (backend, library) => {
  const bareRun = () => report.runs.find((run) => run.backend === backend && run.mode === "bare");
  const differing = () =>
    bareRun().results.filter(({ status }) => !["pass", "unsupported", "skip"].includes(status));

  it("has a script for every difference", () => {
    expect(differing().length).toBeGreaterThan(0);
    expect(differing().filter(({ failure }) => failure?.script === undefined)).toEqual([]);
  });

  it("still has each of its known bugs", () => {
    expect(bareRun().bugs.length).toBeGreaterThan(0);
    expect(bareRun().bugs.filter(({ confirmed }) => !confirmed)).toEqual([]);
  });

  it("prints what is reported, with isoframe out of reach", { timeout: 600_000 }, () => {
    const claims = [...differing().map(({ failure }) => failure), ...bareRun().bugs];
    const scripts = [...new Set(claims.map(({ script }) => script))];
    const outputs =
      backend === "duckdb"
        ? outputsAfterOneOpening(library, OPENING, scripts)
        : outputsOf(library, scripts);
    const wrong = claims
      .map(({ script, scriptOutput }) => ({
        script,
        scriptOutput,
        printed: outputs[scripts.indexOf(script)],
      }))
      .filter(({ scriptOutput, printed }) => scriptOutput !== printed);
    expect(wrong).toEqual([]);
  });
});
