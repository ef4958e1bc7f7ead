import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { checkWritable } from "@isoframe/conformance/runner/node/files";
import type { Finding } from "@isoframe/perf/footguns/findings";
import {
  conclusionOf,
  type FindingsReporter,
  formatFindings,
} from "@isoframe/perf/footguns/format";
import { InputError } from "@isoframe/reports/input-error";
import { emit, wantsColour } from "../output.ts";
import { packageRoot, runsFromSource } from "../package-root.ts";
import { resolveTargets } from "../targets/resolve.ts";
import type { FootgunsOptions } from "./footguns-options.ts";
import type { TraceSettings } from "./footguns-preload.ts";

/** The shell's convention for a process that a signal has ended. */
const SIGNALLED = 128;

/** Commander drops the first `--` only if no unknown flag comes before it. */
function withoutSeparator(args: readonly string[]): readonly string[] {
  const separators = (list: readonly string[]): number =>
    list.filter((each) => each === "--").length;
  const isKept = args.includes("--") && separators(args) === separators(process.argv);
  return isKept ? args.toSpliced(args.indexOf("--"), 1) : args;
}

function checkScript(
  script: string | undefined,
  { out, reporter, catalogueRows, catalogueSamples }: FootgunsOptions,
): string {
  if (script === undefined) throw new InputError("Name the script to run, or give --catalogue.");
  if (reporter === "markdown" || (catalogueRows ?? catalogueSamples) !== undefined)
    throw new InputError(
      "--reporter markdown, --catalogue-rows and --catalogue-samples need --catalogue.",
    );
  if (!existsSync(script)) {
    throw new InputError(
      script.startsWith("-")
        ? `Unknown option ${script}. The script's own arguments go after its name.`
        : `Cannot run ${script}: there is no such file.`,
    );
  }
  if (!statSync(script).isFile()) throw new InputError(`Cannot run ${script}: it is not a file.`);
  if (out !== undefined && resolve(out) === resolve(script))
    throw new InputError("--out names the script itself.");
  return resolve(script);
}

async function runScript(
  script: string,
  args: readonly string[],
  settings: TraceSettings,
): Promise<number> {
  const preload = runsFromSource
    ? "cli/src/commands/footguns-preload.ts"
    : "dist/footguns-preload.js";
  const imports = [
    ...(runsFromSource ? [import.meta.resolve("tsx")] : []),
    pathToFileURL(join(packageRoot, preload)).href,
  ];
  const child = spawn(
    process.execPath,
    ["--enable-source-maps", ...imports.flatMap((url) => ["--import", url]), script, ...args],
    { stdio: "inherit", env: { ...process.env, ISOFRAME_FOOTGUNS: JSON.stringify(settings) } },
  );
  // This process outlives the script, to report. A terminal sends Ctrl-C to both by itself.
  const forward = (signal: NodeJS.Signals): void => {
    if (signal !== "SIGINT" || !process.stdin.isTTY) child.kill(signal);
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, forward);
  const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  return code ?? SIGNALLED + constants.signals[signal];
}

export async function run(given: readonly string[], options: FootgunsOptions): Promise<number> {
  const { out, ignore = [] } = options;
  if (out !== undefined) checkWritable(out);
  if (options.catalogue) return (await import("./footguns-catalogue.ts")).run(given, options);
  const [name, ...args] = withoutSeparator(given);
  const script = checkScript(name, options);
  const reporter = options.reporter as FindingsReporter;

  const directory = mkdtempSync(join(tmpdir(), "isoframe-footguns-"));
  try {
    const file = join(directory, "findings.json");
    const fromProject = resolveTargets([]).flatMap((each) =>
      each.kind === "shipped" && each.fromProject ? each.label : [],
    );
    const code = await runScript(script, args, { file, ignore, fromProject });
    if (!existsSync(file))
      throw new InputError(`The tracer did not start in the process of ${name}.`);
    const findings = JSON.parse(readFileSync(file, "utf8")) as Finding[];
    const base = (reporter === "github" && process.env.GITHUB_WORKSPACE) || process.cwd();
    emit(formatFindings(findings, reporter, base, wantsColour(out)), out);
    process.stderr.write(`${conclusionOf(findings)}\n`);
    return code !== 0 ? code : Number(findings.length > 0);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
