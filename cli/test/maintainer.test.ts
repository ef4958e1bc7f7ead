/** Follows docs/maintainers.md in a copy of Arquero, with the commands that the page gives. */
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { project } from "./project.ts";

const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const PAGE = readFileSync(fromRoot("docs/maintainers.md"), "utf8");
const SELECTION = ["--grep", "^joins/(inner|left)/(plain|strings|null-keys|nan-keys)$", "--jobs=1"];
const JOIN = "src/verbs/join.js";

/** The arguments of each command in the first block under a heading. */
function commandsUnder(heading: string): string[][] {
  const [, block] = /```sh\n([^]*?)\n```/.exec(PAGE.split(`\n## ${heading}\n`)[1]!)!;
  return block!.split("\n").map((line) => line.replace("npx --no -- isoframe ", "").split(" "));
}

it("sets up the gate in a checkout of Arquero, and catches a broken join", async () => {
  const { isoframe, directory, path, read, write } = project({ "node_modules/@uwdata/.keep": "" });
  for (const part of ["package.json", "src"])
    cpSync(fromRoot(`node_modules/arquero/${part}`), path(part), { recursive: true });
  // Beside its dependencies lies a published copy, which stays whole and must not be the one tested.
  for (const name of ["acorn", "@uwdata/flechette", "arquero"])
    symlinkSync(fromRoot(`node_modules/${name}`), path(`node_modules/${name}`), "junction");
  const run = (command: string[]) => isoframe([...command, ...SELECTION]);
  const [bareGate, adaptedGate] = commandsUnder("The gate") as [string[], string[]];

  for (const command of commandsUnder("Record what it does today")) {
    const { code, stderr } = await run(command);
    expect(PAGE).toContain(stderr.split("\n")[0]);
    expect(code).toBe(0);
  }
  expect(read("isoframe.txt")).toMatch(/\n# @bare arquero\njoins\/\S+\n/);
  expect((await run([...bareGate, "--seed", "7"])).code).toBe(0);

  const source = read(JOIN);
  const start = "  on = inferKeys(tableL, tableR, on);";
  write(JOIN, source.replace(start, `  on.missing.call();\n${start}`));
  const thrown = await run(bareGate);
  expect(thrown.stdout.match(/^[A-Z]{4,} /gm)).toHaveLength(1);
  expect(thrown.stdout).toMatch(/from "arquero";[^]*\.join(_left)?\(/);
  expect(thrown.stdout).toMatch(/\(src\/verbs\/join\.js:\d+:\d+\)/);
  expect(thrown.stdout).toContain("--library arquero=.");
  expect(thrown.stdout).not.toContain(directory);
  expect(thrown.code).toBe(1);

  write(JOIN, source.replace("tableR.indices(false);", "tableR.indices(false).slice(1);"));
  const wrong = await run(bareGate);
  expect(wrong.stdout).toMatch(/^DIFFERS joins\/[^]*from "arquero";[^]*\.join(_left)?\(/);
  expect(wrong.code).toBe(1);
  expect((await run(adaptedGate)).code).toBe(1);
});

it("gives a workflow that uses only inputs which the action has", () => {
  const { steps } = parse(/```yaml\n([^]*?)```/.exec(PAGE)![1]!).jobs.gate;
  const { inputs } = parse(readFileSync(fromRoot("action.yml"), "utf8"));
  expect(Object.keys(inputs)).toEqual(expect.arrayContaining(Object.keys(steps.at(-1).with)));
});
