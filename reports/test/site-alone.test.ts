import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseReport } from "../src/parse-report.ts";
import type { Report, Result, Run } from "../src/report.ts";
import { differencesOf, gistOf, highlightsOf } from "../src/site/highlights.ts";
import { siteFrom, textOf } from "./rendered-site.ts";
import { alone, bug, differs, failing, report, result, run, tallies } from "./sample-reports.ts";

const ADD = "nulls/add/propagates";
const files = siteFrom(
  report([run({ [ADD]: { way: "composed" } }, { operations: tallies(6, 3) }), alone()]),
);
const tableOf = (page = "") => textOf(/<div id="matrix"[^]*?<aside/.exec(page)![0]);

describe("the matrix of libraries alone", () => {
  it("says agrees, differs and absent, and has no row that exercises no library", () => {
    const table = tableOf(files.get("bare.html"));
    expect(table).toMatch(/add ≠ differs 1\/1 .*take ✓ agrees .*trim ∅ absent/);
    expect(table).not.toMatch(/walk|failing|native|%/);
    expect(tableOf(files.get("index.html"))).toMatch(/add ◆ composed .*walk/);
    expect(textOf(files.get("bare.html"))).toContain("not always a bug");
  });

  it("does not hold absent tests against a cell", () => {
    const absent = result("a/b/absent", { status: "unsupported" });
    const tableWith = (...results: Result[]) =>
      tableOf(siteFrom(report(alone({}, { results }))).get("index.html"));
    expect(tableWith(absent, result("a/b/agrees"))).toContain("b ✓ agrees");
    expect(tableWith(absent, result("a/b/c"), result("a/b/d", differs))).toContain("differs 1/2");
  });

  it("keeps an adapter with corrections off in a view of its own", () => {
    const outside = run({ [ADD]: failing }, { backend: "outside", mode: "bare" });
    const site = siteFrom(report([run(), alone(), outside]));
    expect(tableOf(site.get("bare.html"))).toMatch(/Operation lib 1.0.0 nulls.*corrections off/);
    expect(tableOf(site.get("uncorrected.html"))).toMatch(/Operation outside 1.0.0 .*✕ failing/);
    expect(textOf(site.get("libraries/outside.html"))).not.toMatch(/alone|differ/i);
  });

  it("is not claimed for a report of version 1", () => {
    const fixture = readFileSync(new URL("fixtures/report-v1.json", import.meta.url));
    const site = siteFrom(parseReport(fixture, "report-v1.json"));
    expect(tableOf(site.get("index.html"))).toContain("add ✚ corrected");
    expect(textOf(site.get("index.html"))).toContain("Adapter, corrections off");
    expect([...site].filter(([, text]) => text.includes("Library alone"))).toEqual([]);
    expect(site.has("bugs.html")).toBe(false);
  });
});

describe("a cell", () => {
  it("gives the library's script and its output before isoframe's code", () => {
    const failure = { ...differs.failure!, stack: ["at add (lib/add.js:3)"], query: "SELECT a" };
    const site = siteFrom(report([run(), alone({ [ADD]: { ...differs, failure } })]));
    expect(textOf(site.get("tests/nulls-add.html"))).toMatch(
      /own calls for this job: table\.derive .*console\.log.* Copy It prints \[ 1 \] Read as a: \[1\] The specification expects a: \[null\] Thrown at at add \(lib\/add\.js:3\) The query SELECT a .*df\.collect/,
    );
  });

  it("gives the reason for absent, and the calls that agree", () => {
    expect(textOf(files.get("tests/strings-trim.html"))).toContain("It has no trim.");
    expect(textOf(files.get("tests/rows-take.html"))).toContain("this job: table.reify");
    expect(textOf(files.get("tests/rows-walk.html"))).not.toContain("alone");
  });
});

