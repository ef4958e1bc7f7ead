// Measures the branch coverage of each adapter's source under the conformance suite alone, and lists
// what is not reached: npm run coverage [-- BACKEND…] [--grep PATTERN]
import { readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { parseArgs } from "node:util";
import { SHIPPED_NAMES } from "@isoframe/cli/targets/shipped";
import { startVitest } from "vitest/node";

interface Position {
  readonly line?: number;
  readonly column?: number | null;
}

interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** What is read of a file's entry in Istanbul's JSON report. `b` and `f` count the visits. */
interface FileCoverage {
  readonly path: string;
  readonly branchMap: Record<string, { type: string; loc: Range; locations: Range[] }>;
  readonly b: Record<string, number[]>;
  readonly fnMap: Record<string, { loc: Range }>;
  readonly f: Record<string, number>;
}

interface Place {
  readonly kind: string;
  readonly range: Range;
  readonly isReached: boolean;
}

const ADAPTERS: readonly string[] = SHIPPED_NAMES.filter((name) => name !== "reference");
const EXCERPT_LENGTH = 80;

function branchesOf({ branchMap, b }: FileCoverage): Place[] {
  return Object.entries(branchMap).flatMap(([id, { type, loc, locations }]) =>
    locations.map((range, arm) => ({
      kind: type === "if" ? ["then", "else"][arm]! : "branch",
      // An `else` that is not written has no place of its own.
      range: type === "if" || range.start.line === undefined ? loc : range,
      isReached: b[id]![arm]! > 0,
    })),
  );
}

function functionsOf({ fnMap, f }: FileCoverage): Place[] {
  return Object.entries(fnMap).map(([id, { loc }]) => ({
    kind: "function",
    range: loc,
    isReached: f[id]! > 0,
  }));
}

function listUnreached(file: FileCoverage): string[] {
  const lines = readFileSync(file.path, "utf8").split("\n");
  return [...functionsOf(file), ...branchesOf(file)]
    .filter(({ isReached }) => !isReached)
    .sort((a, b) => a.range.start.line! - b.range.start.line!)
    .map(({ kind, range: { start, end } }) => {
      const line = lines[start.line! - 1]!;
      const stop = end.line === start.line ? (end.column ?? undefined) : undefined;
      const code = kind === "function" ? line : line.slice(start.column ?? 0, stop);
      const excerpt = code.trim().slice(0, EXCERPT_LENGTH);
      return `${relative(".", file.path)}:${start.line}  ${kind}  ${excerpt}`;
    });
}

function share(places: readonly Place[], what: string): string {
  const reached = places.filter(({ isReached }) => isReached).length;
  return `${reached} of ${places.length} ${what} (${((100 * reached) / places.length).toFixed(1)}%)`;
}

/** Vitest sets the exit code if a test fails. The coverage is reported all the same. */
async function measure(backend: string, grep: string | undefined): Promise<FileCoverage[]> {
  const directory = join("out", "coverage", backend);
  rmSync(directory, { recursive: true, force: true });
  const vitest = await startVitest("test", [], {
    watch: false,
    include: ["scripts/coverage-suite.ts"],
    env: { COVERAGE_BACKEND: backend, COVERAGE_GREP: grep ?? "" },
    coverage: {
      enabled: true,
      provider: "v8",
      include: [`adapters/${backend}/src/**/*.ts`],
      reporter: ["json", "html"],
      reportsDirectory: directory,
      reportOnFailure: true,
    },
  });
  await vitest.close();
  return Object.values(JSON.parse(readFileSync(join(directory, "coverage-final.json"), "utf8")));
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { grep: { type: "string" } },
});
const unknown = positionals.find((name) => !ADAPTERS.includes(name));
if (unknown !== undefined) {
  console.error(`${unknown} is not an adapter. Choose from ${ADAPTERS.join(", ")}.`);
  process.exit(2);
}

const summaries: string[] = [];
for (const backend of positionals.length > 0 ? positionals : ADAPTERS) {
  const files = await measure(backend, values.grep);
  console.log(`Not reached in ${backend}:\n${files.flatMap(listUnreached).join("\n")}\n`);
  const branches = share(files.flatMap(branchesOf), "branches");
  const functions = share(files.flatMap(functionsOf), "functions");
  summaries.push(`${backend}: ${branches}, ${functions}; see out/coverage/${backend}/index.html`);
}
console.log(summaries.join("\n"));
