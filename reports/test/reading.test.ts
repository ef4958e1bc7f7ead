import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { findingsOf } from "../src/findings.ts";
import { formatReport } from "../src/formats/index.ts";
import { LARGEST_REPORT, parseReport } from "../src/parse-report.ts";
import { indexClauses, parseTopic } from "../src/specification.ts";
import { report, run } from "./sample-reports.ts";

const fixture = readFileSync(new URL("fixtures/report-v1.json", import.meta.url), "utf8");

describe("a report", () => {
  it("of version 1 stays readable", () => {
    const read = parseReport(fixture, "r.json");
    expect(read).toEqual(JSON.parse(fixture));
    expect(findingsOf(read).map(({ kind }) => kind)).toEqual(["failure", "unused-pattern"]);
  });

  it("of version 2 stays readable, with its scripts, bugs and ways", () => {
    const text = readFileSync(new URL("fixtures/report-v2.json", import.meta.url), "utf8");
    const read = parseReport(text, "r.json");
    expect(read).toEqual(JSON.parse(text));
    const [adapted, bare] = read.runs;
    expect(adapted.results.map(({ way }) => way)).toContain("composed");
    expect(bare.bugs).toHaveLength(1);
    const gated = { ...read, runs: [{ ...bare, informational: false }] };
    expect(formatReport(gated, "text")).toContain('import * as aq from "arquero"');
  });

  it("with only the required fields, or with sections that we do not know, renders in every format", () => {
    const results = [{ id: "a/b/c", clause: "x", status: "fail" }];
    const least = {
      version: 1,
      seed: 1,
      runs: [{ backend: "b", libraryVersion: "1", mode: "bare", results }],
      later: [],
    };
    const read = parseReport(JSON.stringify(least), "r.json");
    for (const reporter of ["text", "json", "junit", "markdown", "github"] as const)
      expect(formatReport(read, reporter)).toContain("a/b/c");
  });

  const windows = JSON.stringify(report(run({}, { backend: "é😀" })), null, 2).replaceAll(
    "\n",
    "\r\n",
  );
  it.each([
    ["UTF-8 with a BOM", Buffer.from(`\uFEFF${windows}`)],
    ["UTF-16LE", Buffer.from(`\uFEFF${windows}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\uFEFF${windows}`, "utf16le").swap16()],
    ["UTF-16LE with no BOM", Buffer.from(windows, "utf16le")],
    ["UTF-16BE with no BOM", Buffer.from(windows, "utf16le").swap16()],
  ])("reads the same in %s", (_, bytes) => {
    expect(parseReport(bytes, "r.json")).toEqual(JSON.parse(windows));
  });

  const twice = run({}, { results: [...run().results, run().results[0]!] });
  it.each([
    ["is empty", ""],
    ["is truncated", fixture.slice(0, 200)],
    ["is not a JSON report", "<testsuites/>"],
    ["is not an isoframe report", '{"name":"x","version":"1.0.0"}'],
    ["is not an isoframe report", "null"],
    ["is of version 3, which is newer", '{"version":3}'],
    [
      "is not a valid report: /runs/0/results/0/status",
      JSON.stringify(report(run())).replace('"pass"', '"ok"'),
    ],
    ["holds two runs", JSON.stringify(report([run(), run()]))],
    ["holds two results", JSON.stringify(report(twice))],
    ["is not text", Buffer.from(windows, "latin1")],
    ["is over the limit of 256 MiB", new Uint8Array(LARGEST_REPORT + 1)],
  ])("that %s is refused by name", (cause, content) => {
    expect(() => parseReport(content, "r.json")).toThrow(`r.json ${cause}`);
  });
});

describe("the specification", () => {
  const markdown = [
    "# Nulls\n\nAbout nulls.\n",
    "## `null.order`: Where nulls go\n\nMembers: `sort`, `rank`\nOpen: first | last\nExtension: windows\n",
    "Either end.\n\n```ts\n## not a heading\nOpen: no\n```\n",
  ].join("\n");

  it("is parsed into clauses, whatever the line endings", () => {
    expect(parseTopic(markdown.replaceAll("\n", "\r\n"))).toEqual({
      title: "Nulls",
      introduction: "About nulls.",
      clauses: [
        {
          id: "null.order",
          title: "Where nulls go",
          members: ["sort", "rank"],
          open: ["first", "last"],
          extension: "windows",
          prose: "Either end.",
          example: "## not a heading\nOpen: no",
        },
      ],
    });
  });

  it("may not hold a malformed heading or a repeated id", () => {
    expect(() => parseTopic("# A\n## Title", "a.md")).toThrow(/a\.md.*not a clause heading/);
    expect(() => indexClauses([parseTopic(markdown), parseTopic(markdown)])).toThrow("null.order");
  });
});
