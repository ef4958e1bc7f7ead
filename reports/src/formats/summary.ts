/** The summary of a report as tables and sentences, which the text and Markdown formats lay out. */
import { summarizeCases } from "../case-counts.ts";
import { type Finding, isJudged } from "../findings.ts";
import { plural } from "../plural.ts";
import { compareText, type Report, type Run } from "../report.ts";
import { type Fraction, fractionOf, percentOf, type Score, scoreRun } from "../score.ts";

export interface Cell {
  readonly text: string;
  readonly tone?: "good" | "bad" | "quiet";
}

export interface Table {
  /** Two lines for each column, the first of which holds the rows' names. */
  readonly header: readonly (readonly [string, string])[];
  /** Groups of rows. */
  readonly sections: readonly (readonly (readonly Cell[])[])[];
}

interface Scored {
  readonly run: Run;
  readonly score: Score;
}

const NOTHING: Cell = { text: "-", tone: "quiet" };

function fractionCell(fraction: Fraction | undefined, run: Run): Cell {
  if (fraction === undefined || fraction.total === 0) return NOTHING;
  const text = `${fraction.passed}/${fraction.total}`;
  if (fraction.passed === fraction.total) return { text, tone: "good" };
  return run.informational ? { text } : { text, tone: "bad" };
}

function levelCell({ run, score }: Scored): Cell {
  if (score.level !== null) return { text: String(score.level), tone: "good" };
  if (run.protocolOnly) return NOTHING;
  return { text: score.complete ? "none" : "partial", tone: "quiet" };
}

function shareCell({ run, score: { share } }: Scored): Cell {
  if (run.mode === "bare" || run.protocolOnly) return NOTHING;
  if (share === null) return { text: "unknown", tone: "quiet" };
  return { text: percentOf({ passed: share.total - share.never, total: share.total }) };
}

/** Areas, levels, extensions and totals, by backend. */
export function matrixOf(report: Report): Table {
  const columns = report.runs.map((run) => ({ run, score: scoreRun(report, run) }));
  const row = (name: string, cellOf: (column: Scored) => Cell): Cell[] => [
    { text: name },
    ...columns.map(cellOf),
  ];
  const rowsOf = (group: "areas" | "extensions", prefix: string): Cell[][] =>
    [...new Set(columns.flatMap(({ score }) => [...score[group].keys()]))]
      .sort(compareText)
      .map((name) =>
        row(prefix + name, ({ run, score }) => fractionCell(score[group].get(name), run)),
      );
  const levels = [0, 1, 2]
    .filter((level) => columns.some(({ score }) => score.levels[level]!.total > 0))
    .map((level) =>
      row(`level ${level}`, ({ run, score }) => fractionCell(score.levels[level], run)),
    );
  const totals = [
    row("passed", ({ run, score }) => fractionCell(score, run)),
    row("score", ({ score }) => ({ text: percentOf(score) })),
    row("level awarded", levelCell),
    row("run in the library", shareCell),
  ];
  const hasAdapted = (name: string): boolean =>
    report.runs.some(({ backend, mode }) => backend === name && mode === "adapted");
  const headingOf = ({ backend, libraryVersion, mode }: Run): [string, string] => {
    if (mode === "adapted") return [backend, libraryVersion];
    return [backend, hasAdapted(backend) ? "bare" : `${libraryVersion} bare`];
  };
  return {
    header: [["", ""], ...report.runs.map(headingOf)],
    sections: [
      rowsOf("areas", ""),
      [...levels, ...rowsOf("extensions", "extension ")],
      totals,
    ].filter((section) => section.length > 0),
  };
}

