import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { gzipSync } from "node:zlib";
import { allIds, factsOfAny } from "@isoframe/conformance/runner/catalogue";
import { describe, expect, it } from "vitest";
import { failing, report, run } from "../../reports/test/sample-reports.ts";
import { filesOfEarlierSite, replaceSite } from "../src/commands/site/folder.ts";
import { project } from "./project.ts";

const good = JSON.stringify(report(run()));
const manifest = readFileSync(new URL("fixtures/site-manifest-v1.json", import.meta.url), "utf8");
const earlierSite = {
  "site/.isoframe-site.json": manifest,
  "site/index.html": "earlier",
  "site/tests/gone.html": "earlier",
};

/** `fetch` would tidy the path before sending it. */
const statusOf = (url: string, path: string) =>
  new Promise((resolve, reject) =>
    get(url, { path }, (response) => resolve(response.resume().statusCode)).on("error", reject),
  );

describe("isoframe site", () => {
  it.each([
    ["cut.json", good.slice(0, -20), "cut.json is truncated or damaged"],
    ["foreign.json", '{"name":"a-package"}', "foreign.json is not an isoframe report"],
    ["newer.json", '{"version":3,"runs":[]}', "newer.json is of version 3"],
  ])("names %s and the cause, and leaves the site as it was", async (file, text, message) => {
    const { isoframe, read, path } = project({ ...earlierSite, "good.json": good, [file]: text });
    const { code, stderr } = await isoframe(["site", "good.json", file, "--out", "site"]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(read("site/index.html")).toBe("earlier");
    expect(readdirSync(path("site"), { recursive: true })).toHaveLength(4);
  });

  it("refuses a folder that is not its site", async () => {
    const { isoframe, path } = project({ "good.json": good, "mine/index.html": "mine" });
    const { code, stderr } = await isoframe(["site", "good.json", "--out", "mine"]);
    expect([code, stderr]).toEqual([2, expect.stringContaining("mine is not empty")]);
    expect(readdirSync(path("mine"))).toEqual(["index.html"]);
  });

  it("replaces its own files from a UTF-16 report, and serves them and no others", async () => {
    const { start, write, read, path } = project({ ...earlierSite, "site/CNAME": "mine" });
    write("report.json", Buffer.from(`\uFEFF${good}`, "utf16le"));
    symlinkSync(path("report.json"), path("site/link.json"));
    const { child } = start(["site", "report.json", "--serve"]);
    const url = await new Promise<string>((resolve, reject) => {
      child.on("close", (code) => reject(new Error(`It exited with ${code}.`)));
      child.stdout.on("data", (text: string) => {
        const [found] = /http:\S+/.exec(text) ?? [];
        if (found !== undefined) resolve(found);
      });
    });

    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await (await fetch(`${url}?mode=bare`)).text()).toContain("lib 1.0.0");
    expect(existsSync(path("site/tests/gone.html"))).toBe(false);
    expect(read("site/CNAME")).toBe("mine");
    const outside = ["/../report.json", "/%2e%2e%2freport.json", "/link.json"];
    for (const each of [...outside, "/.isoframe-site.json", "/%", "/%00", "/tests"])
      expect(await statusOf(url, each), each).toBe(404);
    expect(await statusOf(url, "/libraries/lib.html")).toBe(200);
  });

  it("keeps the first page under 200 kB for the whole suite on a dozen runs", async () => {
    const ways = ["native", "corrected", "emulated"] as const;
    let state = 1;
    const pick = () => (state = (state * 48271) % 2147483647) % 4;
    const runs = Array.from({ length: 12 }, (_, at) => {
      const results = allIds.map((id) => {
        const { clause, level, extension, dtypes } = factsOfAny(id);
        const way = ways[pick()];
        return {
          id,
          clause,
          level,
          extension,
          dtypes,
          status: "pass" as const,
          ...(way ? { way } : failing),
        };
      });
      return run({}, { backend: `lib${at >> 1}`, mode: at % 2 ? "bare" : "adapted", results });
    });
    const { isoframe, read, path } = project({ "all.json": JSON.stringify(report(runs)) });
    const { code, stdout, stderr } = await isoframe(["site", "all.json"]);
    expect([code, stdout], stderr).toEqual([0, expect.stringMatching(/at .*site.index\.html/)]);

    const page = read("site/index.html");
    const assets = new Set(page.match(/(?<=")assets\/[^"]+/g));
    expect(assets).toContain("assets/matrix.js");
    const sizes = [page, ...[...assets].map((asset) => read(`site/${asset}`))].map(
      (text) => gzipSync(text).length,
    );
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(200_000);
    expect(statSync(path("site/tests/arithmetic-add.html")).size).toBeGreaterThan(0);
  });
});

describe("the site's folder", () => {
  it("is not trusted if its manifest names a file outside it", () => {
    const text = JSON.stringify({ version: 1, files: ["../precious.txt"] });
    const { path } = project({ "site/.isoframe-site.json": text });
    expect(() => filesOfEarlierSite(path("site"))).toThrow("not a site that this isoframe made");
  });

  it("cannot be a file", () => {
    const { path } = project({ site: "text" });
    expect(() => filesOfEarlierSite(path("site"))).toThrow("is not a directory");
  });

  it("keeps a file of the user's that a new page would replace", () => {
    const { path, read } = project({ ...earlierSite, "site/try.html": "mine" });
    const files = new Map([
      ["index.html", "new"],
      ["try.html", "new"],
    ]);
    const replace = () => replaceSite(path("site"), filesOfEarlierSite(path("site")), files);
    expect(replace).toThrow("try.html is in the site's way");
    expect([read("site/index.html"), read("site/try.html")]).toEqual(["earlier", "mine"]);
  });
});
