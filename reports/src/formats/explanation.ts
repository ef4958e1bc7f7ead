import { describeCases } from "../case-counts.ts";
import { describeVerdict } from "../findings.ts";
import { type Report, type Result, type Run, runTitle } from "../report.ts";
import { fractionOf } from "../score.ts";
import { logSafe, oneLine } from "./escape.ts";
import { pairMatrixOf } from "./summary.ts";
import { formatTable, indent } from "./text.ts";

function distinct(
  results: readonly Result[],
  pick: (result: Result) => readonly string[] | string | undefined,
): string[] {
  return [...new Set(results.flatMap((result) => pick(result) ?? []))];
}

function explainRun(run: Run): string {
  const { results } = run;
  const { passed, total } = fractionOf(results);
  const status = total === 1 ? results[0]!.status : `${passed} of ${total} tests pass`;
  const wrong =
    results.find((result) => result.status === "fail") ??
    results.find((result) => result.status !== "pass");
  const ways = run.mode === "bare" ? [] : distinct(results, ({ way }) => way);
  const used = distinct(results, ({ corrections }) => corrections);
  const cases = describeCases(results);
  const details = [
    ...distinct(results, ({ choice }) => choice).map((choice) => `It chooses: ${choice}`),
    ...(run.corrections ?? [])
      .filter(({ id }) => used.includes(id))
      .map(({ id, without }) => `Correction ${id}. Without it: ${without}`),
    ...(wrong === undefined ? [] : [run.loadFailure ?? describeVerdict(wrong)]),
    ...(cases === undefined ? [] : [`It ran ${cases}.`]),
  ];
  const heading = oneLine(`${runTitle(run)}: ${[status, ...ways].join(", ")}`);
  return [heading, ...details.map(indent)].join("\n");
}

/** What each backend did in a report of a few related tests. */
export function formatExplanation(report: Report): string {
  const runs = report.runs.filter(({ results }) => results.length > 0).map(explainRun);
  const pairs = pairMatrixOf(report);
  const lines = [...runs, ...(pairs === null ? [] : [formatTable(pairs)])];
  return logSafe(`What each library does\n${indent(lines.join("\n"))}\n`);
}
