/** The summary of a report as tables and sentences, which the text and Markdown formats lay out. */
import { summarizeCases } from "../case-counts.ts";
import { type Finding, isJudged } from "../findings.ts";
import { plural } from "../plural.ts";
import { compareText, type Report, type Run, type Verdict } from "../report.ts";
import {
  differing,
  type Fraction,
  fractionIn,
  fractionOf,
  hasTests,
  limitsOf,
  ownWorkOf,
  percentOf,
  type Score,
  scoreRun,
} from "../score.ts";

export interface Cell {
  readonly text: string;
  readonly tone?: "good" | "bad" | "quiet";
}

export interface SummaryTable {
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
  if (!hasTests(fraction)) return NOTHING;
  if (run.ownCalls) return { text: `${fraction.passed}/${differing(fraction)}/${fraction.absent}` };
  const text = `${fraction.passed}/${fraction.total}`;
  if (fraction.passed === fraction.total) return { text, tone: "good" };
  return run.informational ? { text } : { text, tone: "bad" };
}

function levelCell({ run, score }: Scored): Cell {
  if (score.level !== null) return { text: String(score.level), tone: "good" };
  if (run.protocolOnly || run.ownCalls) return NOTHING;
  return { text: score.complete ? "none" : "partial", tone: "quiet" };
}

function shareCell({ run, score: { share } }: Scored): Cell {
  if (run.mode === "bare" || run.protocolOnly) return NOTHING;
  if (share === null) return { text: "unknown", tone: "quiet" };
  return { text: percentOf(ownWorkOf(share)) };
}