describe("what differs", () => {
  it("comes before any percentage", () => {
    for (const page of ["index.html", "libraries/lib.html"])
      expect(textOf(files.get(page))).toMatch(/^[^%]*What differs[^%]*Null in, null out/);
    expect(textOf(files.get("libraries/lib.html"))).toContain(
      "6 always run in the library (60%), 3 do for some inputs only and 1",
    );
  });

  it.each([
    [
      "const df = t();\nconst result = df.f();\nconsole.log(result);",
      "const df = t();\nconst result = df.f();",
    ],
    ["const df = t();\nconsole.log(df.f());", "const df = t();\nconsole.log(df.f());"],
    [
      "try {\n  console.log(f());\n} catch (error) {\n  console.log(error);\n}",
      "console.log(f());",
    ],
  ])("keeps the call that differs in the gist of %j", (body, gist) => {
    expect(gistOf(`import { t } from "lib";\n\n${body}\n`)).toBe(gist);
  });

  it("is led by the clauses with most everyday tests, from several areas, by their smallest scripts", () => {
    const differing = (id: string, clause: string, script: string, dtype = "int32") =>
      result(id, { ...differs, clause, dtypes: [dtype], failure: { ...differs.failure!, script } });
    const results = [
      ...[1, 2, 3, 4].map((at) => differing(`rare/a/${at}`, "rare", "", "uint64")),
      ...["NaN", "2147483647", '"😀"'].map((code, at) =>
        result(`odd/a/${at}`, {
          ...differs,
          clause: "odd",
          failure: { ...differs.failure!, code },
        }),
      ),
      differing("sort/a/1", "single", ""),
      ...[1, 2].map((at) => differing(`nulls/b/${at}`, "twice", "")),
      ...["long", "no", "longer"].map((script) => differing(`nulls/a/${script}`, "thrice", script)),
      differing("nulls/a/wide", "thrice", "", "int64"),
    ];
    const chosen = highlightsOf(differencesOf(alone({}, { results })), 5);
    expect(chosen.map(({ example }) => example.id)).toEqual([
      "nulls/a/no",
      "sort/a/1",
      "nulls/b/1",
    ]);
  });
});

it.each<[string, Partial<Run>, Partial<Report>]>([
  ["--grep", { results: alone().results.slice(0, 1) }, { grep: "nulls" }],
  ["--shard", { shards: { indices: [1], count: 2 } }, {}],
  ["--level", {}, { level: 1 }],
])("a run with %s is marked as partial wherever it shows", (_, part, settings) => {
  const site = siteFrom(report([run({}, part), alone({}, part)], settings));
  const places = [
    ["index.html", /<div id="cards">[^]*?<\/ul>/],
    ["index.html", /<section id="differences">[^]*?<\/h3>/],
    ["index.html", /<div id="matrix"[^]*?<\/thead>/],
    ["bare.html", /<div id="matrix"[^]*?<\/thead>/],
    ["libraries.html", /<thead>[^]*?<\/thead>/],
    ["libraries/lib.html", /<h1>[^]*?<\/h1>/],
    ["tests/nulls-add.html", /<h2>[^]*?<\/h2>/],
    ["specification/nulls.html", /<dl class="facts">[^]*?<\/dl>/],
    ["badges/lib.svg", /<title>.*<\/title>/],
    ["badges/bare/lib.svg", /<title>.*<\/title>/],
  ] as const;
  for (const [page, place] of places) {
    expect(place.exec(site.get(page)!)![0], page).toContain("partial run");
    expect(place.exec(files.get(page)!)![0], page).not.toContain("partial run");
  }
});

describe("the page of bugs", () => {
  const siteWith = (...bugs: ReturnType<typeof bug>[]) => siteFrom(report(alone({}, { bugs })));

  it("gives a confirmed bug in full, and only the title of one that is gone", () => {
    const site = siteWith(bug("three"), bug("none", { confirmed: false, script: "gone()" }));
    const text = textOf(site.get("bugs.html"));
    expect(text).toMatch(
      /three is wrong Confirmed on lib 1\.0\.0 .*the middle value.*median.*It prints 10 It should print 2/,
    );
    expect(text).toContain("No longer seen in 1.0.0 The median of none is wrong");
    expect(text).not.toContain("gone()");
    expect(site.get("index.html")).toContain('href="bugs.html"');
    expect(site.get("libraries/lib.html")).toContain('bugs.html#of-lib">1 confirmed bug<');
  });

  it.each([
    ["https://example.com/a#b", true],
    ["http://example.com", false],
    ["javascript:alert(1)//https://", false],
    ["//example.com", false],
  ])("makes a link of the source %s: %s", (source, isLink) => {
    const page = siteWith(bug("three", { source })).get("bugs.html")!;
    expect([page.includes(source), page.includes(`href="${source}"`)]).toEqual([true, isLink]);
  });
});

it("the changes between versions compare only bare runs of the same kind", () => {
  const older = report(run({}, { mode: "bare", libraryVersion: "0.9.0" }));
  const newer = report(alone({ "rows/take/picks": differs }, { libraryVersion: "1.1.0" }));
  const text = textOf(siteFrom(older, report(alone()), newer).get("libraries/lib.html"));
  expect(text).toMatch(/1\.0\.0 → 1\.1\.0 .*No longer agreeing: 1 test \S+ agrees → differs/);
  expect(text).not.toContain("0.9.0");
});
