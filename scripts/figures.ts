// Rewrites the README's table and docs/matrix.png from one run: npm run figures [-- REPORT]
// With no report, it runs the whole suite first.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { parseReport } from "@isoframe/reports";
import type { Browser } from "playwright-core";
import { launchChromium } from "../cli/test/chromium.ts";
import { withFigures } from "./readme-figures.ts";

const OWN_REPORT = "out/report.json";
const WIDTH = 1280;
const MARGIN = 14;
const ROWS_PICTURED = 10;

/** Exit code 1 means findings, which belong in the figures. */
function isoframe(...args: string[]): void {
  const { status } = spawnSync(process.execPath, ["dist/cli.js", ...args], { stdio: "inherit" });
  const hasFindings = status === 1 && args[0] === "test";
  if (status !== 0 && !hasFindings) throw new Error(`isoframe ${args[0]} could not finish.`);
}

async function pictureOf(browser: Browser, report: string): Promise<Buffer> {
  const site = mkdtempSync(join(tmpdir(), "isoframe-figures-"));
  try {
    isoframe("site", report, "--out", site);
    const page = await browser.newPage({
      viewport: { width: WIDTH, height: 1000 },
      deviceScaleFactor: 1.5,
      colorScheme: "light",
    });
    await page.goto(pathToFileURL(join(site, "bare.html")).href);
    // The picture starts below the site's heading, and ends with a row, not in the middle of one.
    const top = (await page.locator("#differences, #cards").first().boundingBox())!.y - MARGIN;
    const row = (await page.locator("#matrix tbody tr").nth(ROWS_PICTURED).boundingBox())!;
    const clip = { x: 0, y: top, width: WIDTH, height: row.y + row.height - top };
    return await page.screenshot({ clip, fullPage: true });
  } finally {
    rmSync(site, { recursive: true, force: true });
  }
}

async function writeFigures(browser: Browser, given: string | undefined): Promise<void> {
  // npm runs a script in the package's folder, and tells it where the user was.
  const file = given === undefined ? OWN_REPORT : resolve(process.env.INIT_CWD ?? "", given);
  if (given === undefined) {
    rmSync(file, { force: true });
    isoframe("test", "--json", file);
  }
  const report = parseReport(readFileSync(file), file);
  const readme = await withFigures(readFileSync("README.md", "utf8"), report);
  writeFileSync("docs/matrix.png", await pictureOf(browser, file));
  writeFileSync("README.md", readme);
  console.log(`Wrote README.md and docs/matrix.png from ${file}.`);
}

let browser: Browser | undefined;
try {
  const { positionals } = parseArgs({ allowPositionals: true });
  if (positionals.length > 1) throw new Error("Give one report, or none to run the suite.");
  // Started first, so that its absence is known before the long run.
  browser = await launchChromium();
  await writeFigures(browser, positionals[0]);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
} finally {
  await browser?.close();
}
