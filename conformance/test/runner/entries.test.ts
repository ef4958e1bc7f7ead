import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { expect, it } from "vitest";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

it("registers the suite in a project's vitest run, under the same gate as the command", () => {
  const vitest = path("../../../node_modules/vitest/vitest.mjs");
  const { stdout } = spawnSync(
    process.execPath,
    [vitest, "run", "--root", path("fixtures"), "--reporter", "json"],
    { encoding: "utf8" },
  );
  const outcomes = JSON.parse(stdout).testResults[0].assertionResults.map(
    ({ status, failureMessages }) =>
      `${status} ${/^Error: ([A-Z ]+) /.exec(failureMessages[0] ?? "")?.[1] ?? ""}`.trim(),
  );
  expect(outcomes).toEqual([
    ...["passed", "failed UNEXPECTED PASS", "failed UNUSED PATTERN"],
    ...["failed FAIL", "skipped", "passed"],
  ]);
});

it("bundles isoframe/conformance for a browser with no built-in of Node", async () => {
  const { builtinModules } = await import("node:module");
  const imported = new Set<string>();
  await build({
    configFile: false,
    logLevel: "silent",
    plugins: [{ name: "imports", enforce: "pre", resolveId: (id) => void imported.add(id) }],
    build: {
      write: false,
      minify: false,
      lib: { entry: path("../../src/index.ts"), formats: ["es"] },
    },
  });
  expect(imported).toContain("fast-check");
  expect(
    [...imported].filter((id) => id.startsWith("node:") || builtinModules.includes(id)),
  ).toEqual([]);
});
