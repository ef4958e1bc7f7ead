import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { alone, report, run, tallies } from "../reports/test/sample-reports.ts";
import { withFigures } from "../scripts/readme-figures.ts";

const readme = readFileSync("README.md", "utf8");
const runs = [
  ...["arquero", "danfo", "duckdb", "polars"].flatMap((backend) => [
    run({}, { backend, operations: tallies(7, 2) }),
    alone({}, { backend }),
  ]),
  run({}, { backend: "arrow", noBareRun: "it has no operations", operations: tallies(0) }),
];
const whole = report(runs, { cases: 2 });

it("rewrites the table, and nothing else", async () => {
  const written = await withFigures(readme, whole);
  expect(written.replace(/ +/g, " ")).toContain("| Danfo.js 1.0.0 | 1 | 1 | 1 | 4 of 4 | 70% |");
  const outside = (text: string) => text.replace(/<!-- figures[^]*end of figures -->/, "");
  expect(outside(written)).toBe(outside(readme));
  expect(await withFigures(written, whole)).toBe(written);
});

it.each([
  ["is partial", { level: 1 }],
  ["adapted run of arquero is missing", { runs: runs.slice(1) }],
  ["not of the library's own calls", { runs: runs.map((each) => ({ ...each, ownCalls: false })) }],
  ["the default --seed", { seed: 1 }],
] as const)("refuses a report: %s", async (cause, change) => {
  await expect(withFigures(readme, { ...whole, ...change })).rejects.toThrow(cause);
});
