/**
 * The optional `benchmarks` section of a report. It stores only what was measured: ratios come from
 * benchmarks-ratios.ts, and fitted growth from benchmarks-growth.ts.
 */

export const BENCHMARK_SUITES = ["ops", "tpch", "scaling", "nested"] as const;

export type BenchmarkSuite = (typeof BENCHMARK_SUITES)[number];

/** Whose code is timed. No two contestants of a benchmark share both name and kind. */
export interface Contestant {
  /** A backend's name. Hand-written code has that of its library's backend, or is `"loops"`. */
  readonly name: string;
  readonly kind: "backend" | "hand-written";
}

/** The size of a case's input. */
export interface Shape {
  /** Of its largest table. */
  readonly rows: number;
  readonly groups?: number;
  readonly columns?: number;
}

export type Axis = keyof Shape;

/** Milliseconds for one run of a case. */
export interface Timing {
  /** On tables that nothing has read yet, so with no per-column cache and no warm-up. */
  readonly first: number;
  readonly median: number;
  readonly lowerQuartile: number;
  readonly upperQuartile: number;
  readonly samples: number;
}

/** `"wrong"` is an answer that failed its check, and `"timeout"` a run that was cut off. */
export type MeasurementStatus = "ok" | "wrong" | "timeout" | "error" | "crash" | "unsupported";

/** One case, at one size, by one contestant. */
export interface Measurement extends Contestant, Shape {
  /** Such as `group-by/few-keys/nulls` or `q07`. */
  readonly case: string;
  /** In the `scaling` suite, what grows between the measurements of this case. */
  readonly axis?: Axis;
  readonly status: MeasurementStatus;
  /** The cause of any status but `"ok"`. */
  readonly message?: string;
  /** Present with the status `"ok"`, unless `--check` asked for answers only. */
  readonly milliseconds?: Timing;
  /** The most resident memory during the first run, above that of the process with no data. */
  readonly peakBytes?: number;
}

export interface Machine {
  readonly processor: string;
  readonly cores: number;
  readonly memoryBytes: number;
  readonly platform: string;
  readonly runtime: string;
}

/** One run of one suite. Times can be compared only within it. */
export interface Benchmark {
  readonly suite: BenchmarkSuite;
  readonly seed: number;
  /** `--rows`. A measurement has fewer if it is a step of `scaling`, or its library is slow. */
  readonly rows: number;
  readonly grep?: string;
  readonly timeoutSeconds: number;
  readonly machine: Machine;
  readonly contestants: readonly (Contestant & { readonly libraryVersion: string })[];
  readonly measurements: readonly Measurement[];
}

/** A contestant as headings name it: `arquero`, or `hand-written arquero`. */
export function contestantTitle({ name, kind }: Contestant): string {
  return kind === "backend" ? name : `hand-written ${name}`;
}

export function sameContestant(left: Contestant, right: Contestant): boolean {
  return left.name === right.name && left.kind === right.kind;
}

/** Whether something is broken. To be slow, or to lack an extension, is no fault. */
export function isFault({ status }: Measurement): boolean {
  return status === "wrong" || status === "error" || status === "crash";
}
