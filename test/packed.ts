/** The package as a user gets it: packed, and installed from the tarball. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  readonly output: string;
}

export function scratchFolder(purpose: string): string {
  return mkdtempSync(join(tmpdir(), `isoframe-${purpose}-`));
}

/** Runs a command as a user would, with none of the settings of the npm that runs these tests. */
export function run(command: string, args: readonly string[], cwd: string): Outcome {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_registry)|NODE_(?!EXTRA_CA)|VITEST|GITHUB_)/i.test(name),
  );
  const env = { ...Object.fromEntries(inherited), NO_COLOR: "1" };
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: "utf8",
    timeout: 280_000,
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, output: `${stdout ?? ""}${stderr ?? ""}${error?.message ?? ""}` };
}

/** What a command printed to stdout. Its failure is an error, with all that it printed. */
export function succeeds({ status, stdout, output }: Outcome): string {
  if (status !== 0) throw new Error(`The command exited with ${status}:\n${output}`);
  return stdout;
}

/** Packs what is in `dist` now, and gives the path of the tarball. */
export function pack(folder: string): string {
  const flags = ["--ignore-scripts", "--silent", "--pack-destination", folder];
  const printed = succeeds(run("npm", ["pack", ...flags], ROOT));
  return join(folder, printed.trim().split("\n").at(-1)!);
}

/** Makes `folder` a project, with the override that the manual gives for Danfo.js. */
export function createProject(folder: string): string {
  mkdirSync(folder, { recursive: true });
  const manifest = { private: true, overrides: { xlsx: "0.18.5" } };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  return folder;
}

export function install(project: string, ...args: string[]): void {
  succeeds(
    run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...args], project),
  );
}
