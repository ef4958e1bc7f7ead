import { mkdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { parseReport } from "@isoframe/reports";
import { describe, expect, it } from "vitest";
import { chooseTargets, describeCopies } from "../src/targets/choose.ts";
import { project } from "./project.ts";

const require = createRequire(import.meta.url);
const IDENTITY = ["--grep", "^levels/backend/identity$", "--jobs", "1"];

const manifest = (name: string, more = {}) => JSON.stringify({ name, version: "30.0.0", ...more });
const built = (folder: string, name: string, more = {}) => ({
  [`${folder}/package.json`]: manifest(name, more),
  [`${folder}/index.js`]: "",
});
const duckdbIn = (folder: string) => ({
  [`${folder}/package.json`]: manifest("@duckdb/duckdb-wasm", {
    exports: { "./blocking": "./blocking.cjs", "./dist/*": "./dist/*" },
  }),
  [`${folder}/blocking.cjs`]: "",
  [`${folder}/dist/duckdb-mvp.wasm`]: "",
  [`${folder}/dist/duckdb-eh.wasm`]: "",
});

/** What the command says of its targets when it is started in `from`. */
function said(files, from: string, labels: string[], library: string[] = []) {
  const { path } = project(files);
  mkdirSync(path(from), { recursive: true });
  const places = { project: path(from), own: project().directory };
  return describeCopies(chooseTargets(labels, { library }, places), places);
}

describe("choosing the copy of a library", () => {
  const arquero = { ...built(".", "arquero"), ...built("node_modules/arquero", "arquero") };
  const danfo = { "package.json": manifest("danfojs"), ...built("src/danfojs-browser", "danfojs") };
  const duckdb = { "package.json": "{}", ...duckdbIn("packages/duckdb-wasm") };
  const arrow = {
    "package.json": manifest("apache-arrow"),
    ...built("targets/apache-arrow", "apache-arrow"),
  };
  const withMarker = { ...arquero, "test/package.json": '{ "type": "commonjs" }' };
  const withApplication = { ...arquero, "app/package.json": manifest("app") };

  it.each([
    ["arquero", ".", "working copy in this folder", arquero],
    ["arquero", "src/verbs", "working copy in ../..", arquero],
    ["arquero", "test", "working copy in ..", withMarker],
    ["arquero", "app", "installed copy in ../node_modules/arquero", withApplication],
    ["danfojs", ".", "working copy in src/danfojs-browser", danfo],
    ["danfojs", "src/danfojs-browser/src", "working copy in ..", danfo],
    ["@duckdb/duckdb-wasm", "lib", "working copy in ../packages/duckdb-wasm", duckdb],
    ["@duckdb/duckdb-wasm", "packages/duckdb-wasm", "working copy in this folder", duckdb],
    ["apache-arrow", ".", "working copy in targets/apache-arrow", arrow],
  ])("takes for %s, from %s, the %s", (library, from, copy, files) => {
    for (const labels of [[library], []])
      expect(said(files, from, labels)).toBe(`Testing ${library} 30.0.0, the ${copy}\n`);
  });

  it("prefers what --library names to the checkout", () => {
    expect(said(arquero, ".", ["arquero"], ["arquero=node_modules/arquero/"])).toContain(
      "working copy in node_modules/arquero\n",
    );
  });

  it("notes a version outside the range, and a binary that is not the checkout's", () => {
    const polars = built(".", "nodejs-polars", { version: "1.0.0-beta" });
    expect(said(polars, ".", ["polars"])).toMatch(/not among those supported[^]*published binary/);
    expect(said({ ...polars, "polars.node": "" }, ".", ["polars"])).not.toContain("binary");
  });

  it("never falls back from a checkout that is not built to the installed copy", () => {
    const files = { ...arquero, "package.json": manifest("arquero", { exports: "./dist/a.js" }) };
    for (const labels of [["arquero"], []])
      expect(() => said(files, ".", labels)).toThrow('not built: it has no file for "arquero"');
    expect(said(files, ".", ["reference"])).toBe("");
  });

  it.each([
    [["a"], "takes NAME=PATH"],
    [["arquero="], "takes NAME=PATH"],
    [["arkero=a"], /no library "arkero". Give one of arquero, danfo/],
    [["reference=a"], 'no library "reference"'],
    [["arquero=missing"], "missing as arquero: there is no such folder"],
    [["arquero=a/package.json"], "it is a file"],
    [["arquero=."], "it has no package.json"],
    [["arquero=danfo"], "it is the package danfojs"],
    [["arquero=damaged"], "package.json is not valid JSON"],
    [["arquero=a", "arquero=b"], "two copies, a and b"],
    [["danfojs=danfo"], "danfo, which is not among the targets"],
    [["duckdb=duck"], 'no file for "@duckdb/duckdb-wasm/dist/duckdb-mvp.wasm"'],
  ])("refuses --library %j", (library, message) => {
    const files = {
      ...built("a", "arquero"),
      ...built("b", "arquero"),
      ...built("danfo", "danfojs"),
      ...duckdbIn("duck"),
      "damaged/package.json": "<<<<<<< HEAD",
    };
    delete files["duck/dist/duckdb-mvp.wasm"];
    expect(() => said(files, ".", ["arquero", "duckdb"], library)).toThrow(message);
  });
});

describe("loading a working copy", () => {
  const FOLDER = "my copy #1 %41";
  const real = pathToFileURL(require.resolve("arquero"));

  it("imports it through a link, with its own dependencies and whatever its version", async () => {
    const { isoframe, path, directory } = project({
      [`${FOLDER}/package.json`]: manifest("arquero", {
        version: "0.0.0-dev",
        type: "module",
        exports: { import: "./main.js" },
      }),
      [`${FOLDER}/main.js`]: 'export * from "inner";',
      [`${FOLDER}/node_modules/inner/package.json`]: manifest("inner", { exports: "./a.mjs" }),
      [`${FOLDER}/node_modules/inner/a.mjs`]: `export * from "${real}";`,
      ...built("node_modules/arquero", "arquero"),
    });
    symlinkSync(path(FOLDER), path("link"), "junction");
    const flags = ["--library", "arquero=link", "--reporter", "json"];
    const { code, stdout, stderr } = await isoframe(["test", "arquero", ...IDENTITY, ...flags]);
    expect(stderr).toContain(`Testing arquero 0.0.0-dev, the working copy in ${FOLDER}\n`);
    expect(parseReport(stdout, "stdout").runs).toMatchObject([
      { libraryVersion: "0.0.0-dev", workingCopy: "link", results: [{ status: "pass" }] },
    ]);
    expect(stdout).not.toContain(directory);
    expect(code).toBe(0);
  });

  it("requires it, and takes its other files, where the adapter does not import", async () => {
    const { isoframe, directory } = project({
      ...duckdbIn(FOLDER),
      [`${FOLDER}/blocking.cjs`]: `exports.PACKAGE_VERSION = "1.11.0";
        exports.VoidLogger = class {};
        exports.createDuckDB = ({ eh }) => { throw new Error("Given " + eh.mainModule); };`,
    });
    const flags = ["--library", `@duckdb/duckdb-wasm=${FOLDER}`];
    const { code, stdout } = await isoframe(["test", "duckdb", ...IDENTITY, ...flags]);
    expect(stdout).toContain(`Given ${FOLDER}/dist/duckdb-eh.wasm`);
    expect(stdout).not.toContain(directory);
    expect(code).toBe(1);
  });

  it("takes a CommonJS package without exports as it is", async () => {
    const arrow = dirname(require.resolve("apache-arrow"));
    const { isoframe } = project({
      "package.json": manifest("apache-arrow", { main: "main" }),
      "main.js": `exports.unused = 1;\nmodule.exports = require(${JSON.stringify(`${arrow}/Arrow.node.js`)});`,
    });
    const { code, stdout } = await isoframe(["test", "arrow", ...IDENTITY, "--reporter", "json"]);
    expect(parseReport(stdout, "stdout").runs).toMatchObject([
      { libraryVersion: "30.0.0", workingCopy: "." },
    ]);
    expect(code).toBe(0);
  });

  it("names a dependency that it lacks, in the fuzzer too", async () => {
    const { isoframe } = project({
      "a/package.json": manifest("arquero", { type: "module" }),
      "a/index.js": 'import "not-installed";',
    });
    const { code, stderr } = await isoframe(["fuzz", "arquero", "--library", "arquero=a"]);
    expect(stderr).toContain(
      "The working copy in a lacks a module: Cannot find package 'not-installed' imported from a/index.js",
    );
    expect(code).toBe(2);
  });
});
