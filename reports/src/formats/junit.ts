/** A test case fails here exactly when it fails the gate. Other non-passes are shown as skipped. */
import { describeVerdict, type Finding, findingsOf, WORDS_FOR_OWN_CALLS } from "../findings.ts";
import { PAIR_TEST, type Report, runKey, runTitle, type Verdict } from "../report.ts";
import { escapeXml, oneLine } from "./escape.ts";

const LONGEST_PART = 200;

interface TestCase {
  readonly name: string;
  readonly seconds: number;
  readonly problem?: {
    readonly tag: "failure" | "error" | "skipped";
    readonly message: string;
    readonly text: string;
  };
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeXml(oneLine(String(value)))}"`)
    .join("");
}

function clip(text: string): string {
  const characters = [...text];
  return characters.length > LONGEST_PART ? `${characters.slice(0, LONGEST_PART).join("")}…` : text;
}

/** Many viewers show nothing else of a test. */
function messageOf({ kind, label, details, verdict }: Finding): string {
  const { failure } = verdict ?? {};
  if (kind !== "failure" || failure === undefined) {
    const text = kind === "failure" ? describeVerdict(verdict!) : details;
    return `${label.toLowerCase()}: ${clip(text.split("\n")[0]!)}`;
  }
  const { expected, received, cause } = failure;
  const why = cause?.kind === "loading" ? ` (${cause.summary})` : "";
  return `expected ${clip(expected)}, received ${clip(received)}${why}`;
}

function problemOf(finding: Finding): TestCase["problem"] {
  const { label, details } = finding;
  const tag = ["ERROR", "TIMEOUT", "CRASH"].includes(label) ? "error" : "failure";
  return { tag, message: messageOf(finding), text: details };
}

function totals(cases: readonly TestCase[]): Record<string, string | number> {
  const count = (tag: string): number => cases.filter(({ problem }) => problem?.tag === tag).length;
  return {
    tests: cases.length,
    failures: count("failure"),
    errors: count("error"),
    skipped: count("skipped"),
    time: cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  };
}

function formatCase(classname: string, { name, seconds, problem }: TestCase): string {
  const start = `    <testcase${attributes({ classname, name, time: seconds.toFixed(3) })}`;
  if (problem === undefined) return `${start}/>`;
  const { tag, message, text } = problem;
  return `${start}>\n      <${tag}${attributes({ message })}>${escapeXml(text)}</${tag}>\n    </testcase>`;
}

function suitesOf(report: Report): [name: string, cases: TestCase[]][] {
  const findings = findingsOf(report);
  const byVerdict = new Map(findings.map((finding) => [finding.verdict, finding]));
  const caseOf = (name: string, verdict: Verdict, milliseconds = 0, ownCalls = false): TestCase => {
    const finding = byVerdict.get(verdict);
    const timed = { name, seconds: milliseconds / 1000 };
    if (finding !== undefined) return { ...timed, problem: problemOf(finding) };
    if (verdict.status === "pass") return timed;
    const status = (ownCalls && WORDS_FOR_OWN_CALLS[verdict.status]) || verdict.status;
    const reason = verdict.message === undefined ? "" : `: ${clip(verdict.message)}`;
    const message = (verdict.known ? `known failure (${status})` : status) + reason;
    return { ...timed, problem: { tag: "skipped", message, text: describeVerdict(verdict) } };
  };
  const ofRuns = report.runs.map((run): [string, TestCase[]] => {
    const timing = report.timing?.runs.find((each) => runKey(each) === runKey(run));
    const milliseconds = new Map(Object.entries(timing?.milliseconds ?? {}));
    return [
      runTitle(run),
      run.results.map((each) => caseOf(each.id, each, milliseconds.get(each.id), run.ownCalls)),
    ];
  });
  const pairs = (report.pairs ?? []).map((pair) =>
    caseOf(`${PAIR_TEST.id} from ${pair.from} to ${pair.to}`, pair),
  );
  const others = findings
    .filter(({ verdict }) => verdict === undefined)
    .map((each) => ({
      name: `${each.subject} (${each.context})`,
      seconds: 0,
      problem: problemOf(each),
    }));
  const extra: [string, TestCase[]][] = [
    ["round trips", pairs],
    ["gate", others],
  ];
  return [...ofRuns, ...extra.filter(([, cases]) => cases.length > 0)];
}

/** JUnit XML, with a test suite for each run. */
export function formatJunit(report: Report): string {
  const suites = suitesOf(report);
  const all = suites.flatMap(([, cases]) => cases);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: "isoframe", ...totals(all) })}>`,
    ...suites.flatMap(([name, cases]) => [
      `  <testsuite${attributes({ name, ...totals(cases) })}>`,
      ...cases.map((each) => formatCase(name, each)),
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}