/** Areas, levels, extensions and totals, by backend. */
export function matrixOf(report: Report): SummaryTable {
  const columns = report.runs.map((run) => ({ run, score: scoreRun(report, run) }));
  const row = (name: string, cellOf: (column: Scored) => Cell): Cell[] => [
    { text: name },
    ...columns.map(cellOf),
  ];
  const rowsOf = (group: "areas" | "extensions", prefix: string): Cell[][] =>
    [...new Set(columns.flatMap(({ score }) => [...score[group].keys()]))]
      .filter((name) => columns.some(({ score }) => hasTests(score[group].get(name))))
      .sort(compareText)
      .map((name) =>
        row(prefix + name, ({ run, score }) => fractionCell(score[group].get(name), run)),
      );
  const levels = [0, 1, 2]
    .filter((level) => columns.some(({ score }) => hasTests(score.levels[level])))
    .map((level) =>
      row(`level ${level}`, ({ run, score }) => fractionCell(score.levels[level], run)),
    );
  // A row is left out if it applies to no column.
  const rowFor = (name: string, ownCalls: boolean, cellOf: (column: Scored) => Cell): Cell[][] => {
    const applies = ({ run }: Scored): boolean => Boolean(run.ownCalls) === ownCalls;
    if (!columns.some(applies)) return [];
    return [row(name, (column) => (applies(column) ? cellOf(column) : NOTHING))];
  };
  const totals = [
    ...rowFor("agrees", true, ({ score }) => ({ text: String(score.passed) })),
    ...rowFor("differs", true, ({ score }) => ({ text: String(differing(score)) })),
    ...rowFor("absent", true, ({ score }) => ({ text: String(score.absent) })),
    ...rowFor("passed", false, ({ run, score }) => fractionCell(score, run)),
    row("score", ({ score }) => ({ text: percentOf(score) })),
    ...rowFor("level awarded", false, levelCell),
    ...rowFor("run in the library", false, shareCell),
    ...(columns.some(({ score }) => score.partial)
      ? [row("extent", ({ score }) => ({ text: score.partial ? "partial" : "whole" }))]
      : []),
  ];
  const hasAdapted = (name: string): boolean =>
    report.runs.some(({ backend, mode }) => backend === name && mode === "adapted");
  const headingOf = ({ backend, libraryVersion, mode, ownCalls }: Run): [string, string] => {
    if (mode === "adapted") return [backend, libraryVersion];
    const kind = ownCalls ? "alone" : "corrections off";
    return [backend, hasAdapted(backend) ? kind : `${libraryVersion} ${kind}`];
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
export function pairMatrixOf({ pairs = [] }: Report): SummaryTable | null {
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
  const { share, partial } = scoreRun(report, run);
  if (partial) {
    const limits = limitsOf(report, run).join(", ") || `some tests of ${backend} are missing`;
    notes.push(`This is a partial run: ${limits}.`);
  }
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
  if (report.runs.some(({ ownCalls }) => ownCalls)) {
    notes.push(
      '"Alone" is the library\'s own calls, counted as agrees/differs/absent. Its score leaves out what is absent.',
      "A difference from this specification is not always a bug.",
    );
  }
  if (report.runs.some(({ mode, ownCalls }) => mode === "bare" && !ownCalls))
    notes.push(
      '"Corrections off" is the adapter with no corrections and no emulation, not the library alone.',
    );
  const shown = report.runs.find(({ informational }) => informational);
  if (shown !== undefined)
    notes.push(`To see what differs: npx isoframe test ${shown.target ?? shown.backend} --bare`);
  return [...new Set(notes)];
}

type Count = readonly [count: number, noun: string, many: string];

const FINDING_NOUNS: Readonly<Record<Finding["kind"], readonly [string, string]>> = {
  failure: ["failed", "failed"],
  "unexpected-pass": ["unexpected pass", "unexpected passes"],
  "unused-pattern": ["unused pattern", "unused patterns"],
  "obsolete-correction": ["obsolete correction", "obsolete corrections"],
  "load-failure": ["target not loaded", "targets not loaded"],
};

function findingCounts(findings: readonly Finding[]): Count[] {
  return Object.entries(FINDING_NOUNS).map(([kind, nouns]) => [
    findings.filter((each) => each.kind === kind).length,
    ...nouns,
  ]);
}

function listed(counts: readonly Count[]): string[] {
  return counts
    .filter(([count, noun]) => count > 0 || noun === "failed")
    .map(([count, noun, many]) => plural(count, noun, many));
}

function knownAmong(verdicts: readonly Verdict[]): number {
  return verdicts.filter(({ known, status }) => known && status !== "pass").length;
}

function countsOfBackends(
  report: Report,
  runs: readonly Run[],
  findings: readonly Finding[],
): string {
  const verdicts = [...runs.flatMap(({ results }) => results), ...(report.pairs ?? [])];
  const unjudged = runs.flatMap((run) =>
    run.results.filter((each) => !isJudged(report, run, each)),
  );
  const skipped = unjudged.filter(({ status }) => status === "skip").length;
  const parts = listed([
    ...findingCounts(findings),
    [knownAmong(verdicts), "known failure", "known failures"],
    [unjudged.length - skipped, "unsupported", "unsupported"],
    [skipped, "skipped", "skipped"],
  ]);
  return `${fractionOf(verdicts).passed} passed, ${parts.join(", ")}`;
}

function countsOfLibraries(runs: readonly Run[], findings: readonly Finding[]): string {
  const results = runs.flatMap((run) => run.results);
  const fraction = fractionIn(runs[0]!, results);
  const known = knownAmong(
    results.filter(({ status }) => !["skip", "unsupported"].includes(status)),
  );
  const differences = plural(differing(fraction), "differs", "differ");
  return [
    plural(fraction.passed, "agrees", "agree"),
    known === 0
      ? differences
      : `${differences} (${known} known, ${differing(fraction) - known} new)`,
    `${fraction.absent} absent`,
    ...listed(findingCounts(findings).filter(([, noun]) => noun !== "failed")),
  ].join(", ");
}

/** The last line: the counts over the runs that the gate looks at. */
export function conclusionOf(report: Report, findings: readonly Finding[]): string {
  const gated = report.runs.filter(({ informational }) => !informational);
  const libraries = gated.filter(({ ownCalls }) => ownCalls);
  const backends = gated.filter(({ ownCalls }) => !ownCalls);
  const hasBackends = libraries.length === 0 || backends.length + (report.pairs?.length ?? 0) > 0;
  const ofLibraries = findings.filter(({ run }) => !hasBackends || run?.ownCalls);
  const ofBackends = findings.filter(({ run }) => !run?.ownCalls);
  const counts = [
    ...(hasBackends ? [countsOfBackends(report, backends, ofBackends)] : []),
    ...(libraries.length > 0 ? [countsOfLibraries(libraries, ofLibraries)] : []),
  ];
  const cases = report.cases === undefined ? "" : `, ${plural(report.cases, "run")}`;
  return `${counts.join("; ")} (seed ${report.seed}${cases})`;
}
