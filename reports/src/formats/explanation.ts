import { describeCases } from "../case-counts.ts";
import { describeVerdict, WORDS_FOR_OWN_CALLS } from "../findings.ts";
import { plural } from "../plural.ts";
import { compareText, type Report, type Result, type Run, runTitle } from "../report.ts";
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

function statusOf({ results, ownCalls }: Run): string {
  const wordFor = ({ status }: Result): string =>
    (ownCalls && WORDS_FOR_OWN_CALLS[status]) || status;
  if (results.length === 1) return wordFor(results[0]!);
  if (!ownCalls) {
    const { passed, total } = fractionOf(results);
    return `${passed} of ${total} tests pass`;
  }
  const words = results.map(wordFor);
  return [...new Set(words)]
    .map((word) => `${word} in ${plural(words.filter((each) => each === word).length, "test")}`)
    .join(", ");
}

function explainRun(run: Run): string {
  const { results } = run;
  const status = statusOf(run);
  const wrong =
    results.find((result) => result.status === "fail") ??
    results.find((result) => result.status !== "pass" && result.status !== "skip") ??
    (results.every((result) => result.status === "skip") ? results[0] : undefined);
  const calls = distinct(results, ({ calls }) => calls).sort(compareText);
  const cause = wrong?.failure?.cause;
  const ways = run.mode === "bare" ? [] : distinct(results, ({ way }) => way);
  const used = distinct(results, ({ corrections }) => corrections);
  const cases = describeCases(results);
  const details = [
    ...distinct(results, ({ choice }) => choice).map((choice) => `It chooses: ${choice}`),
    ...(run.corrections ?? [])
      .filter(({ id }) => used.includes(id))
      .map(({ id, without }) => `Correction ${id}. Without it: ${without}`),
    ...(calls.length === 0 ? [] : [`Its calls: ${calls.join(", ")}`]),
    ...(cause?.kind === "loading" ? [`The cause: ${cause.summary}.`] : []),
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
