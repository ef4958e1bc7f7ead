import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** The bundle, which `npm test` builds first. It is what users run, and starts far sooner than tsx. */
const COMMAND = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** A pattern for exactly these test ids. */
export const only = (ids: readonly string[]) => `^(${ids.join("|")})$`;

/** A user's folder with no package.json, and the command as run in it. */
export function project(files: Record<string, string> = {}) {
  const directory = mkdtempSync(join(tmpdir(), "isoframe-"));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  const path = (file: string) => join(directory, file);
  const write = (file: string, text: string | Buffer) => {
    mkdirSync(dirname(path(file)), { recursive: true });
    writeFileSync(path(file), text);
  };
  for (const [file, text] of Object.entries(files)) write(file, text);

  const start = (args: readonly string[], env = {}) => {
    const child = spawn(process.execPath, [COMMAND, ...args], {
      cwd: directory,
      env: { ...process.env, NO_COLOR: "1", GITHUB_STEP_SUMMARY: "", ...env },
    });
    onTestFinished(() => void child.kill());
    let [stdout, stderr] = ["", ""];
    child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
    const done = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) =>
      child.on("close", (code) => resolve({ code, stdout, stderr })),
    );
    return { child, done };
  };
  return {
    directory,
    path,
    write,
    read: (file: string) => readFileSync(path(file), "utf8"),
    start,
    isoframe: (args: readonly string[], env = {}) => start(args, env).done,
  };
}
