/**
 * The report format, which schema/report-v2.json describes too. Only the fields that any
 * implementation's runner can fill in are required. Readers ignore fields that they do not know, so
 * a new optional section needs no new version. Version 1 is the same without the way `"composed"`
 * and without runs of a library's own calls, and is read as it stands.
 */
import type { Correction, Level, Way } from "@isoframe/standard/contract/contract";
import type { Benchmark } from "./benchmarks.ts";
import type { FootgunCatalogue } from "./footguns.ts";

export const REPORT_VERSION = 2;
export const DEFAULT_SEED = 42;
/** The default of `--runs`. */
export const DEFAULT_CASES = 2;
/** The `--runs` of a report that gives none. It is part of the format, and follows no default. */
export const UNSTATED_CASES = 20;

/** The test under which round trips are selected and gated. It compares rows by position. */
export const PAIR_TEST = {
  id: "interchange/round-trip/pair",
  clause: "interchange.round-trip",
  level: 1,
} as const;

export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

export const STATUSES = [
  "pass",
  "fail",
  "error",
  "timeout",
  "crash",
  "unsupported",
  "skip",
] as const;

/** How a test ended. Only `"pass"` ever counts towards a score. */
export type Status = (typeof STATUSES)[number];

/** With the adapter's corrections and emulation, or the library by itself. */
export type Mode = "adapted" | "bare";

/** The fault that a failure comes from, as far as the runner could tell. */
export interface Cause {
  /** Its input alone does not come back; or something threw; or an operation gave a wrong result. */
  readonly kind: "loading" | "error" | "operation";
  /** Equal, within one run and kind, for the failures of one fault. */
  readonly key: string;
  readonly summary: string;
  /** For an operation: the steps and functions that the smallest case ran in the library. */
  readonly operations?: readonly string[];
  /** For loading: the least that shows it. */
  readonly example?: Pick<Failure, "code" | "expected" | "received" | "stack">;
}

/** A wrong result, with the statements that reproduce it. */
export interface Failure {
  /** They run as they stand, given `backend` and the exports of `isoframe`. */
  readonly code: string;
  readonly expected: string;
  readonly received: string;
  /** The shrunk case as data, which a replay accepts. */
  readonly counterexample?: Json;
  /** The number of rows in the longest input table. */
  readonly rows?: number;
  /** An ES module that imports only the library, and prints its result with `console.log`. */
  readonly script?: string;
  /** What `script` prints, without the last line end. An error is caught and printed. */
  readonly scriptOutput?: string;
  /** The top frames of the error that was thrown, outside isoframe, with no path of the machine. */
  readonly stack?: readonly string[];
  /** What a lazy backend asked of its library. */
  readonly query?: string;
  readonly cause?: Cause;
}

/** How many cases a test gave the target, up to the first that failed. */
export interface CaseCounts {
  /** Those that are the same under every seed. */
  readonly edge: number;
  readonly random: number;
  /** Those that ran for a replay in the expectations file. Absent if none did. */
  readonly replayed?: number;
}

/** What became of one test, or of one pair of backends. */
export interface Verdict {
  readonly status: Status;
  /** Present with the status `"fail"`. */
  readonly failure?: Failure;
  /** The cause of any other status but `"pass"`. */
  readonly message?: string;
  /** The expectations file lists it as a known failure. */
  readonly known?: boolean;
  /** It went wrong under the seed that the expectations file keeps, not under the report's. */
  readonly replayed?: boolean;
  /** Absent if the test did not start, or ended in a timeout or a crash. */
  readonly tried?: CaseCounts;
}

/** One test on one backend. */
export interface Result extends Verdict {
  readonly id: string;
  readonly clause: string;
  readonly level?: Level;
  readonly extension?: string;
  readonly dtypes?: readonly string[];
  /** The permitted outcome that the backend took, for an open clause. */
  readonly choice?: string;
  /**
   * The furthest from native that any of its steps ran, except that only the operation that it is
   * about can make it `"composed"`. Absent if no execution was seen.
   */
  readonly way?: Way;
  /** The ids of the corrections that it used. */
  readonly corrections?: readonly string[];
  /** In a run of the library's own calls: those that its scripts made, such as `op.median`. */
  readonly calls?: readonly string[];
}

/** In how many tests one operation, on one dtype, ran in each way. */
export interface OperationTally {
  readonly operation: string;
  /** Null for a step that only moves rows. */
  readonly dtype: string | null;
  /** Some test outside the extensions used it. */
  readonly standard: boolean;
  readonly native: number;
  readonly corrected: number;
  /** Built from other operations of the library. Absent from a report of version 1. */
  readonly composed?: number;
  /** Its step left the library because of it: the engine said so, or the step did nothing else. */
  readonly emulated: number;
  /** Its step left the library, perhaps because of another operation in it. */
  readonly emulatedWithOthers: number;
  /** Its step left the library, and another operation in it is known to be the cause. */
  readonly displaced?: number;
}

