// Builds the whole website: the suite's results, then small benchmarks and the footgun catalogue.
// Its flags go to `isoframe test`. A failing test belongs on the site, so it is no failure here.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";

const COULD_NOT_RUN = 2;
const REPORTS = "out/site-reports";

/** Sizes that take minutes, not hours. docs/performance.md has the commands for full size. */
const MEASUREMENTS = {
  ops: "bench --suite ops --rows 100000 --danfo-rows 1000",
  tpch: "bench reference arquero duckdb polars --suite tpch --rows 30000",
  nested: "bench reference duckdb --suite nested --rows 20000",
  scaling:
    "bench reference arquero duckdb polars --suite scaling --rows 100000 --grep ^rows/(filter|sort|group-by|join)/(?!.*nulls)",
  footguns: "footguns --catalogue --catalogue-rows 10000 --catalogue-samples 3",
};

function isoframe(...args) {
  console.error(`\nisoframe ${args.join(" ")}`);
  const { status } = spawnSync(process.execPath, ["dist/cli.js", ...args], { stdio: "inherit" });
  const hasFindings = status === 1 && args[0] !== "site";
  if (status !== 0 && !hasFindings) process.exit(COULD_NOT_RUN);
}

rmSync(REPORTS, { recursive: true, force: true });
const reports = [`${REPORTS}/tests.json`];
isoframe("test", ...process.argv.slice(2), "--json", reports[0]);
// The matrix can be read while the rest is measured.
isoframe("site", ...reports, "--out", "site");

for (const [name, command] of Object.entries(MEASUREMENTS)) {
  reports.push(`${REPORTS}/${name}.json`);
  isoframe(...command.split(" "), "--reporter", "json", "--out", reports.at(-1));
}
isoframe("site", ...reports, "--out", "site");
