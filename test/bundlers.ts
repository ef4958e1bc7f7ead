/** Each bundler as it comes, with no configuration, on a project whose page is `src/index.js`. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Outcome, ROOT, run } from "./packed.ts";

export interface Bundler {
  /** Leaves a site in the project's `dist`. */
  build(project: string): Outcome;
  /** Whether what is imported on demand becomes a file of its own. */
  readonly splits: boolean;
}

const tool = (name: string, args: readonly string[], project: string): Outcome =>
  run(join(ROOT, "node_modules/.bin", name), args, project);

export const pageWith = (scripts: string): string =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${scripts}`;

function withPage(built: Outcome, project: string, script: string): Outcome {
  if (built.status === 0) writeFileSync(join(project, "dist/index.html"), pageWith(script));
  return built;
}

function esbuild(project: string, ...flags: string[]): Outcome {
  const args = ["src/index.js", "--bundle", "--outdir=dist", "--format=esm", ...flags];
  const script = '<script type="module" src="index.js"></script>';
  return withPage(tool("esbuild", args, project), project, script);
}

/** esbuild's default format has no top-level await, so the page's own statements go in a function. */
function esbuildAsScript(project: string): Outcome {
  const code = readFileSync(join(project, "src/index.js"), "utf8");
  const imports = /^import .*\n/gm;
  const wrapped = `${code.match(imports)!.join("")}(async () => {${code.replace(imports, "")}})();`;
  writeFileSync(join(project, "src/script.js"), wrapped);
  const built = tool("esbuild", ["src/script.js", "--bundle", "--outdir=dist"], project);
  return withPage(built, project, '<script src="script.js"></script>');
}

/** What webpack's command does, which is a package of its own. Its advice on performance is left out. */
const WEBPACK = `require(process.argv[1])({ mode: "production" }, (error, stats) => {
  if (error) throw error;
  const { errors, warnings } = stats.compilation;
  for (const { message } of [...errors, ...warnings])
    if (!/size limit|performance recommendations/.test(message)) console.log("warning or error:", message);
  process.exitCode = errors.length === 0 ? 0 : 1;
})`;

function webpack(project: string): Outcome {
  const args = ["--eval", WEBPACK, join(ROOT, "node_modules/webpack")];
  return withPage(run(process.execPath, args, project), project, '<script src="main.js"></script>');
}

export const BUNDLERS = {
  esbuild: { build: (project) => esbuild(project), splits: false },
  "esbuild with splitting": { build: (project) => esbuild(project, "--splitting"), splits: true },
  "esbuild as a classic script": { build: esbuildAsScript, splits: false },
  Vite: { build: (project) => tool("vite", ["build"], project), splits: true },
  webpack: { build: webpack, splits: true },
} satisfies Record<string, Bundler>;
