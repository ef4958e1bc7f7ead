// Saves docs/matrix.png from a built site: npx tsx scripts/matrix-picture.ts [SITE]
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../cli/test/chromium.ts";

const [site = "site"] = process.argv.slice(2);
const browser = await launchChromium();
try {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 1000 },
    deviceScaleFactor: 1.5,
    colorScheme: "light",
  });
  await page.goto(`${pathToFileURL(resolve(site, "index.html")).href}?mode=bare`);
  // The picture ends with the matrix's first area, not in the middle of a row.
  const area = (await page.locator("#matrix tbody").first().boundingBox())!;
  const clip = { x: 0, y: 0, width: 1280, height: area.y + area.height + 14 };
  await page.screenshot({ path: "docs/matrix.png", clip, fullPage: true });
} finally {
  await browser.close();
}
