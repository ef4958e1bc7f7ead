/** The README's table of figures, made from a report. */
import { DEFAULT_CASES, DEFAULT_SEED, type Report, type Run } from "@isoframe/reports/report";
import { differing, ownWorkOf, percentOf, scoreRun } from "@isoframe/reports/score";
import { format } from "prettier";

const START = "<!-- figures: npm run figures writes this -->";
const END = "<!-- end of figures -->";

const TITLES: Readonly<Record<string, string>> = {
  arquero: "Arquero",
  danfo: "Danfo.js",
  duckdb: "DuckDB-Wasm",
  polars: "Polars",
  arrow: "Apache Arrow",
};

const count = (value: number): string => value.toLocaleString("en-US");

function runOf(report: Report, backend: string, mode: Run["mode"]): Run {
  const run = report.runs.find((each) => each.backend === backend && each.mode === mode);
  const refuse = (fault: string): never => {
    throw new Error(
      `The ${mode} run of ${backend} ${fault}. The figures need a report of "isoframe test" with no target or filter.`,
    );
  };
  if (run === undefined) return refuse("is missing");
  if (run.loadFailure !== undefined) refuse("did not load");
  if (mode === "bare" && !run.ownCalls) refuse("is not of the library's own calls");
  const { complete, partial } = scoreRun(report, run);
  if (partial || !complete) refuse("is partial");
  return run;
}

function rowOf(report: Report, backend: string, title: string): string[] {
  const adapted = runOf(report, backend, "adapted");
  const score = scoreRun(report, adapted);
  const alone = adapted.noBareRun ? null : scoreRun(report, runOf(report, backend, "bare"));
  return [
    `${title} ${adapted.libraryVersion}`,
    ...(alone ? [alone.passed, differing(alone), alone.absent!].map(count) : ["", "", ""]),
    `${count(score.passed)} of ${count(score.total)}`,
    score.share === null ? "unknown" : percentOf(ownWorkOf(score.share)),
  ];
}

function tableOf(report: Report): string {
  const rows = [
    [
      "Library",
      "Alone: agrees",
      "differs",
      "absent",
      "With its adapter: passes",
      "Always in the library",
    ],
    ["---", "--:", "--:", "--:", "--:", "--:"],
    ...Object.entries(TITLES).map(([backend, title]) => rowOf(report, backend, title)),
  ];
  return rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** The README with the table of this report between its markers. */
export async function withFigures(readme: string, report: Report): Promise<string> {
  if (report.seed !== DEFAULT_SEED || report.cases !== DEFAULT_CASES)
    throw new Error("The figures need a report with the default --seed and --runs.");
  const [start, end] = [readme.indexOf(START), readme.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`The README needs the lines ${START} and ${END}.`);
  const table = await format(tableOf(report), { parser: "markdown" });
  return `${readme.slice(0, start)}${START}\n\n${table}\n${readme.slice(end)}`;
}
