import { defineConfig } from "tsdown";

const guarded = ["arquero", "danfo", "polars", "arrow"].map((name) => [
  `${name}.node`,
  `adapters/auto/src/guarded/${name}.ts`,
]);

/** The workspaces become one package. They share chunks, so there is one copy of `standard`. */
export default defineConfig({
  entry: {
    index: "standard/src/index.ts",
    reference: "reference/src/index.ts",
    backend: "reference/src/backend-entry.ts",
    arquero: "adapters/arquero/src/index.ts",
    danfo: "adapters/danfo/src/index.ts",
    duckdb: "adapters/duckdb/src/index.ts",
    arrow: "adapters/arrow/src/index.ts",
    polars: "adapters/polars/src/index.ts",
    auto: "adapters/auto/src/index.ts",
    conformance: "conformance/src/index.ts",
    vitest: "conformance/src/vitest.ts",
    cli: "cli/src/main.ts",
    worker: "cli/src/worker.ts",
    ...(Object.fromEntries(guarded) as Record<string, string>),
  },
  format: "esm",
  platform: "neutral",
  target: "node20",
  fixedExtension: false,
  dts: true,
  report: false,
  logLevel: "warn",
  deps: { neverBundle: [/^node:/], alwaysBundle: [/^@isoframe\//], onlyBundle: [] },
});