/** A correction, and what `--corrections` found out about it. */
export interface CorrectionReport extends Correction {
  /** A test that stops passing when this correction alone is off. */
  readonly neededBy?: string;
  /** No test stops passing. */
  readonly obsolete?: boolean;
}

/** A result that is wrong by the library's own documentation, and whether this run still met it. */
export interface LibraryBug {
  readonly id: string;
  readonly title: string;
  /** What the documentation promises, in our words, and where it does so. */
  readonly documented: string;
  readonly source: string;
  readonly script: string;
  /** What the script would print if the library did as documented. */
  readonly expected: string;
  readonly scriptOutput: string;
  /** The script gave the wrong result on this run's version of the library. */
  readonly confirmed: boolean;
}

/** The parts, counted from 1, that a run holds of a suite split into `count`. */
export interface Shards {
  readonly indices: readonly number[];
  readonly count: number;
}

/** One backend in one mode. No two runs of a report share both. */
export interface Run {
  readonly backend: string;
  readonly libraryVersion: string;
  readonly mode: Mode;
  /** How the command line named it. */
  readonly target?: string;
  /**
   * The folder of the working copy that stood in for the installed library, such that
   * `--library TARGET=FOLDER` names it again. It is relative unless the user gave it otherwise.
   */
  readonly workingCopy?: string;
  /** It implements only the interchange protocol, and took only the producer tests. */
  readonly protocolOnly?: boolean;
  /** The level and the extensions that it claims. */
  readonly level?: Level;
  readonly extensions?: readonly string[];
  /** It is shown for comparison, and its failures are not findings. */
  readonly informational?: boolean;
  /**
   * Set on a bare run that made the library's own calls, from scripts. `pass`, `fail` and
   * `unsupported` then mean agrees, differs and absent, and `skip` that the test does not exercise
   * the library. Any other bare run is the adapter with its corrections off.
   */
  readonly ownCalls?: boolean;
  /** The known bugs of the library, as a run of its own calls found them. */
  readonly bugs?: readonly LibraryBug[];
  /** Why this backend has no bare run. */
  readonly noBareRun?: string;
  /** Why the target could not be loaded. Every result then has the same status. */
  readonly loadFailure?: string;
  /** Absent when the run is whole. */
  readonly shards?: Shards;
  readonly corrections?: readonly CorrectionReport[];
  readonly operations?: readonly OperationTally[];
  /** In order of id. Tests that `grep` or a shard left out are absent. */
  readonly results: readonly Result[];
}

/** The round trip of frames from one backend to another. */
export interface Pair extends Verdict {
  readonly from: string;
  readonly to: string;
}

/** The suite that ran, whatever part of it was selected. */
export interface SuiteSummary {
  /** The version of isoframe. */
  readonly version: string;
  /** How many tests outside the extensions belong to levels 0, 1 and 2. */
  readonly levels: readonly number[];
  /** How many tests each extension has. */
  readonly extensions: Readonly<Record<string, number>>;
}

/** A line of the expectations file that matches no test of the suite. */
export interface UnusedPattern {
  readonly pattern: string;
  readonly file: string;
  readonly line: number;
}

export interface RunTiming {
  readonly backend: string;
  readonly mode: Mode;
  /** By test id. */
  readonly milliseconds: Readonly<Record<string, number>>;
}

/** What a run of the suite found. For a given seed, all is repeatable but what is timed. */
export interface Report {
  readonly version: 1 | typeof REPORT_VERSION;
  readonly seed: number;
  /** The value of `--runs`. */
  readonly cases?: number;
  /**
   * Each test with a generator ran at least `cases` random cases unless one failed, and results
   * have `tried`. Without this, tests drew only a share of `cases`, most of them a tenth.
   */
  readonly casesCounted?: boolean;
  /** The level that `--level` asked for. */
  readonly level?: Level;
  readonly grep?: string;
  readonly suite?: SuiteSummary;
  readonly runs: readonly Run[];
  readonly pairs?: readonly Pair[];
  readonly unusedPatterns?: readonly UnusedPattern[];
  /** Statements that show a typical case, by test id. Long ones are left out. */
  readonly examples?: Readonly<Record<string, string>>;
  readonly timing?: { readonly seconds: number; readonly runs: readonly RunTiming[] };
  /** What `isoframe bench` measured. Its own report has no `runs`. */
  readonly benchmarks?: readonly Benchmark[];
  /** What `isoframe footguns --catalogue` measured. Its own report has no `runs`. */
  readonly footguns?: FootgunCatalogue;
}

/** Orders text by code unit, which no locale changes. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** What tells a run from the others of its report. */
export function runKey({ backend, mode }: Pick<Run, "backend" | "mode">): string {
  return `${mode} ${backend}`;
}

/** A run as headings name it: `arquero 8.0.3 (bare)`. */
export function runTitle({ backend, libraryVersion, mode }: Run): string {
  return [backend, libraryVersion, mode === "bare" ? "(bare)" : ""].filter(Boolean).join(" ");
}
