/** What the suite's tests and its runner know about each other. */
import type { Cause, Failure, Json } from "@isoframe/reports/report";
import type { Backend } from "@isoframe/standard";
import type { Extension, Level } from "@isoframe/standard/contract/contract";

export type { Cause, Failure, Json };

/** Where a case comes from: an expectations file, the test's own list, or its generator. */
export type CaseKind = "replayed" | "edge" | "random";

export interface RunOptions {
  /** Already mixed with the test's id, so a result does not depend on which other tests run. */
  readonly seed: number;
  /** The least number of random cases that a test with a generator runs, unless one fails. */
  readonly runs: number;
  /** A stored `Failure.counterexample`, to try before any generated case. */
  readonly replay?: Json;
  /** With `false`, a failing case may be reported as it was found and with no cause, which is quicker. */
  readonly shrinks?: boolean;
  /** Called once for each case that the backend is given. Repeats and shrinking do not count. */
  readonly onCase?: (kind: CaseKind) => void;
}

/** `calls` are those of a library that is tested alone. */
export type Outcome =
  /** `choice` is the permitted outcome that the backend took, for an open clause. */
  | { readonly status: "pass"; readonly choice?: string; readonly calls?: readonly string[] }
  /** A wrong value, dtype or error, including an error where a value was due. */
  | { readonly status: "fail"; readonly failure: Failure; readonly calls?: readonly string[] }
  /** The backend threw `UnsupportedError`, and no case gave a wrong result. */
  | { readonly status: "unsupported"; readonly reason: string }
  /** It says nothing about a library alone. */
  | { readonly status: "skip"; readonly reason: string };

export interface ConformanceTest {
  /** Stable, of the form `area/operation/aspect`, in letters, digits and hyphens. */
  readonly id: string;
  /** The id of the clause that it checks. */
  readonly clause: string;
  /** The lowest level at which every call that it makes is allowed. */
  readonly level: Level;
  /** Set when it is scored under an extension rather than under its level. */
  readonly extension?: Extension;
  /** The names of the dtypes that it is about. */
  readonly dtypes: readonly string[];
  /** Statements that show one typical case, in the form of `Failure.code`. */
  example(): string;
  /** Uses the backend only through the public API. Needs no Node built-in. */
  run(backend: Backend, options: RunOptions): Promise<Outcome>;
}
