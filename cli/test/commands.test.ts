import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { suite } from "@isoframe/conformance/suite";
import { parseReport } from "@isoframe/reports";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { project } from "./project.ts";

const PITFALL = "nulls/add/null-is-not-zero";

it("lists the tests of a level", async () => {
  const { stdout } = await project().isoframe(["list", "--level", "0", "--grep", "^levels/"]);
  const expected = suite.filter(({ id, level }) => id.startsWith("levels/") && level === 0);
  expect(
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => line.split(/ {2,}/)),
  ).toEqual(expected.map(({ id, clause }) => [id, "level 0", clause]));
});

it("explains a test by its clause, an example, and what a library does by itself", async () => {
  const { code, stdout } = await project().isoframe(["explain", PITFALL, "arquero"]);
  expect(stdout).toMatch(/^Clause null\.[^]*^Example\n {2}const df/m);
  expect(stdout).toMatch(
    /arquero [\d.]+: pass, corrected\n +Correction [^]*\(bare\): differs\n[^]*aq\.table[^]*received .*a: \[1/,
  );
  expect(code).toBe(0);
});

it("with no target, runs every library and puts its bare score beside it, as information", async () => {
  const { isoframe, read } = project();
  const { code, stdout } = await isoframe(["test", "--grep", PITFALL, "--json", "r.json"]);
  const { runs } = parseReport(read("r.json"), "r.json");
  const backendsIn = (wanted: string) =>
    runs.filter(({ mode }) => mode === wanted).map(({ backend }) => backend);

  expect(backendsIn("adapted")).toEqual([
    "reference",
    "arquero",
    "danfo",
    "duckdb",
    "arrow",
    "polars",
  ]);
  expect(backendsIn("bare")).toEqual(["arquero", "danfo", "duckdb", "polars"]);
  expect(runs[2]).toMatchObject({
    backend: "arquero",
    informational: true,
    results: [{ status: "fail" }],
  });
  expect(stdout).toContain("There is no bare score for arrow");
  expect(stdout).not.toContain("FAIL");
  expect(code).toBe(0);
});

it("makes findings of a library's own faults with --bare", async () => {
  const { code, stdout } = await project().isoframe([
    "test",
    "arquero",
    "--bare",
    "--grep",
    PITFALL,
  ]);
  expect(stdout).toContain(`replay: npx isoframe test arquero --bare --grep ${PITFALL} --seed 42`);
  expect(code).toBe(1);
});

it("passes the inputs of the GitHub action on as data", () => {
  const action = parse(readFileSync(new URL("../../action.yml", import.meta.url), "utf8"));
  const [step] = action.runs.steps;
  const { directory, path } = project({ "bin/npx": '#!/bin/sh\nprintf "%s\\n" "$@"\n' });
  chmodSync(path("bin/npx"), 0o755);
  const inputs = {
    library: "arquero=a $(b)\n\ndanfo=*\n",
    bare: "true",
    target: "./a b.ts\n--bare\n",
    grep: '"; $(echo no) #',
    report: "r.json",
  };
  const env = Object.entries<string>(step.env).map(([name, value]) => [
    name,
    inputs[/inputs\.(\w+)/.exec(value)![1]!] ?? "",
  ]);

  const printed = execFileSync("bash", ["-e", "-c", step.run], {
    cwd: directory,
    stdio: ["ignore", "pipe", "inherit"],
    env: { ...Object.fromEntries(env), PATH: path("bin") + delimiter + process.env.PATH },
    encoding: "utf8",
  });
  expect(step.run).not.toContain("${{");
  expect(printed.trimEnd().split("\n").slice(2)).toEqual([
    "isoframe",
    "test",
    "--reporter",
    "github",
    "--library=arquero=a $(b)",
    "--library=danfo=*",
    "--bare",
    `--grep=${inputs.grep}`,
    "--json=r.json",
    "--",
    "./a b.ts",
    "--bare",
  ]);
});
