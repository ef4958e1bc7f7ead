/** Scores are derived from results and never stored, so the two cannot disagree. */
import { checkArguments } from "@isoframe/standard/api/signature";
import type { Level } from "@isoframe/standard/backend/contract";
import { libraryShare, type LibraryShare } from "./operations.ts";
import type { Report, Result, Run, Verdict } from "./report.ts";

/** How many tests passed, of how many. */
export interface Fraction {
  readonly passed: number;
  readonly total: number;
}

/** What one run amounts to. */
export interface Score extends Fraction {
  /** The highest level whose tests, with those below it, were all run and all passed. */
  readonly level: Level | null;
  /** Whether every test of the suite is in the results. */
  readonly complete: boolean;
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

function fractionsBy(
  results: readonly Result[],
  groupOf: (result: Result) => string | undefined,
): Map<string, Fraction> {
  const fractions = new Map<string, Fraction>();
  for (const result of results) {
    const group = groupOf(result);
    if (group === undefined) continue;
    const { passed, total } = fractions.get(group) ?? { passed: 0, total: 0 };
    fractions.set(group, { passed: passed + Number(result.status === "pass"), total: total + 1 });
  }
  return fractions;
}

/** Scores one run of a report. A run that was filtered or is a shard is awarded no level. */
export function scoreRun(report: Report, run: Run): Score {
  checkArguments("scoreRun(report, run)", arguments);
  const { results } = run;
  const levels = LEVELS.map((level) =>
    fractionOf(results.filter((each) => each.extension === undefined && each.level === level)),
  );
  const extensions = fractionsBy(results, ({ extension }) => extension);
  const { suite } = report;
  const complete =
    suite !== undefined &&
    run.shards === undefined &&
    levels.every(({ total }, level) => total === suite.levels[level]) &&
    Object.entries(suite.extensions).every(([name, size]) => extensions.get(name)?.total === size);
  const reached = (level: Level): boolean =>
    level <= Math.min(run.level ?? 2, report.level ?? 2) &&
    levels.slice(0, level + 1).every(({ passed, total }) => passed === total);
  const share = libraryShare(run.operations ?? []);
  return {
    ...fractionOf(results),
    level: complete ? (LEVELS.findLast(reached) ?? null) : null,
    complete,
    levels,
    extensions,
    areas: fractionsBy(results, ({ id }) => id.split("/")[0]),
    share: share.total === 0 ? null : share,
  };
}
