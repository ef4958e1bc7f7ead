import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import axe from "axe-core";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { bug, failing, report, run } from "../../reports/test/sample-reports.ts";
import { MARKUP, measuredReport, reportOfMarkup } from "../../reports/test/site-reports.ts";
import { EXAMPLES } from "../../reports/src/site/try-examples.ts";
import { serve, type Served } from "../src/commands/site/serve.ts";
import { chromiumPath, launchChromium } from "./chromium.ts";

const COMMAND = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const TESTS = "^(nulls/add/|arithmetic/abs/|logic/not/|rows/get-value/|strings/trim/)";
const PATIENCE = 120_000;

let directory: string;
let server: Served;
let browser: Browser;
/** The site lies below the server's root, as it does on GitHub Pages. */
let base: string;

/** Opens a page, and fails the test on a console error or a request that leaves the site. */
async function visit(path: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(PATIENCE);
  const [errors, requests]: [string[], string[]] = [[], []];
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  context.on("weberror", (error) => errors.push(String(error.error())));
  context.on("request", (request) => requests.push(request.url()));
  const url = new URL(path, base);
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
    const home = url.protocol === "file:" ? new URL(".", url).href : base;
    expect(requests.filter((each) => !each.startsWith(home))).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url.href);
  return { page, requests };
}

const rowsOf = (page: Page) => page.locator("#matrix th[scope=row]").allTextContents();
const cellOf = (page: Page, key: string) => page.locator(`[data-cell="${key}"]`);
const eventually = (check: () => unknown) => vi.waitFor(check, PATIENCE);

async function violationsOn(page: Page) {
  await page.evaluate(axe.source);
  const options = JSON.stringify({ resultTypes: ["violations"], preload: false });
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run(${options})`);
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${page.url()}: ${id}: ${nodes[0]!.html}`);
}

async function drop(page: Page, name: string, bytes: Buffer) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]] as const,
  );
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  await page.locator("#drop-status", { hasText: name }).waitFor();
}

