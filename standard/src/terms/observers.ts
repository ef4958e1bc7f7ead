/** What the footgun tracer and the suite hear while a program builds its frames and terms. */
import type { ExecutionEvents } from "../execution/execute.ts";
import type { Runtime, SourceEvents } from "../execution/runtime.ts";
import type { Plan } from "../plan/plan.ts";
import { tracerOf } from "../basics/tracing.ts";
import type { BindingScope, FrameRelation, Term, TermRows } from "./term.ts";

/** Every event that the footgun tracer hears. */
export interface Tracer extends SourceEvents, ExecutionEvents {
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
  persisted(plan: Plan): void;
  /** An operation depends on the order of rows that have not been sorted. */
  needsOrder(rows: TermRows, scope: BindingScope, operation: string): void;
  aligned(left: TermRows, right: TermRows): void;
  /** Values of a collected frame leave the API: those of one column, or all. */
  read(relation: FrameRelation, name?: string): void;
  /** The same, where the tracer may hand out a stand-in that tells it which values are used. */
  lend<Values>(
    relation: FrameRelation,
    form: "rows" | "columns" | "iterator",
    values: Values,
  ): Values;
}

export const tracer: () => Tracer | undefined = tracerOf;

/** Hears what the public members build, as they build it. */
export interface MemberListener {
  /** `member` has made `result` of `operands`. */
  applied(member: string, operands: readonly Term[], result: Term, scope: BindingScope): void;
  /** A frame has been made within these members, of which the first called the others. */
  derived(members: readonly string[]): void;
}

export function memberListenersOf(runtime: Runtime): Set<MemberListener> {
  return runtime.memberListeners as Set<MemberListener>;
}
