import { defineConfig, type Rolldown } from "tsdown";

const guarded = ["arquero", "danfo", "polars", "arrow"].map((name) => [
  `${name}.node`,
  `adapters/auto/src/guarded/${name}.ts`,
]);

/** What `isoframe site` bundles for the browser. These export nothing. */
const site = [
  ...["copy", "matrix", "drop", "charts", "try"].map((name) => [
    `site/${name}`,
    `reports/src/site/client/${name}.ts`,
  ]),
  ...["reference", "arquero", "duckdb"].map((name) => [
    `site/engine-${name}`,
    `cli/src/commands/site/engines/${name}.ts`,
  ]),
];

const DIRECTIVE = /\/\*\* @ts-expect-error .*?\*\//g;

/**
 * A declaration file has a class's type parameters on one line, where a directive among them no
 * longer covers them. It moves above the class, in the form that every version of the compiler
 * accepts whether or not it finds the error.
 */
const hoistDirectives: Rolldown.Plugin = {
  name: "hoist-directives",
  generateBundle(_, bundle) {
    for (const chunk of Object.values(bundle)) {
      if (chunk.type !== "chunk" || !chunk.fileName.endsWith(".d.ts")) continue;
      chunk.code = chunk.code.replace(/^declare class .*/gm, (line) =>
        line.search(DIRECTIVE) < 0 ? line : `// @ts-ignore\n${line.replace(DIRECTIVE, "")}`,
      );
    }
  },
};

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
    footguns: "perf/src/footguns/index.ts",
    eslint: "perf/src/eslint/index.ts",
    cli: "cli/src/bin.ts",
    "resolve-hook": "cli/src/targets/resolve-hook.ts",
    "footguns-preload": "cli/src/commands/footguns-preload.ts",
    worker: "cli/src/worker.ts",
    "bench-worker": "cli/src/commands/bench-worker.ts",
    ...(Object.fromEntries([...guarded, ...site]) as Record<string, string>),
  },
  format: "esm",
  platform: "neutral",
  target: "node20",
  fixedExtension: false,
  dts: { eager: true },
  plugins: [hoistDirectives],
  checks: { pluginTimings: false },
  report: false,
  logLevel: "warn",
  deps: { neverBundle: [/^node:/], alwaysBundle: [/^@isoframe\//], onlyBundle: [] },
});
