/** Scores are derived from results and never stored, so the two cannot disagree. */
import { checkArguments } from "@isoframe/standard/basics/signature";
import type { Level } from "@isoframe/standard/contract/contract";
import { libraryShare, type LibraryShare } from "./operations.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import type { Report, Result, Run, Verdict } from "./report.ts";

/** How many tests passed, of how many. */
export interface Fraction {
  readonly passed: number;
  /** For a library's own calls, only the tests in which it agrees or differs. */
  readonly total: number;
  /** Only for a library's own calls: the tests that it has no call for. They are not in `total`. */
  readonly absent?: number;
}

/** What one run amounts to. */
export interface Score extends Fraction {
  /** The highest level whose tests, with those below it, were all run and all passed. */
  readonly level: Level | null;
  /** Whether every test of the suite is in the results. */
  readonly complete: boolean;
  /** Whether `--grep`, `--shard` or `--level` left tests out, or the results lack some. */
  readonly partial: boolean;
  /** For levels 0, 1 and 2. */
  readonly levels: readonly Fraction[];
  readonly extensions: ReadonlyMap<string, Fraction>;
  /** By the first part of the test id. */
  readonly areas: ReadonlyMap<string, Fraction>;
  /** Null if the backend does not tell how its operations ran. */
  readonly share: LibraryShare | null;
}

const LEVELS = [0, 1, 2] as const;

export function fractionOf(verdicts: readonly Verdict[]): Fraction {
  const passed = verdicts.filter(({ status }) => status === "pass").length;
  return { passed, total: verdicts.length };
}

/** Rounds down, so that 100% means all. */
export function percentOf({ passed, total }: Fraction): string {
  return total === 0 ? "-" : `${Math.floor((passed * 1000) / total) / 10}%`;
}

/** A library is judged only where its own calls ran. Any other run answers for every test. */
export function fractionIn({ ownCalls }: Run, results: readonly Verdict[]): Fraction {
  if (!ownCalls) return fractionOf(results);
  const ran = results.filter(({ status }) => status !== "skip" && status !== "unsupported");
  const absent = results.filter(({ status }) => status === "unsupported").length;
  return { ...fractionOf(ran), absent };
}

export function hasTests(fraction: Fraction | undefined): fraction is Fraction {
  return fraction !== undefined && fraction.total + (fraction.absent ?? 0) > 0;
}

/** The tests whose library gave another result, threw, hung or crashed. */
export function differing({ passed, total }: Fraction): number {
  return total - passed;
}

/** The operations that always run in the library. "Sometimes" does not count. */
export function ownWorkOf({ always, total }: LibraryShare): Fraction {
  return { passed: always, total };
}

function groupsOf(
  results: readonly Result[],
  groupOf: (result: Result) => string | undefined,
): Map<string, Result[]> {
  const grouped = results.filter((result) => groupOf(result) !== undefined);
  return groupItems(grouped, (result) => groupOf(result)!);
}

function isPartial(report: Report, run: Run, complete: boolean): boolean {
  if (run.shards !== undefined || (report.level ?? 2) < 2) return true;
  const isSizeKnown = report.suite !== undefined && !run.protocolOnly;
  return isSizeKnown ? !complete : report.grep !== undefined;
}

/** Scores one run of a report. A filtered run, a shard and a library alone are awarded no level. */
export function scoreRun(report: Report, run: Run): Score {
  checkArguments("scoreRun(report, run)", arguments);
  const { results } = run;
  const byLevel = LEVELS.map((level) =>
    results.filter((each) => each.extension === undefined && each.level === level),
  );
  const byExtension = groupsOf(results, ({ extension }) => extension);
  const { suite } = report;
  const complete =
    suite !== undefined &&
    run.shards === undefined &&
    byLevel.every(({ length }, level) => length === suite.levels[level]) &&
    Object.entries(suite.extensions).every(
      ([name, size]) => byExtension.get(name)?.length === size,
    );
  const levels = byLevel.map((own) => fractionIn(run, own));
  const fractionsOf = (groups: Map<string, Result[]>): Map<string, Fraction> =>
    new Map([...groups].map(([name, own]) => [name, fractionIn(run, own)]));
  const reached = (level: Level): boolean =>
    level <= Math.min(run.level ?? 2, report.level ?? 2) &&
    levels.slice(0, level + 1).every(({ passed, total }) => passed === total);
  const share = libraryShare(run.operations ?? []);
  return {
    ...fractionIn(run, results),
    level: complete && !run.ownCalls ? (LEVELS.findLast(reached) ?? null) : null,
    complete,
    partial: isPartial(report, run, complete),
    levels,
    extensions: fractionsOf(byExtension),
    areas: fractionsOf(groupsOf(results, ({ id }) => id.split("/")[0])),
    share: share.total === 0 ? null : share,
  };
}

/** What was left out of a partial run, such as "only tests that match join". */
export function limitsOf({ grep, level }: Report, { shards }: Run): string[] {
  return [
    ...(level === undefined || level === 2 ? [] : [`up to level ${level}`]),
    ...(grep === undefined ? [] : [`only tests that match ${grep}`]),
    ...(shards === undefined ? [] : [`shard ${shards.indices.join(", ")} of ${shards.count}`]),
  ];
}