/** The round trips, with a row for each source. Null if none ran. */
export function pairMatrixOf({ pairs = [] }: Report): Table | null {
  const names = [...new Set(pairs.flatMap(({ from, to }) => [from, to]))];
  const cellOf = (from: string, to: string): Cell => {
    const status = pairs.find((pair) => pair.from === from && pair.to === to)?.status;
    if (status === undefined) return NOTHING;
    return { text: status, tone: status === "pass" ? "good" : "bad" };
  };
  if (names.length === 0) return null;
  return {
    header: [["round trip", ""], ...names.map((name) => [`to ${name}`, ""] as const)],
    sections: [
      names.map((from) => [{ text: `from ${from}` }, ...names.map((to) => cellOf(from, to))]),
    ],
  };
}

function notesOnRun(report: Report, run: Run): string[] {
  const { backend, shards, corrections = [] } = run;
  const notes: string[] = [];
  const { share } = scoreRun(report, run);
  if (run.mode === "adapted" && share !== null && share.always < share.total) {
    const sometimes =
      share.sometimes === 0 ? "" : `, ${share.sometimes} more for some inputs only,`;
    notes.push(
      `Of ${plural(share.total, "operation")} by dtype, ${backend} runs ${share.always} in the ` +
        `library${sometimes} and emulates ${share.never}.`,
    );
  }
  const cases = run.informational ? undefined : summarizeCases(backend, run.results);
  if (cases !== undefined) notes.push(cases);
  if (run.noBareRun !== undefined && report.runs.some(({ mode }) => mode === "bare"))
    notes.push(`There is no bare score for ${backend}: ${run.noBareRun}.`);
  if (run.protocolOnly) notes.push(`Only the interchange producer tests apply to ${backend}.`);
  const needed = corrections.filter(({ neededBy }) => neededBy !== undefined).length;
  if (needed > 0)
    notes.push(`Corrections of ${backend} shown to be needed: ${needed} of ${corrections.length}.`);
  if (shards !== undefined)
    notes.push(
      `This is shard ${shards.indices.join(", ")} of ${shards.count}: a level needs them all, merged.`,
    );
  return notes;
}

/** What the matrix cannot say. */
export function notesOf(report: Report): string[] {
  const notes = report.runs.flatMap((run) => notesOnRun(report, run));
  const shown = report.runs.find(({ informational }) => informational);
  if (shown !== undefined) {
    notes.push(
      "A bare column is the library with no corrections and no emulation. To see its failures: " +
        `npx isoframe test ${shown.target ?? shown.backend} --bare`,
    );
  }
  return [...new Set(notes)];
}

const FINDING_NOUNS: Readonly<Record<Finding["kind"], readonly [string, string]>> = {
  failure: ["failed", "failed"],
  "unexpected-pass": ["unexpected pass", "unexpected passes"],
  "unused-pattern": ["unused pattern", "unused patterns"],
  "obsolete-correction": ["obsolete correction", "obsolete corrections"],
  "load-failure": ["target not loaded", "targets not loaded"],
};

/** The last line: the counts over the runs that the gate looks at. */
export function conclusionOf(report: Report, findings: readonly Finding[]): string {
  const gated = report.runs.filter(({ informational }) => !informational);
  const verdicts = [...gated.flatMap(({ results }) => results), ...(report.pairs ?? [])];
  const unjudged = gated.flatMap((run) =>
    run.results.filter((each) => !isJudged(report, run, each)),
  );
  const skipped = unjudged.filter(({ status }) => status === "skip").length;
  const known = verdicts.filter(({ known, status }) => known && status !== "pass").length;
  const counts: (readonly [number, string, string])[] = [
    ...Object.entries(FINDING_NOUNS).map(
      ([kind, nouns]) => [findings.filter((each) => each.kind === kind).length, ...nouns] as const,
    ),
    [known, "known failure", "known failures"],
    [unjudged.length - skipped, "unsupported", "unsupported"],
    [skipped, "skipped", "skipped"],
  ];
  const parts = counts
    .filter(([count, noun]) => count > 0 || noun === "failed")
    .map(([count, noun, many]) => plural(count, noun, many));
  const cases = report.cases === undefined ? "" : `, ${plural(report.cases, "run")}`;
  return `${fractionOf(verdicts).passed} passed, ${parts.join(", ")} (seed ${report.seed}${cases})`;
}
