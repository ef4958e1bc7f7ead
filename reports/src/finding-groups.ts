/** The findings of a report with each cause shown once, in the order in which to mend them. */
import { errorCause } from "./error-kinds.ts";
import { describeFailure, type Finding, findingsOf, replayLineOf } from "./findings.ts";
import { plural } from "./plural.ts";
import { type Cause, type Pair, type Report, type Result, type Run, runTitle } from "./report.ts";

const MOST_NAMED = 4;

/** Its `run`, `verdict` and `location` are those of the finding that it shows. */
export interface FindingGroup extends Finding {
  readonly findings: readonly Finding[];
  /** What they have in common, in a line. */
  readonly summary?: string;
  /** The frames of the error that it shows. */
  readonly stack?: readonly string[] | undefined;
}

type Shared = Omit<Cause, "kind"> & { readonly kind: Cause["kind"] | "other" };

interface Pile {
  readonly run: Run | undefined;
  readonly cause: Shared | undefined;
  /** Those that have this very cause. One of them is shown. */
  readonly own: Finding[];
  readonly absorbed: Finding[];
}

const PASSES_NOW: Shared = { kind: "other", key: "pass", summary: "known failures that now pass" };

/**
 * A library alone has no engine to ask, and one call may differ from two clauses for two reasons.
 * Beside known differences, the new ones of an operation most likely come from one change.
 */
function causeOfDifference({ id, failure, calls = [], clause }: Result, { results }: Run): Shared {
  const { program } = Object(failure?.counterexample) as { program?: { kind?: unknown } };
  const what = calls.length === 0 ? "a table" : calls.join(", ");
  const kind = program?.kind === "source" ? "loading" : "operation";
  const cell = id.split("/", 2).join("/");
  return results.some(({ known }) => known)
    ? { kind, key: cell, summary: `new differences in ${cell}` }
    : { kind, key: `${what} ${clause}`, summary: `${what} against clause ${clause}` };
}

function causeOf({ kind, verdict, run, subject }: Finding): Shared | undefined {
  if (verdict === undefined) return undefined;
  if (kind === "unexpected-pass") return PASSES_NOW;
  const { failure, message = "", status } = verdict;
  // The test itself threw, and nothing says from where.
  if (status === "error") return undefined;
  if (failure === undefined) {
    // Two hangs read the same whatever their reasons, so only those of one operation are joined.
    const isMute = status === "timeout" || status === "crash";
    const place = isMute ? `in ${subject.split("/", 2).join("/")}: ` : "";
    const { key, summary } = errorCause(message);
    return { kind: "other", key: `${status} ${place}${key}`, summary: place + summary };
  }
  if (failure.cause !== undefined) return failure.cause;
  if (failure.stack !== undefined) return errorCause(failure.received, failure.stack);
  return run?.ownCalls ? causeOfDifference(verdict as Result, run) : undefined;
}

function pilesOf(findings: readonly Finding[]): Pile[] {
  const piles: Pile[] = [];
  const byRun = new Map<Run | undefined, Map<string, Pile>>();
  for (const finding of findings) {
    const { run } = finding;
    const cause = causeOf(finding);
    const known = byRun.get(run) ?? new Map<string, Pile>();
    byRun.set(run, known);
    const key = `${cause?.kind} ${cause?.key}`;
    // Tests of different clauses may shrink to the very same script.
    const script = finding.verdict?.failure?.script;
    const twin = script === undefined ? undefined : known.get(`script ${script}`);
    if (twin !== undefined && cause?.kind === "operation") {
      twin.absorbed.push(finding);
      continue;
    }
    const pile = (cause && known.get(key)) ?? { run, cause, own: [], absorbed: [] };
    if (script !== undefined) known.set(`script ${script}`, pile);
    if (pile.own.length === 0) piles.push(pile);
    pile.own.push(finding);
    known.set(key, pile);
  }
  return piles;
}

