/** The plain data that passes between the runner and whatever holds the targets. */
import type { Json, Mode, OperationTally, Result, Run } from "@isoframe/reports/report";

/** What a target says of itself. */
export type Description = Pick<
  Run,
  | "backend"
  | "libraryVersion"
  | "protocolOnly"
  | "level"
  | "extensions"
  | "corrections"
  | "ownCalls"
>;

export interface Descriptions {
  readonly adapted: Description;
  /** Absent if the target cannot switch its corrections off. */
  readonly bare?: Description;
}

/** What an expectations file keeps in order to meet a known failure again under any seed. */
export type Replay =
  { readonly counterexample: Json } | { readonly seed: number; readonly runs: number };

interface Sampling {
  readonly seed: number;
  readonly runs: number;
  readonly replay?: Replay | undefined;
}

/** One test on the host's first target. */
export interface TestTask extends Sampling {
  readonly kind: "test";
  readonly id: string;
  readonly mode: Mode;
  /** The id of one correction to switch off. */
  readonly without?: string;
}

/** The round trip between two of the host's targets, by position. */
export interface PairTask extends Sampling {
  readonly kind: "pair";
  readonly from: number;
  readonly to: number;
}

/** One program of the fuzzer on the host's first target: by its number, or as it was stored. */
export interface FuzzTask {
  readonly kind: "fuzz";
  readonly program: { readonly seed: number; readonly index: number } | { readonly stored: Json };
}

/** The known bugs of the library behind the host's first target. */
export interface BugsTask {
  readonly kind: "bugs";
}

export type Task = TestTask | PairTask | FuzzTask | BugsTask;

export type Observed = Omit<Result, "id" | "clause" | "level" | "extension" | "dtypes" | "known">;

export interface Reply {
  readonly observed: Observed;
  readonly operations?: readonly OperationTally[];
  readonly milliseconds?: number;
  readonly bugs?: Run["bugs"];
  /** Of a fuzzed program: its longest table, and what is equal for failures of the same sort. */
  readonly fuzzed?: { readonly rows: number; readonly signature?: string };
}

export interface Mishap {
  readonly status: "error" | "timeout" | "crash";
  readonly message: string;
}

/** Holds loaded targets, in this process or in others, and runs one task at a time on each copy. */
export interface Host {
  /** Describes the first target. Rejects if that is neither a backend nor a protocol library. */
  describe(): Promise<Descriptions | Mishap>;
  /** Whatever the target does, this resolves. */
  perform(task: Task): Promise<Reply>;
}
