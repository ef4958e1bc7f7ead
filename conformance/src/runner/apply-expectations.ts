import { isJudged } from "@isoframe/reports/findings";
import { type Pair, PAIR_TEST, type Report, type Run } from "@isoframe/reports/report";
import { appliesTo, type Expectations, knownFailuresOf } from "./expectations.ts";

/** The runs that an expectations file speaks about. One that did not load tells nothing of a test. */
export function gatedRuns(report: Report): Run[] {
  return report.runs.filter((run) => !run.informational && run.loadFailure === undefined);
}

export function failingPairsOf({ pairs = [] }: Report, backend: string): Pair[] {
  return pairs.filter(({ from, to, status }) => status !== "pass" && [from, to].includes(backend));
}

/**
 * A failing pair is known if either end lists the pair test. The entry is out of date only when
 * every pair of that backend passes, which its pair with itself then stands for.
 */
function markPair(report: Report, expectations: Expectations, pair: Pair): Pair {
  const lists = (backend: string): boolean =>
    knownFailuresOf(expectations, { backend, mode: "adapted" })(PAIR_TEST.id);
  const known =
    pair.status === "pass"
      ? pair.from === pair.to && lists(pair.from) && failingPairsOf(report, pair.from).length === 0
      : lists(pair.from) || lists(pair.to);
  return known ? { ...pair, known } : pair;
}

/** Marks the known failures in a report, and adds the patterns that match none of `allIds`. */
export function applyExpectations(
  report: Report,
  expectations: Expectations,
  allIds: readonly string[],
): Report {
  const gated = gatedRuns(report);
  const markRun = (run: Run): Run => {
    const isKnown = knownFailuresOf(expectations, run);
    const results = run.results.map((result) =>
      isJudged(report, run, result) && isKnown(result.id) ? { ...result, known: true } : result,
    );
    return { ...run, results };
  };
  const unusedPatterns = expectations.sections
    .filter((section) => gated.some((run) => appliesTo(section, run)))
    .flatMap(({ lines }) => lines.filter((line) => line.kind === "entry"))
    .filter(({ matches }) => !allIds.some(matches))
    .map(({ pattern, number }) => ({ pattern, file: expectations.file, line: number }));
  return {
    ...report,
    runs: report.runs.map((run) => (gated.includes(run) ? markRun(run) : run)),
    pairs: (report.pairs ?? []).map((pair) => markPair(report, expectations, pair)),
    ...(unusedPatterns.length > 0 && { unusedPatterns }),
  };
}
