/**
 * Where the footgun tracer listens. Every call has the form `tracer()?.event(…)`, so while nobody
 * listens it is one failed lookup, and not even its arguments are evaluated.
 */
import type { Held, Runtime } from "./execution/runtime.ts";
import type { Schedule } from "./execution/schedule.ts";
import type { Plan, Source } from "./plan/plan.ts";
import type { Relation, Rows, Scope, Term } from "./terms/term.ts";

export type ResultForm = "data" | "native";

export interface ExecutionTracer {
  stepped(plan: Plan, result: Held): void;
  /** Awaited before the caller goes on, and so while its database is still open. Never rejects. */
  finished(schedule: Schedule, results: readonly unknown[]): Promise<void>;
}

export interface Tracer {
  /** A lazy frame has been made. */
  built(plan: Plan): void;
  /** A `Column` or a `Scalar` has been made. */
  bound(term: Term): void;
  /** The source that is held next is made of `input`. */
  importing(runtime: Runtime, input: unknown, method: "fromNative" | "fromValues"): void;
  /** The same for `from`, before its first `await`. It calls the result once it has the data. */
  converting(runtime: Runtime, input: unknown): () => void;
  /** The source that is held next is one group of `parent`. */
  splitting(parent: Plan): void;
  held(source: Source, held: Held): void;
  persisted(plan: Plan): void;
  /** An operation depends on the order of rows that have not been sorted. */
  needsOrder(rows: Rows, scope: Scope, operation: string): void;
  aligned(left: Rows, right: Rows): void;
  executing(runtime: Runtime, plans: readonly Plan[], form: ResultForm): ExecutionTracer;
  /** Values of a collected frame leave the API: those of one column, or all. */
  read(relation: Relation, name?: string): void;
  /** The same, where the tracer may hand out a stand-in that tells it which values are used. */
  lend<Values>(relation: Relation, form: "rows" | "columns" | "iterator", values: Values): Values;
}

/** Shared by all copies of isoframe. */
export const TRACING = Symbol.for("isoframe.tracing");

export function tracer(): Tracer | undefined {
  return (globalThis as { [TRACING]?: { current(): Tracer | undefined } })[TRACING]?.current();
}
