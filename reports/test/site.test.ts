import { posix } from "node:path";
import { describe, expect, it } from "vitest";
import { librariesOf } from "../src/site/libraries.ts";
import { EMPTY_MATRIX, withLibraries } from "../src/site/matrix-data.ts";
import { type Filter, filterFrom, queryOf, unfiltered } from "../src/site/matrix-filter.ts";
import { renderMatrix } from "../src/site/matrix-table.ts";
import { siteFrom, textOf } from "./rendered-site.ts";
import { alone, bug, failing, report, result, run } from "./sample-reports.ts";
import { MARKUP, measuredReport, reportOfMarkup } from "./site-reports.ts";

const ADD = "nulls/add/propagates";
const mended = report([
  run(
    { [ADD]: { way: "corrected", corrections: ["null-operand"], choice: "wraps" } },
    { corrections: [{ id: "null-operand", clause: "null.propagate", without: "Null is 0." }] },
  ),
  run({ [ADD]: failing }, { mode: "bare" }),
]);

describe("the pages", () => {
  it("show a fault with its clause, its code and the correction that mends it", () => {
    const text = textOf(siteFrom(mended).get("tests/nulls-add.html"));
    expect(text).toContain("Null is not zero");
    expect(text).toContain("df.collect();");
    expect(text).toContain("Expected a: [null] Received a: [1]");
    expect(text).toContain(
      "How the adapter gets the specified result null-operand Without it: Null is 0.",
    );
    expect(text).toContain("npx isoframe test lib --bare --grep nulls/add/propagates --seed 42");
  });

  it("do not call a fault mended that the adapter has too", () => {
    const still = { [ADD]: { ...failing, corrections: ["null-operand"] } };
    const files = siteFrom(report([run(still), run(still, { mode: "bare" })]));
    expect(files.get("tests/nulls-add.html")).not.toContain("gets the specified result");
    expect(textOf(files.get("libraries/lib.html"))).toContain("Null in, null out : 1 failing test");
  });

  it("give a library's scores, corrections, choices and badges", () => {
    const files = siteFrom(mended);
    const text = textOf(files.get("libraries/lib.html"));
    expect(text).toContain("All 75% 3/4 100% 4/4");
    expect(text).toContain("Null is 0. Corrected by null-operand");
    expect(text).toContain("Null in, null out wraps 1 test");
    expect(files.get("badges/lib.svg")).toContain("level 2");
    expect(files.get("badges/bare/lib.svg")).toContain("75%");
  });

  it("set each clause beside its tests and results", () => {
    const text = textOf(siteFrom(mended).get("specification/nulls.html"));
    expect(text).toContain(
      "Adapter, corrections off ✕ lib 3/4 pass , failing With its adapter ✚ lib 4/4",
    );
    expect(text).toContain(ADD);
  });

  it("show the newest version, whatever the order of the reports, and what changed", () => {
    const at = (libraryVersion: string, changes = {}) => report(run(changes, { libraryVersion }));
    const files = siteFrom(at("1.10.0", { [ADD]: failing }), at("1.9.0"), at("1.10.0-beta.1"));
    expect(textOf(files.get("index.html"))).toContain("Operation lib 1.10.0 nulls 0%");
    const text = textOf(files.get("libraries/lib.html"));
    expect(text).toMatch(/1\.10\.0-beta\.1 → 1\.10\.0 .* No longer passing: 1 test nulls\/add/);
    expect(text).toMatch(/1\.9\.0 → 1\.10\.0-beta\.1 .* none changed/);
  });

  it("put shards together, and do not take them for versions", () => {
    const { results } = run();
    const shard = (index: number) =>
      report(
        run(
          {},
          {
            shards: { indices: [index], count: 2 },
            results: results.slice(2 * index - 2, 2 * index),
          },
        ),
      );
    expect(siteFrom(shard(2), shard(1))).toEqual(siteFrom(report(run())));
  });

  it("need only the fields that every runner can give, and claim no more than those say", () => {
    const results = [{ id: "constructor", clause: "their.own", status: "pass" as const }];
    const runs = [{ backend: "theirs", libraryVersion: "3", mode: "adapted" as const, results }];
    const files = siteFrom({ version: 1, seed: 7, runs });
    expect(textOf(files.get("index.html"))).toContain("constructor ○ passing");
    expect(textOf(files.get("index.html"))).toContain("theirs 3 (seed 7)");
    expect(textOf(files.get("tests/constructor.html"))).toContain("The report has no example");
    for (const page of ["index.html", "libraries/theirs.html", "tests/constructor.html"])
      expect(files.get(page)).not.toMatch(/undefined|\[object|NaN/);
  });

  it("exist for interchange, performance and footguns only if a report has that section", () => {
    const optional = ["interchange/index.html", "performance.html", "footguns.html"];
    const [plain, full] = [siteFrom(mended), siteFrom(mended, measuredReport)];
    for (const page of optional) {
      expect([plain.has(page), full.has(page)]).toEqual([false, true]);
      expect(plain.get("index.html")).not.toContain(page);
      expect(full.get("index.html")).toContain(`href="${page}"`);
    }
    expect(textOf(full.get("footguns.html"))).toContain("lib 1.0.0 12× 30 2.5");
    expect(textOf(full.get("interchange/index.html"))).toContain("1 of 2 pairs");
  });

  it.each([
    ["good reports", [mended, measuredReport]],
    ["a library alone", [report([run(), alone({}, { bugs: [bug("odd")] })])]],
    ["both kinds of bare run", [mended, report(alone({}, { backend: "other" }))]],
    ["awkward names", [reportOfMarkup]],
    ["no runs", [measuredReport]],
  ])("link only to what exists, by relative paths, for %s", (_, reports) => {
    const files = siteFrom(...reports);
    const broken = [...files].flatMap(([page, markup]) =>
      [...markup.matchAll(/<(?:a|img)\s[^>]*?(?:href|src)="(?!https:)([^"]*)"/g)].flatMap(
        ([, link]) => {
          const [path, anchor] = link!.split("#");
          const target = files.get(path === "" ? page : posix.join(posix.dirname(page), path!));
          const exists = target !== undefined && (!anchor || target.includes(`id="${anchor}"`));
          return exists && !link!.startsWith("/") ? [] : `${page}: ${link}`;
        },
      ),
    );
    expect(broken).toEqual([]);
  });

  it("keep markup as text, and names out of paths", () => {
    const files = siteFrom(reportOfMarkup);
    for (const [path, content] of files) {
      expect(path).toMatch(/^([a-z]+\/){0,2}[a-z0-9-]+\.[a-z]+$/);
      expect(content, path).not.toContain("<img src=x");
    }
    expect(files.get("libraries/con-2.html")).toBeDefined();
    expect(files.get("index.html")).toContain(MARKUP.replaceAll("<", "&lt;").slice(2, 12));
    const pages = [...files.keys()].filter((path) => path.startsWith("libraries/"));
    expect(pages).toHaveLength(new Set(reportOfMarkup.runs.map(({ backend }) => backend)).size);
  });
});

