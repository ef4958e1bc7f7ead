/** `npm run mutation`, from the root. docs/suite-strength.md describes the method. */
const report = `out/mutation/${process.env.MUTATION_AUDIT ? "audit" : "report"}`;

export default {
  mutate: [
    "reference/src/**/*.ts",
    "!reference/src/{index,backend-entry,deferred-engine,extensions,strict,data/from-native,choices}.ts",
  ],
  ignorePatterns: [
    "/*",
    "!/package.json",
    "!/standard",
    "!/reference",
    "!/reports",
    "!/conformance",
  ],
  plugins: ["./conformance/test/mutation/plugin.js"],
  testRunner: "conformance",
  testRunnerNodeArgs: ["--max-semi-space-size=64", "--max-old-space-size=12000"],
  coverageAnalysis: "perTest",
  // Each worker first records the whole suite, which costs more than it saves on a small machine.
  concurrency: 1,
  // The runner ends an endless loop by counting, so that a busy machine cannot add to the score.
  timeoutMS: 600_000,
  dryRunTimeoutMinutes: 20,
  symlinkNodeModules: false,
  disableTypeChecks: false,
  incrementalFile: "out/mutation/incremental.json",
  reporters: ["progress-append-only", "clear-text", "html", "json"],
  clearTextReporter: { reportTests: false, reportMutants: false },
  htmlReporter: { fileName: `${report}.html` },
  jsonReporter: { fileName: `${report}.json` },
  warnings: { slow: false },
};
