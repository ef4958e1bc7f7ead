/** A test case fails here exactly when it fails the gate. Other non-passes are shown as skipped. */
import { describeVerdict, type Finding, findingsOf } from "../findings.ts";
import { PAIR_TEST, type Report, runKey, runTitle, type Verdict } from "../report.ts";
import { escapeXml, oneLine } from "./escape.ts";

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

function problemOf({ label, details }: Finding): TestCase["problem"] {
  const tag = ["ERROR", "TIMEOUT", "CRASH"].includes(label) ? "error" : "failure";
  return { tag, message: label.toLowerCase(), text: details };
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
  const caseOf = (name: string, verdict: Verdict, milliseconds = 0): TestCase => {
    const finding = byVerdict.get(verdict);
    const timed = { name, seconds: milliseconds / 1000 };
    if (finding !== undefined) return { ...timed, problem: problemOf(finding) };
    if (verdict.status === "pass") return timed;
    const message = verdict.known ? `known failure (${verdict.status})` : verdict.status;
    return { ...timed, problem: { tag: "skipped", message, text: describeVerdict(verdict) } };
  };
  const ofRuns = report.runs.map((run): [string, TestCase[]] => {
    const timing = report.timing?.runs.find((each) => runKey(each) === runKey(run));
    const milliseconds = new Map(Object.entries(timing?.milliseconds ?? {}));
    return [
      runTitle(run),
      run.results.map((each) => caseOf(each.id, each, milliseconds.get(each.id))),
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