describe("the matrix", () => {
  const results = (way: "native" | "emulated") => [
    result("arithmetic/floor-div/floats", { dtypes: ["float64"], way }),
    result("arithmetic/floor-div/integers", { dtypes: ["int32"], way: "native" }),
    result("rows/take/picks", { level: 1, way: "native" }),
    result("nested/map/pairs", { extension: "nested", status: "unsupported" }),
  ];
  const runs = [
    run({}, { backend: "one", results: results("native") }),
    run({}, { backend: "two", results: results("emulated") }),
  ];
  const matrix = withLibraries(EMPTY_MATRIX, librariesOf([report(runs)]));
  const rowsWith = (filter: Partial<Filter>) => {
    const { markup } = renderMatrix(matrix, { ...unfiltered("adapted"), ...filter }).table;
    return [...markup.matchAll(/<th scope="row">[^]*?<\/tr>/g)].map(([row]) => textOf(row).trim());
  };

  it.each<[Partial<Filter>, string[]]>([
    [{ search: " floorDiv " }, ["floor-div ✓ native ⇄ emulated 1/2"]],
    [{ search: "floats div" }, ["floor-div ✓ native ⇄ emulated 1/1"]],
    [{ dtype: "int32" }, ["floor-div ✓ native ✓ native"]],
    [{ level: "1" }, ["take ✓ native ✓ native"]],
    [{ level: "nested" }, ["map ⊘ unsupported 1/1 ⊘ unsupported 1/1"]],
    [{ differences: true }, ["floor-div ✓ native ⇄ emulated 1/2"]],
    [{ differences: true, dtype: "int32" }, []],
    [{ mode: "bare" }, []],
  ])("counts only the tests that fit %o", (filter, rows) => {
    expect(rowsWith(filter)).toEqual(rows);
  });

  it("keeps a filter in a query, and nothing for the default", () => {
    const filter: Filter = {
      mode: "bare",
      search: "a&b #",
      dtype: "int8",
      level: "0",
      differences: true,
    };
    const query = String(queryOf(filter, "adapted"));
    expect(filterFrom(new URLSearchParams(query), "adapted")).toEqual(filter);
    expect(String(queryOf(unfiltered("bare"), "bare"))).toBe("");
  });
});
