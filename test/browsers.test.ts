import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { suite } from "@isoframe/conformance/suite";
import { build, preview } from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { chromiumPath, launchChromium } from "../cli/test/chromium.ts";

/** Every test runs, with all of its edge cases. The random ones are left mostly to the run on Node. */
const RUNS = 1;

describe.skipIf(chromiumPath === undefined)("bundled with Vite, in Chromium", () => {
  const outDir = mkdtempSync(join(tmpdir(), "isoframe-browser-"));
  // With no configuration, "isoframe" is the built package, as it is for a user.
  const config = {
    root: fileURLToPath(new URL("browser-page", import.meta.url)),
    configFile: false,
    logLevel: "error",
    build: { outDir, reportCompressedSize: false },
  };
  let [browser, server] = [];

  beforeAll(async () => {
    await build(config);
    server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
    browser = await launchChromium();
  });

  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(outDir, { recursive: true, force: true });
  });

  it.each([
    ["reference", "default-src 'self' data:"],
    ["arquero", undefined],
    ["danfo", undefined],
    ["arrow", undefined],
    ["duckdb", undefined],
  ])(
    "%s passes the suite",
    async (backend, policy) => {
      const [origin] = server.resolvedUrls.local;
      const context = await browser.newContext();
      const strayRequests = [];
      await context.route(
        (url) => !url.href.startsWith(origin),
        (route) => {
          strayRequests.push(route.request().url());
          return route.abort();
        },
      );
      if (policy !== undefined) {
        await context.route(`${origin}?*`, async (route) => {
          const response = await route.fetch();
          await route.fulfill({
            response,
            headers: { ...response.headers(), "content-security-policy": policy },
          });
        });
      }
      const page = await context.newPage();
      await page.goto(`${origin}?backend=${backend}&runs=${RUNS}`);
      expect(await page.evaluate(() => globalThis.verdict)).toEqual({
        total: suite.length,
        failures: [],
        mayGenerateCode: policy === undefined,
      });
      expect(strayRequests).toEqual([]);
      await context.close();
    },
    600_000,
  );
});
