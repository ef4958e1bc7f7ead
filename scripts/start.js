// Runs the suite, and then builds the website from that run. The exit code is the suite's.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { parseArgs } from "node:util";

const flags = process.argv.slice(2);
const { json, reporter } = parseArgs({
  args: flags,
  options: { json: { type: "string" }, reporter: { type: "string" } },
  strict: false,
}).values;
const report = typeof json === "string" ? json : "out/report.json";

function isoframe(args, stdout) {
  const stdio = ["inherit", stdout, "inherit"];
  return spawnSync(process.execPath, ["dist/cli.js", ...args], { stdio }).status ?? 2;
}

const writtenAt = () => (existsSync(report) ? statSync(report).mtimeMs : undefined);

const before = writtenAt();
process.exitCode = isoframe(["test", "--json", report, ...flags], "inherit");
// An earlier run's report must not pass for this one's, and a program that reads stdout wants only
// the format that it asked for.
if (writtenAt() !== before)
  isoframe(["site", report, "--out", "site"], reporter === undefined ? "inherit" : process.stderr);
