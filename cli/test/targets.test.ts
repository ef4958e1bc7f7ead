import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { suite } from "@isoframe/conformance/suite";
import { parseReport } from "@isoframe/reports";
import { describe, expect, it } from "vitest";
import { adviceOnMissing, resolveTargets } from "../src/targets/resolve.ts";
import { only, project } from "./project.ts";

describe("finding targets", () => {
  const placesWith = (files = {}) => ({
    project: project(files).directory,
    own: project().directory,
  });

  it("takes the reference and the project's libraries when none is named, and says how to add the rest", () => {
    const places = placesWith({ "node_modules/arquero/package.json": "{}" });
    const targets = resolveTargets([], places);
    expect(targets).toMatchObject([
      { label: "reference" },
      { label: "arquero", fromProject: true },
    ]);
    expect(adviceOnMissing(targets, places)).toMatch(
      /npm install danfojs @duckdb\/duckdb-wasm\S* apache-arrow nodejs-polars/,
    );
  });

  it("refuses a library of an unsupported version by name, and otherwise leaves it out", () => {
    const places = placesWith({ "node_modules/arquero/package.json": '{ "version": "5.4.1" }' });
    const refusal = /but 5\.4\.1 is installed\.\s+Run npm install arquero@/;
    expect(() => resolveTargets(["arquero"], places)).toThrow(refusal);
    const targets = resolveTargets([], places);
    expect(targets).toMatchObject([{ label: "reference" }]);
    expect(adviceOnMissing(targets, places)).toMatch(refusal);
    expect(adviceOnMissing(targets, places)).toContain("so not tested: danfo, ");
  });

  it("knows a library by its npm name, and runs it once", () => {
    const places = placesWith({ "node_modules/danfojs/package.json": "{}" });
    expect(resolveTargets(["danfojs", "danfo"], places)).toMatchObject([{ label: "danfo" }]);
  });

  it.each([
    ["danfo", /npm install danfojs\n.*"xlsx": "0.18.5"/],
    ["./missing.ts", /Unknown target ".\/missing.ts"/],
    ["arkero", /one of reference, arquero/],
    ["notes.txt", /not a .ts, .js or .mjs file/],
    ["src", /no entry point/],
  ])("explains why it cannot take %s", (label, message) => {
    expect(() => resolveTargets([label], placesWith({ "notes.txt": "", "src/a.txt": "" }))).toThrow(
      message,
    );
  });
});

it("loads TypeScript, JavaScript and packages as they are, on its own copy of isoframe", async () => {
  const named = (name: string) => `import { reference } from "isoframe/reference";
    export default await Promise.resolve({ ...reference, name: "${name}" });`;
  const { isoframe } = project({
    "package.json": '{ "type": "commonjs" }',
    "a b#.ts":
      'import made from "./lib/make";\nenum Unused { A }\nexport default async (): Promise<unknown> => made;',
    "lib/make.ts": named("ts"),
    "plain.js": named("js"),
    "old.cjs":
      'module.exports = async () => ({ ...(await import("isoframe/reference")).reference, name: "js" });',
    "node_modules/@acme/frames/package.json":
      '{ "exports": { "./backend": { "import": "./backend.mjs" } } }',
    "node_modules/@acme/frames/backend.mjs": named("package"),
    "node_modules/isoframe/package.json": '{ "name": "isoframe", "exports": {} }',
  });
  const [test] = suite.filter(({ id }) => id.startsWith("nulls/"));
  const targets = ["a b#.ts", "./plain.js", "old.cjs", "@acme/frames/backend"];
  const { code, stdout } = await isoframe([
    "test",
    ...targets,
    "--grep",
    only([test!.id]),
    "--reporter",
    "json",
  ]);

  expect(parseReport(stdout, "stdout").runs).toMatchObject(
    ["ts", "js", "js (old.cjs)", "package"].map((backend) => ({
      backend,
      results: [{ status: "pass" }],
    })),
  );
  expect(code).toBe(0);
});

it("runs a shipped backend on the project's copy of its library", async () => {
  const real = pathToFileURL(createRequire(import.meta.url).resolve("arquero"));
  const { isoframe } = project({
    "node_modules/arquero/package.json":
      '{ "version": "8.9.9", "type": "module", "main": "index.js" }',
    "node_modules/arquero/index.js": `export * from "${real}";`,
  });
  const { code, stdout } = await isoframe([
    "test",
    "arquero",
    "--grep",
    "^levels/backend/identity$",
  ]);
  expect(stdout).toContain("8.9.9");
  expect(code).toBe(0);
});

it.each([
  [["test", "--shard", "3/2"], "I from 1 to N"],
  [["test", "--runs", "0"], "above 0"],
  [["test", "--colour"], "unknown option"],
  [["test", "reference", "--grep", "no-such-test"], "No test matches"],
  [["test", "reference", "--bare"], "no bare run of reference"],
  [["test", "other.mjs"], "The default export of other.mjs is not a backend"],
  [["diff", "other.mjs", "missing.json"], "other.mjs is not a JSON report"],
])("exits with 2 and one message for %j", async (args, message) => {
  const { code, stdout, stderr } = await project({ "other.mjs": "export default {};" }).isoframe([
    ...args,
  ]);
  expect(stderr).toContain(message);
  expect(stderr.match(/^error: /gm)).toHaveLength(1);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([code, stdout]).toEqual([2, ""]);
});
