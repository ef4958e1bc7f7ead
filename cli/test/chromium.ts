import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
const MISSING = "Chromium is not on PATH, and ISOFRAME_CHROMIUM does not name it.";

/** Chromium's own background traffic is off, so that any request is the page's. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string | undefined {
  const { ISOFRAME_CHROMIUM, PATH = "" } = process.env;
  const candidates = ISOFRAME_CHROMIUM
    ? [ISOFRAME_CHROMIUM]
    : NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  return candidates.find((file) => existsSync(file) && statSync(file).isFile());
}

/** Undefined if there is none. Write `describe.skipIf(chromiumPath === undefined)`. */
export const chromiumPath = findChromium();

// Failing on import fails each file of browser tests, whatever it would have skipped.
if (chromiumPath === undefined) {
  if (process.env.ISOFRAME_REQUIRE_BROWSER === "1")
    throw new Error(`${MISSING} ISOFRAME_REQUIRE_BROWSER=1 forbids skipping the browser tests.`);
  process.stderr.write(`The browser tests are skipped: ${MISSING}\n`);
}

export function launchChromium(): Promise<Browser> {
  if (chromiumPath === undefined) throw new Error(MISSING);
  return chromium.launch({ executablePath: chromiumPath, args: FLAGS });
}
