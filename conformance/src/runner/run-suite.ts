/** The runner in the caller's own process, for a browser or a test. Nothing here isolates a backend. */
import {
  type CorrectionReport,
  DEFAULT_CASES,
  DEFAULT_SEED,
  type Report,
} from "@isoframe/reports/report";
import { type Backend, type Level, ValueError } from "@isoframe/standard";
import { checkBoolean, checkChoice, checkOptions } from "@isoframe/standard/basics/arguments";
import { checkArguments } from "@isoframe/standard/basics/signature";
import { show } from "@isoframe/standard/basics/errors";
import { applyExpectations } from "./apply-expectations.ts";
import { allIds } from "./catalogue.ts";
import { checkCorrection } from "./corrections.ts";
import { parseExpectations } from "./expectations.ts";
import { performTask } from "./perform-task.ts";
import { runTargets } from "./run-targets.ts";
import { describeSubject, resolveSubject, type Subject, type SubjectSource } from "./subject.ts";
import type { Host } from "../tasks.ts";

/** Which cases the generated tests try. */
export interface SamplingOptions {
  /** By default 42. */
  readonly seed?: number | undefined;
  /** The least number of random cases in each test that has a generator. By default 2. */
  readonly runs?: number | undefined;
}

/** The options of `isoframe test` that apply within one process. */
export interface SuiteOptions extends SamplingOptions {
  /** Skips the tests above this level, and requires those up to it. */
  readonly level?: Level | undefined;
  /** A regular expression that test ids must match. */
  readonly grep?: string | undefined;
  /** Tests a shipped library by its own calls, and any other backend with its corrections off. */
  readonly bare?: boolean | undefined;
  /** The text of an expectations file. */
  readonly expectations?: string | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/**
 * One object of options may serve every way of running the suite, so each allows those of the
 * others. A number is the index that a loop passes.
 */
export function checkSuiteOptions(
  member: string,
  options: SuiteOptions & { readonly timeout?: number | undefined },
): void {
  if (typeof options === "number") return;
  const { level, bare } = checkOptions(member, options, [
    "seed",
    "runs",
    "level",
    "grep",
    "bare",
    "expectations",
    "onProgress",
    "timeout",
  ]);
  checkChoice(`the level of ${member}`, level ?? 0, [0, 1, 2]);
  checkBoolean(`bare of ${member}`, bare ?? false);
}

/** Fills in the defaults. No cases at all would pass every test, so that is refused. */
export function samplingOf({ seed = DEFAULT_SEED, runs = DEFAULT_CASES }: SamplingOptions): {
  seed: number;
  runs: number;
} {
  if (!Number.isSafeInteger(seed))
    throw new ValueError(`seed must be an integer, not ${show(seed)}.`);
  if (!Number.isSafeInteger(runs) || runs < 1)
    throw new ValueError(`runs must be a positive integer, not ${show(runs)}.`);
  return { seed, runs };
}

/** Makes hosts that take turns, since tests that overlap would see each other's executions. */
function localHosts(): (subjects: readonly Subject[]) => Host {
  let last: Promise<unknown> = Promise.resolve();
  return (subjects) => ({
    describe: () => Promise.resolve(describeSubject(subjects[0]!)),
    perform(task) {
      const reply = last.then(() => performTask(subjects, task));
      last = reply;
      return reply;
    },
  });
}

/**
 * Runs the suite on one backend or several, and gives the report that `isoframe test` would.
 *
 * @example
 * const report = await runSuite(backend, { grep: "^nulls/" });
 * console.log(formatReport(report, "text"));
 */
export async function runSuite(
  backends: SubjectSource | readonly SubjectSource[],
  options: SuiteOptions = {},
): Promise<Report> {
  checkArguments("mappable runSuite(backends, options?)", arguments);
  checkSuiteOptions("runSuite", options);
  const { level, grep, bare, onProgress } = options;
  const expectations =
    options.expectations === undefined
      ? undefined
      : parseExpectations(options.expectations, "expectations");
  const settings = { ...samplingOf(options), level, grep, onProgress, expectations };
  const subjects = await Promise.all(
    [backends].flat().map((each) => resolveSubject(each, "The target")),
  );
  const targets = subjects.map((subject) => ({
    subject,
    modes: [bare ? "bare" : "adapted"] as const,
  }));
  const hostOf = localHosts();
  const report = await runTargets(
    targets,
    (group) => hostOf(group.map(({ subject }) => subject)),
    settings,
  );
  return expectations ? applyExpectations(report, expectations, allIds) : report;
}

/** The corrections that can be switched off, one at a time, without any test ceasing to pass. */
export async function findUnnecessaryCorrections(
  backend: Backend,
  options: SamplingOptions = {},
): Promise<CorrectionReport[]> {
  checkArguments("mappable findUnnecessaryCorrections(backend, options?)", arguments);
  checkSuiteOptions("findUnnecessaryCorrections", options);
  const search = { ...samplingOf(options), host: localHosts()([backend]), baseline: new Map() };
  const checked = await Promise.all(
    backend.corrections.map((each) => checkCorrection(each, search)),
  );
  return checked.filter(({ obsolete }) => obsolete);
}