describe.skipIf(chromiumPath === undefined)("the website in Chromium", () => {
  beforeAll(async () => {
    directory = mkdtempSync(join(tmpdir(), "isoframe-"));
    const isoframe = (...args: string[]) =>
      promisify(execFile)(process.execPath, [COMMAND, ...args], { cwd: directory });
    const flags = ["--grep", TESTS, "--runs", "1", "--jobs", "1", "--json"];
    await isoframe("test", "reference", "arquero", ...flags, "adapted.json");
    // Arquero alone differs in some of these, which is exit code 1.
    const bare = isoframe("test", "arquero", "--bare", ...flags, "bare.json");
    await expect(bare).rejects.toMatchObject({ code: 1 });
    // A filtered run checks no bugs.
    const alone = JSON.parse(readFileSync(join(directory, "bare.json"), "utf8"));
    alone.runs[0].bugs = [bug("three"), bug("none", { confirmed: false })];
    writeFileSync(join(directory, "bare.json"), JSON.stringify(alone));
    writeFileSync(join(directory, "measured.json"), JSON.stringify(measuredReport));
    await isoframe("site", "adapted.json", "bare.json", "measured.json", "--out", "www/a/path");
    server = await serve(join(directory, "www"));
    base = `${server.url}a/path/`;
    browser = await launchChromium();
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
    rmSync(directory, { recursive: true, force: true });
  });

  it("switches, searches and filters, and a shared URL brings it all back", async () => {
    const { page, requests } = await visit("");
    expect(await rowsOf(page)).toEqual(["abs", "not", "add", "get-value", "trim"]);
    expect(requests.filter((url) => /tests\/|drop|engine/.test(url))).toEqual([]);
    expect(await cellOf(page, "nulls-add.arquero").innerText()).toMatch(/✚\s+corrected/);
    await page.getByLabel("Level", { exact: true }).selectOption("strings");
    expect(await rowsOf(page)).toEqual(["trim"]);
    await page.getByLabel("Level", { exact: true }).selectOption("0");
    await page.getByLabel("Differences only").check();
    expect(await rowsOf(page)).toContain("add");
    await page.getByRole("link", { name: "Library alone" }).click();
    // One column cannot differ from another.
    expect(await rowsOf(page)).toEqual([]);
    await page.getByLabel("Differences only").uncheck();
    expect(await cellOf(page, "nulls-add.arquero").innerText()).toMatch(/≠\s+differs/);
    await page.getByLabel("Search").fill("ABS");
    await page.getByLabel("Dtype").selectOption("int64");
    expect(await rowsOf(page)).toEqual(["abs"]);
    await cellOf(page, "arithmetic-abs.arquero").click();

    const { page: other } = await visit(page.url());
    expect(new URL(other.url()).search).toBe(
      "?mode=bare&search=ABS&dtype=int64&level=0&cell=arithmetic-abs.arquero",
    );
    await other.locator("#cell .test[open]").waitFor();
    expect(await other.locator("#cell").innerText()).not.toContain("abs/nan-infinity");
    expect(await other.getByLabel("Search").inputValue()).toBe("ABS");
    expect(await other.locator("#matrix").innerText()).toBe(
      await page.locator("#matrix").innerText(),
    );
  });

  it("opens a cell from the keyboard, to its clause, its fault and its correction", async () => {
    const { page } = await visit("?mode=bare", {
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await page.getByText("Scores by level and extension").focus();
    for (const key of ["Tab", "ArrowDown", "ArrowDown", "ArrowLeft", "Enter"])
      await page.keyboard.press(key);
    const test = page.locator("#cell .test[open]");
    expect(await test.locator(".expected pre").innerText()).toContain("[null]");
    expect(await test.locator(".printed pre").innerText()).toContain("1");
    expect(await test.locator(".mending").innerText()).toMatch(/specified result\s+null-operand/);
    const clause = page.locator("#cell").getByRole("link", { name: "Null in, null out" });
    expect(await clause.getAttribute("href")).toBe(
      `${base}specification/nulls.html#null.propagate`,
    );
    await test.getByRole("button", { name: "Copy" }).first().press("Enter");
    await test.getByText("Copied").waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain('from "arquero"');
    expect(await violationsOn(page)).toEqual([]);

    await page.keyboard.press("Escape");
    await eventually(() => expect(page.url()).toBe(`${base}?mode=bare`));
    expect(await page.locator(":focus").getAttribute("data-cell")).toBe("nulls-add.arquero");
    await page.keyboard.press("Tab");
    expect(await page.locator("#matrix :focus").count()).toBe(0);
  });

  it("can be read, switched and opened with scripts off", async () => {
    const { page } = await visit("", { javaScriptEnabled: false });
    expect(await page.getByLabel("Search").isVisible()).toBe(false);
    expect(await cellOf(page, "nulls-add.arquero").innerText()).toContain("corrected");
    await page.getByRole("link", { name: "Library alone" }).click();
    await page.locator('[data-cell="nulls-add.arquero"].differs').click();
    expect(await page.locator(":target .test[open] .printed pre").innerText()).toContain("1");
  });

  it("shows a dropped report beside the others, and says what is wrong with a bad one", async () => {
    const { page } = await visit("");
    const mine = JSON.stringify(report(run({ "nulls/add/propagates": failing })));
    await drop(page, "cut.json", Buffer.from(mine.slice(0, 50)));
    expect(await page.locator("#drop-status").innerText()).toContain("cut.json is truncated");
    await drop(page, "mine.json", Buffer.from(`\uFEFF${mine}`, "utf16le"));
    expect(await page.locator("#matrix thead span").allTextContents()).toEqual([
      "reference",
      "arquero",
      "lib",
    ]);
    expect(await rowsOf(page)).toContain("walk");
    await page.locator("#matrix a.failing").click();
    expect(await page.locator("#cell .received pre").innerText()).toBe("a: [1]");
    expect(await page.locator("#cell").innerText()).toContain("Null is not zero");
  });

  it("works as a file, and keeps the markup of a chosen report as text", async () => {
    const { page } = await visit(pathToFileURL(join(directory, "www/a/path/index.html")).href);
    const buffer = Buffer.from(JSON.stringify(reportOfMarkup));
    await page.setInputFiles("#report-file", { name: "odd.json", mimeType: "text/plain", buffer });
    await page.locator("#matrix a.failing").first().click();
    expect(await page.locator("#cell .received pre").innerText()).toBe(MARKUP);
    expect(await page.locator("main img").count()).toBe(0);
    await page.keyboard.press("Escape");
    await cellOf(page, "nulls-add.arquero").click();
    expect(await page.locator(":target .test[open] .printed pre").innerText()).toContain("1");
  });

  it("runs each example of Try it on real engines, which it loads only when asked", async () => {
    const { page, requests } = await visit("try.html");
    const answer = (engine: string, mode: string) =>
      page.locator(`[data-engine=${engine}][data-mode=${mode}]`);
    expect(requests.filter((url) => /engine|duckdb/.test(url))).toEqual([]);
    for (const { title } of EXAMPLES.toReversed()) {
      await page.getByLabel("Example").selectOption(title);
      await page.getByRole("button", { name: "Run" }).click();
      await page.locator("#stop").waitFor({ state: "hidden" });
      expect(await answer("reference", "adapted").locator("td").count(), title).toBeGreaterThan(0);
      expect(await page.locator("[data-mode=adapted] .chip").allInnerTexts(), title).toEqual([
        "✓ agrees",
        "✓ agrees",
      ]);
      expect(await page.locator("[data-mode=bare] .differs").count(), title).toBeGreaterThan(0);
    }
    expect(await answer("arquero", "bare").locator("mark").allInnerTexts()).toEqual([
      "1",
      "0",
      "-1",
    ]);
    expect(await answer("duckdb", "bare").locator("mark").allInnerTexts()).toEqual(["-1"]);
    expect(await page.locator(".queries code").first().innerText()).toContain("SELECT");
    expect(await violationsOn(page)).toEqual([]);
  });

  it("does not run a program from a link unasked, and can stop one that never ends", async () => {
    const shared = new URLSearchParams({ table: "{ a: [1] }", program: "for (;;) {}" });
    const { page, requests } = await visit(`try.html#${shared}`);
    expect(await page.getByLabel("Program").inputValue()).toBe("for (;;) {}");
    expect(await page.locator("#notice").innerText()).toContain("have not run");
    for (const engine of ["Arquero", "DuckDB-Wasm"]) await page.getByLabel(engine).uncheck();
    expect([page.workers(), requests.filter((url) => url.includes("engine"))]).toEqual([[], []]);

    await page.getByRole("button", { name: "Run" }).click();
    await page.getByRole("button", { name: "Stop" }).click();
    await page.getByLabel("Program").fill(`df.select(${JSON.stringify(MARKUP)})`);
    await page.getByLabel("Program").press("Control+Enter");
    expect(await page.locator(".answer .cause").innerText()).toMatch(/^ColumnNotFoundError.*<img/);
    await page.getByLabel("Program").fill('const a = df.col("a"); return a.add(1).sum();');
    await page.getByLabel("Program").press("Control+Enter");
    expect(await page.locator(".answer td").innerText()).toBe("2");
    expect(requests.filter((url) => /arquero|duckdb/.test(url))).toEqual([]);
  });

  it("draws the charts, and gives a badge's whole address", async () => {
    const { page } = await visit("performance.html");
    const charts = page.locator(".chart svg[role=img]");
    const labels = await charts.evaluateAll((all) =>
      all.map((each) => each.ariaLabel!.split(".")[0]),
    );
    expect(labels).toEqual(["Speed", "Overhead", "Time by size"]);
    expect(await page.locator(".chart").nth(1).innerText()).toContain("lib (mean 1.50×)");
    await page.goto(`${base}libraries/arquero.html`);
    expect(await page.locator(".badge code").first().innerText()).toBe(
      `[![isoframe conformance](${base}badges/arquero.svg)](${base}libraries/arquero.html)`,
    );
  });

  it.each([
    ["light", 1440],
    ["dark", 375],
  ] as const)("has no serious fault of access, in %s at %i px", async (colorScheme, width) => {
    const { page } = await visit("libraries.html", {
      colorScheme,
      viewport: { width, height: 800 },
    });
    const pages = ["index", "tests/nulls-add", "libraries/arquero", "bugs", "interchange/index"];
    for (const name of [...pages, "specification/nulls", "performance", "footguns"]) {
      await page.goto(`${base}${name}.html`);
      expect(await violationsOn(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(width);
    }
  });
});
