import { readFileSync } from "node:fs";
import { polars } from "@isoframe/polars";
import { reference } from "@isoframe/reference";
import { formatReport, parseReport } from "@isoframe/reports";
import { FOOTGUN_RULES } from "@isoframe/reports/footguns";
import { mergeReports } from "@isoframe/reports/merge";
import { describe, expect, it } from "vitest";
import { EXAMPLES, measureCatalogue, programsOn } from "../src/footguns/catalogue.ts";
import { formatFindings } from "../src/footguns/format.ts";
import { watch } from "../src/footguns/index.ts";

const settings = { rows: 400, seed: 1, samples: 1, other: reference.withoutCorrections() };
const read = (file) => readFileSync(new URL(file, import.meta.url), "utf8");
const reportOf = (footguns) => ({ version: 1, seed: 1, runs: [], footguns });

describe("the catalogue", () => {
  it.each(FOOTGUN_RULES)(
    "has a program that breaks %s, and a rewrite that breaks no rule",
    async (rule) => {
      const { bad, good } = (await programsOn(polars, settings))(rule);
      const [before, after] = [await watch(bad), await watch(good)];
      expect(before.findings.map((finding) => finding.rule)).toContain(rule);
      expect(after).toEqual({ result: before.result, findings: [] });
    },
  );

  it("is stored in reports that can be read, merged and shown", async () => {
    const inputs = [];
    for (const backend of [reference, polars]) {
      const text = formatReport(reportOf(await measureCatalogue([backend], settings)), "json");
      inputs.push({ file: backend.name, report: parseReport(text, backend.name) });
    }
    const merged = mergeReports(inputs);
    const { measurements } = merged.footguns;
    expect(measurements.map(({ status }) => status)).toEqual(Array(20).fill("ok"));
    expect(measurements.filter(({ flagged }) => !flagged)).toMatchObject([
      { rule: "emulated-step", backend: "reference" },
    ]);
    expect(formatReport(merged, "text")).toMatch(/emulated-step +\([\d.]+×\) +[\d.]+×/);
    expect(() => mergeReports([inputs[0], inputs[0]])).toThrow(/overlap/);
  });

  it("gives no ratio where the answers differ", async () => {
    const drifting = {
      ...reference,
      from: async (frame) => reference.from(frame.add(Math.random())),
    };
    const { measurements } = await measureCatalogue([drifting], settings);
    expect(measurements.filter(({ milliseconds }) => !milliseconds)).toMatchObject([
      { rule: "repeated-conversion", status: "different" },
    ]);
  });

  it("is in the manual as it runs", () => {
    const page = read("../../docs/footguns.md");
    for (const { bad, good } of EXAMPLES)
      for (const program of [bad, good]) expect(page).toContain(`\n${program}\n\`\`\``);
  });
});

describe("the reporters of findings", () => {
  const stored = JSON.parse(read("fixtures/findings-v1.json"));
  const findings = stored.findings.map((each) => ({ ...each, file: `/project/${each.file}` }));

  it("writes version 1 of the JSON", () => {
    expect(JSON.parse(formatFindings(findings, "json", "/project"))).toEqual(stored);
  });

  it("keeps a file's name within its annotation", () => {
    const odd = [{ ...findings[0], file: "/project/a,b:\n::c%.ts" }];
    expect(formatFindings(odd, "github", "/project")).toMatch(
      /^::error file=a%2Cb%3A %3A%3Ac%25\.ts,line=4,col=30,title=undefined-order::[^\n]+\n$/,
    );
  });
});
