/** The gate: what in a report makes the command exit with 1. */
import { checkArguments } from "@isoframe/standard/basics/signature";
import {
  DEFAULT_CASES,
  type Failure,
  type Pair,
  PAIR_TEST,
  type Report,
  type Result,
  type Run,
  runTitle,
  type Status,
  UNSTATED_CASES,
  type UnusedPattern,
  type Verdict,
} from "./report.ts";

/** One reason for the gate to fail. */
export interface Finding {
  readonly kind:
    "failure" | "unexpected-pass" | "unused-pattern" | "obsolete-correction" | "load-failure";
  /** The word that leads its heading, such as `FAIL` or `TIMEOUT`. */
  readonly label: string;
  /** The test, pattern, correction or target. */
  readonly subject: string;
  /** The backend and the clause, or the place in a file. */
  readonly context: string;
  /** Plain text, for a reproduction or a remedy. */
  readonly details: string;
  /** The run that it is about, if it is about one. */
  readonly run?: Run;
  /** The result or the pair that it is about. */
  readonly verdict?: Verdict;
  readonly location?: { readonly file: string; readonly line: number };
}

/** What the statuses mean in a run of a library's own calls. */
export const WORDS_FOR_OWN_CALLS: Readonly<Partial<Record<Status, string>>> = {
  pass: "agrees",
  fail: "differs",
  unsupported: "absent",
  skip: "not compared",
};

/** Whether the backend claims, or `--level` demands, what the test needs. */
function isClaimed(report: Report, run: Run, { level = 0, extension }: Result): boolean {
  if (extension === undefined) return level <= (report.level ?? run.level ?? 2);
  return level <= (run.level ?? 2) && (run.extensions?.includes(extension) ?? true);
}

/** Whether the gate looks at a result at all: it ran, or ought to have. A library claims nothing. */
export function isJudged(report: Report, run: Run, result: Result): boolean {
  if (result.status === "unsupported") return !run.ownCalls && isClaimed(report, run, result);
  return result.status !== "skip";
}

export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command that runs one test again. */
export function replayCommand(report: Report, runs: readonly Run[], id: string): string {
  const targets = new Set(runs.map((run) => run.target ?? run.backend));
  const copies = new Set(
    runs.flatMap(({ target, backend, workingCopy }) =>
      workingCopy === undefined ? [] : `${target ?? backend}=${workingCopy}`,
    ),
  );
  const { seed, cases = UNSTATED_CASES, level } = report;
  return [
    ...["npx", "isoframe", "test", ...targets],
    ...(runs[0]?.mode === "bare" ? ["--bare"] : []),
    ...[...copies].flatMap((copy) => ["--library", copy]),
    ...["--grep", id, "--seed", String(seed)],
    ...(cases === DEFAULT_CASES ? [] : ["--runs", String(cases)]),
    ...(level === undefined ? [] : ["--level", String(level)]),
  ]
    .map(shellWord)
    .join(" ");
}

/** Text of several lines starts on a line of its own, so that it can be copied as it is. */
function labelled(label: string, text: string): string {
  return text.includes("\n") ? `${label}\n${text.replace(/^(?=.)/gm, "  ")}` : `${label} ${text}`;
}

/** The code and what came of it. A script in the library's own API takes the place of ours. */
export function describeFailure(failure: Failure): string {
  const { code, script = code, scriptOutput, expected, received, stack = [], query } = failure;
  return [
    script.trimEnd(),
    ...(scriptOutput === undefined || scriptOutput === received
      ? []
      : [labelled("prints", scriptOutput)]),
    `expected ${expected}`,
    `received ${received}`,
    ...stack.map((frame) => `  at ${frame}`),
    ...(query === undefined ? [] : [labelled("query:", query)]),
  ].join("\n");
}

/** The reproduction or the cause of a verdict that is not a pass. */
export function describeVerdict({ failure, message, status }: Verdict): string {
  return failure === undefined ? (message ?? status) : describeFailure(failure);
}

/** The end of a finding's details that gives its replay command, with the line break before it. */
export function replayLineOf({ kind, verdict, details }: Finding): string {
  return kind === "failure" && verdict ? details.slice(describeVerdict(verdict).length) : "";
}

function judge(verdict: Verdict, subject: string, context: string, replay: string): Finding[] {
  const passed = verdict.status === "pass";
  if (passed !== (verdict.known ?? false)) return [];
  const about = { subject, context, verdict };
  if (passed) {
    const details = "It is listed as a known failure, and now passes. Run with --update.";
    return [{ kind: "unexpected-pass", label: "UNEXPECTED PASS", details, ...about }];
  }
  const details = `${describeVerdict(verdict)}\nreplay: ${replay}`;
  return [{ kind: "failure", label: verdict.status.toUpperCase(), details, ...about }];
}

function runFindings(report: Report, run: Run): Finding[] {
  const title = runTitle(run);
  if (run.loadFailure !== undefined) {
    const label = (
      run.results.find(({ status }) => status !== "skip")?.status ?? "error"
    ).toUpperCase();
    const context = "could not be loaded, so none of its tests ran";
    return [
      { kind: "load-failure", label, subject: title, context, details: run.loadFailure, run },
    ];
  }
  const ofTests = run.results
    .filter((result) => isJudged(report, run, result))
    .flatMap((result) => {
      const context = `${title}   clause ${result.clause}`;
      return judge(result, result.id, context, replayCommand(report, [run], result.id));
    })
    .map((finding) =>
      run.ownCalls && finding.label === "FAIL" ? { ...finding, label: "DIFFERS" } : finding,
    );
  const ofCorrections = (run.corrections ?? [])
    .filter(({ obsolete }) => obsolete)
    .map(({ id, clause, without }): Finding => ({
      kind: "obsolete-correction",
      label: "OBSOLETE",
      subject: id,
      context: `${title}   clause ${clause}`,
      details: `No test needs this correction: remove it, or add the test that does.\nIt claims: ${without}`,
    }));
  return [...ofTests, ...ofCorrections].map((finding) => ({ ...finding, run }));
}

function pairFindings(report: Report, pair: Pair): Finding[] {
  if (pair.status === "skip") return [];
  const ends = [pair.from, pair.to].flatMap((name) =>
    report.runs.filter(({ backend, mode }) => backend === name && mode === "adapted"),
  );
  const context = `from ${pair.from} to ${pair.to}   clause ${PAIR_TEST.clause}`;
  return judge(pair, PAIR_TEST.id, context, replayCommand(report, ends, PAIR_TEST.id));
}

function patternFinding({ pattern, file, line }: UnusedPattern): Finding {
  return {
    kind: "unused-pattern",
    label: "UNUSED PATTERN",
    subject: pattern,
    context: `${file}:${line}`,
    details: "It matches no test. Correct it (see isoframe list), or run with --update.",
    location: { file, line },
  };
}

/** Everything in a report that fails the gate. An empty list means that all is as expected. */
export function findingsOf(report: Report): Finding[] {
  checkArguments("mappable findingsOf(report)", arguments);
  return [
    ...report.runs.filter((run) => !run.informational).flatMap((run) => runFindings(report, run)),
    ...(report.pairs ?? []).flatMap((pair) => pairFindings(report, pair)),
    ...(report.unusedPatterns ?? []).map(patternFinding),
  ];
}
