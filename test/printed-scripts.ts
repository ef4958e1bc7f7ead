/** Runs the scripts of a report as their readers would: in a project that has only the library. */
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

const END = "\n--- end of a script ---\n";

/** One process imports them in turn, since starting a library takes longer than any script. */
const driver = (count) => `
  const missing = await import("isoframe").then(() => false, () => true);
  if (!missing) throw new Error("isoframe is within reach");
  const zone = process.env.TZ;
  for (let at = 0; at < ${count}; at++) {
    await import("./script-" + at + ".mjs");
    process.env.TZ = zone;
    process.stdout.write(${JSON.stringify(END.slice(1))});
  }
`;

/** What each script prints, in another time zone than the runner's workers have. */
export function outputsOf(library, scripts) {
  const project = mkdtempSync(join(tmpdir(), "isoframe-scripts-"));
  try {
    const installed = join(project, "node_modules", library);
    mkdirSync(dirname(installed), { recursive: true });
    symlinkSync(resolve("node_modules", library), installed, "junction");
    scripts.forEach((script, at) => writeFileSync(join(project, `script-${at}.mjs`), script));
    writeFileSync(join(project, "main.mjs"), driver(scripts.length));
    const printed = execFileSync(process.execPath, ["main.mjs"], {
      cwd: project,
      env: { PATH: process.env.PATH, TZ: "America/St_Johns" },
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe"],
      maxBuffer: 2 ** 28,
      timeout: 600_000,
    });
    return printed.split(END).slice(0, -1);
  } finally {
    rmSync(project, { recursive: true });
  }
}

/**
 * The same for scripts whose common opening starts a database, which takes seconds. The first runs
 * as it stands, and the others after one opening, each in a block of its own.
 */
export function outputsAfterOneOpening(library, opening, [first, ...others]) {
  const NEXT = "--- next passage ---";
  const blocks = others.map((script) => {
    if (!script.startsWith(opening)) throw new Error(`Another opening: ${script}`);
    return `{${script.slice(opening.length)}}`;
  });
  const joined = `${opening}\n${blocks.join(`\nconsole.log("${NEXT}");\n`)}`;
  const [own, shared] = outputsOf(library, [first, joined]);
  return [own, ...shared.split(`\n${NEXT}\n`)];
}
