// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a
// fresh clone. It uses only Node itself, since it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const STAMP = "node_modules/.isoframe-lockfile";
const INSTALL_LIMIT_MS = 10 * 60 * 1000;

function run(command, options) {
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1" };
  // What these print is progress, so it goes to stderr and leaves stdout to the results.
  const { status, error } = spawnSync(command, {
    shell: true,
    stdio: ["ignore", 2, 2],
    env,
    ...options,
  });
  if (status === 0) return;
  console.error(`Set-up failed: "${command}" ${error ? error.message : `exited with ${status}`}.`);
  process.exit(2);
}

const lockfile = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== lockfile) {
  run("npm ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund", {
    timeout: INSTALL_LIMIT_MS,
  });
  writeFileSync(STAMP, lockfile);
}
run("npm run --silent build");
