import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    // The examples import the package by name. The tests of the package itself use its tarball.
    alias: [
      { find: /^isoframe$/, replacement: source("standard/src/index.ts") },
      { find: /^isoframe\/(reference|conformance)$/, replacement: source("$1/src/index.ts") },
      { find: /^isoframe\/(footguns|eslint)$/, replacement: source("perf/src/$1/index.ts") },
      { find: "isoframe/backend", replacement: source("reference/src/backend-entry.ts") },
      { find: "isoframe/vitest", replacement: source("conformance/src/vitest.ts") },
      {
        find: /^isoframe\/(arquero|danfo|duckdb|arrow|polars|auto)$/,
        replacement: source("adapters/$1/src/index.ts"),
      },
    ],
  },
  test: {
    include: ["**/test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "out/**", ".stryker-tmp/**"],
    setupFiles: [source("test/setup.ts")],
    // By default one core is left idle, which on a small machine is half of them.
    maxWorkers: "100%",
    // These only stop a hang: no test is about how long something takes.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
