// Installs the packed package beside the oldest and the newest supported version of each library and
// tool, and tries it on several versions of Node: npm run versions [-- --shard 1/20] [--only PATTERN]
import { readFileSync, rmSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { supportedVersionsOf } from "@isoframe/auto/installation";
import { shipped, SHIPPED_NAMES } from "@isoframe/cli/targets/shipped";
import { SUPPORTED as VITEST } from "@isoframe/conformance/supported-vitest";
import { SUPPORTED as ESLINT } from "@isoframe/perf/eslint/supported";
import { parseReport } from "@isoframe/reports";
import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";
import packageJson from "../package.json" with { type: "json" };
import { createProject, install, pack, run, scratchFolder, succeeds } from "../test/packed.ts";
import { checkEslint, checkTypes, checkVitest, OLDEST_TYPESCRIPT } from "../test/tool-checks.ts";

type End = "oldest" | "newest";
type Range = Pick<SupportedVersions, "library" | "oldest" | "below">;

/** The newest libraries may need a newer Node than isoframe does, so they start at 22. */
const RUNS: readonly (readonly [node: string, libraries: End])[] = [
  [`${packageJson.engines.node.replace(">=", "")}.0`, "oldest"],
  ["22", "newest"],
  ["latest", "oldest"],
  ["latest", "newest"],
];

const { values: options } = parseArgs({
  options: { shard: { type: "string", default: "1/20" }, only: { type: "string", default: "" } },
});
const scratch = scratchFolder("versions");
const tarball = pack(scratch);

function once<Value>(make: (key: string) => Value): (key: string) => Value {
  const made = new Map<string, Value>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}

const nodeBinary = once((version) => {
  const project = createProject(join(scratch, `node-${version}`));
  install(project, `node@${version}`);
  return join(project, "node_modules/node/bin/node");
});

function specifierAt(end: End, { library, oldest, below }: Range): string {
  if (end === "oldest") return `${library}@${oldest}`;
  return below === undefined ? `${library}@latest` : `${library}@>=${oldest} <${below}`;
}

/** Installs under the newest Node, as npm passes over versions and binaries that its own Node cannot run. */
function projectWith(name: string, specifiers: readonly string[]): string {
  const project = createProject(join(scratch, name));
  const { PATH } = process.env;
  process.env.PATH = dirname(nodeBinary("latest")) + delimiter + PATH;
  try {
    install(project, "--no-prefer-offline", tarball, ...specifiers);
  } finally {
    process.env.PATH = PATH;
  }
  return project;
}

const LIBRARIES = SHIPPED_NAMES.flatMap((name) => shipped(name).library ?? []);
const COMMAND = "node_modules/isoframe/dist/cli.js";

const projectWithLibraries = once((end) => {
  const specifiers = LIBRARIES.map((name) => specifierAt(end as End, supportedVersionsOf(name)));
  const project = projectWith(`libraries-${end}`, specifiers);
  succeeds(run(process.execPath, [COMMAND, "init"], project));
  return project;
});

function installed(project: string, name: string): string {
  const manifest = readFileSync(join(project, "node_modules", name, "package.json"), "utf8");
  return `${name} ${(JSON.parse(manifest) as { version: string }).version}`;
}

/** `check` gives what was tried. A failure is printed, and the other checks go on. */
function attempt(label: string, nodeVersion: string, check: (node: string) => string): void {
  if (!new RegExp(options.only).test(label)) return;
  try {
    const node = nodeBinary(nodeVersion);
    const tried = check(node);
    console.log(`ok    Node ${succeeds(run(node, ["--version"], scratch)).trim()}, ${tried}`);
  } catch (error) {
    console.log(`FAIL  Node ${nodeVersion}, ${label}\n${(error as Error).message}\n`);
    process.exitCode = 1;
  }
}

function runSample(project: string, node: string, target: string): string {
  const flags = ["--shard", options.shard, "--jobs", "1", "--json", "report.json"];
  const outcome = run(node, [COMMAND, "test", target, ...flags], project);
  succeeds(outcome);
  if (outcome.output.includes("DeprecationWarning")) throw new Error(outcome.output);
  const { runs } = parseReport(readFileSync(join(project, "report.json"), "utf8"), "report.json");
  const { results } = runs[0]!;
  return `${results.filter(({ status }) => status === "pass").length} of ${results.length} tests pass`;
}

for (const [version, end] of RUNS) {
  // The backend that `init` writes is TypeScript, and so tries the module hooks.
  for (const target of ["reference", "./backend.ts", ...LIBRARIES]) {
    attempt(`${end} ${target}`, version, (node) => {
      const project = projectWithLibraries(end);
      const title = LIBRARIES.includes(target) ? installed(project, target) : target;
      return `${title}: ${runSample(project, node, target)}`;
    });
  }
}

for (const [version, end] of [RUNS[0]!, RUNS.at(-1)!]) {
  const parser = ["typescript@5", `@typescript-eslint/parser@${end === "oldest" ? 6 : "latest"}`];
  const tools = [
    [{ library: "typescript", oldest: OLDEST_TYPESCRIPT }, checkTypes, []],
    [ESLINT, checkEslint, parser],
    [VITEST, checkVitest, []],
  ] as const;
  for (const [range, check, companions] of tools) {
    attempt(`${end} ${range.library}`, version, (node) => {
      const specifiers = [specifierAt(end, range), ...companions];
      const project = projectWith(`${range.library}-${end}`, specifiers);
      check(project, node);
      return installed(project, range.library);
    });
  }
}

if (process.exitCode === undefined) rmSync(scratch, { recursive: true });
else console.log(`The projects are kept in ${scratch}.`);
