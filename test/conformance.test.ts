import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseReport, scoreRun } from "@isoframe/reports";
import { beforeAll, expect, it } from "vitest";
import { withFigures } from "../scripts/readme-figures.ts";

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
  ["arquero", 0.9],
  ["polars", 0.9],
  ["danfo", 0.6],
])(
  "%s always runs at least %f of the standard's everyday operations in its library",
  (backend, least) => {
    const { always, total } = scoreRun(report, runOf(backend)).share;
    expect(always / total).toBeGreaterThanOrEqual(least);
  },
);

it("arrow is reported as computing nothing itself", () => {
  expect(scoreRun(report, runOf("arrow")).share).toMatchObject({ always: 0, sometimes: 0 });
});