/** Whether the failures of `pile` need no other explanation than the cause of `other`. */
function explains(other: Pile, { run, cause, own }: Pile): boolean {
  const given = other.cause;
  if (given === undefined || cause === undefined || other.run === undefined) return false;
  if (run === undefined) {
    const isAnEnd = ({ verdict }: Finding): boolean => {
      const { from, to } = verdict as Pair;
      return [from, to].includes(other.run!.backend);
    };
    return given.kind === cause.kind && given.key === cause.key && own.every(isAnEnd);
  }
  if (run !== other.run) return false;
  if (cause.kind === "error") {
    const { received = "", stack } = given.example ?? {};
    return stack !== undefined && errorCause(received, stack).key === cause.key;
  }
  const [fewer, more] = [given.operations, cause.operations];
  if (fewer === undefined || more === undefined) return false;
  return fewer.length < more.length && fewer.every((name) => more.includes(name));
}

/** A pile joins another only where just one explains it. */
function merged(piles: readonly Pile[]): Pile[] {
  const suspects = new Map(
    piles.map((pile) => [pile, pile.cause ? piles.filter((other) => explains(other, pile)) : []]),
  );
  return piles.filter((pile) => {
    const roots = suspects.get(pile)!.filter((other) => suspects.get(other)!.length === 0);
    if (roots.length === 1) roots[0]!.absorbed.push(...pile.own);
    return roots.length !== 1;
  });
}

/** A few ids, from as many areas as there are. */
function nameSome(findings: readonly Finding[]): string {
  const ids = findings.map(({ subject }) => subject);
  const areas = ids.map((id) => id.split("/")[0]);
  const leads = ids.filter((_, at) => areas.indexOf(areas[at]) === at);
  const named = [...new Set([...leads, ...ids])].slice(0, MOST_NAMED);
  const left = ids.length - named.length;
  return named.join(", ") + (left > 0 ? ` and ${left} more` : "");
}

function groupOf({ run, cause, own, absorbed }: Pile): FindingGroup {
  const findings = [...own, ...absorbed];
  const shown = own.reduce((best, each) =>
    each.details.length < best.details.length ? each : best,
  );
  const stack = shown.verdict?.failure?.stack;
  const replay = replayLineOf(shown);
  const { example, summary } = cause ?? {};
  if (example !== undefined && summary !== undefined) {
    return {
      ...shown,
      findings,
      stack: example.stack,
      subject: summary,
      context: `${run ? runTitle(run) : "round trips"}   ${plural(findings.length, "test")}`,
      details: `${describeFailure(example)}\nin: ${nameSome(findings)}${replay}`,
    };
  }
  if (findings.length === 1) return { ...shown, findings, stack, summary };
  const others = findings.filter((each) => each !== shown);
  const body = shown.details.slice(0, shown.details.length - replay.length);
  const lead = shown.kind === "failure" ? `in ${findings.length} tests: ${summary}\n` : "";
  return {
    ...shown,
    findings,
    stack,
    summary,
    subject: `${shown.subject} and ${others.length} more`,
    details: `${lead}${body}\nalso in: ${nameSome(others)}${replay}`,
  };
}

/** What hides other faults comes first, and what only needs `--update` comes last. */
function rankOf({ cause, own }: Pile): number {
  const { kind } = own[0]!;
  if (kind === "load-failure") return 0;
  if (cause?.kind === "loading") return 1;
  return kind === "failure" ? 2 : 3;
}

/** Each finding of the report is in exactly one group. */
export function groupsOf(report: Report): FindingGroup[] {
  const size = ({ own, absorbed }: Pile): number => own.length + absorbed.length;
  return merged(pilesOf(findingsOf(report)))
    .sort((left, right) => rankOf(left) - rankOf(right) || size(right) - size(left))
    .map(groupOf);
}

export function countFindings(groups: readonly FindingGroup[]): number {
  return groups.reduce((sum, { findings }) => sum + findings.length, 0);
}
