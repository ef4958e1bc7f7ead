import type { Engine, Execution, Extension, GiveBack, Level } from "../contract/contract.ts";
import type { Field, TableData } from "../data/column-data.ts";
import { UnsupportedError } from "../basics/errors.ts";
import { source } from "../plan/build.ts";
import type { Plan, RowOrder, Source, Step } from "../plan/plan.ts";
import { SideTable } from "../basics/side-table.ts";
import { tracerOf } from "../basics/tracing.ts";
import { Loan } from "./loan.ts";
import { type Crossing, Recorder } from "./recorder.ts";

/** A result, as the engine's table, as data, or as both. One is made from the other on demand. */
export interface Held {
  readonly fields: readonly Field[];
  table?: unknown;
  data?: TableData;
  /** How `toNative` gives back a frame that starts from these rows, if not by the engine. */
  readonly giveBack?: GiveBack | undefined;
}

/** The tables of one execution. Those that no frame holds are released by its end. */
export interface TableLease {
  /** `held.table` has just been made, by a step from these tables or else from nothing. */
  made(held: Held, inputs?: readonly unknown[]): void;
  /** A frame holds this result, so its table lasts as long as the frame. */
  keep(held: Held): void;
  /** No later step reads this result. */
  done(held: Held): Promise<void>;
  close(): Promise<void>;
}

export interface TableLedger {
  lease(): TableLease;
}

export interface RuntimeSettings {
  readonly engine: Engine;
  /** Runs what the engine gives up on. */
  readonly fallback: Engine | undefined;
  /** Only for an engine that releases its tables. */
  readonly ledger?: TableLedger | undefined;
  /** Set by `withoutCorrections()`: even a step that the engine hands to the reference is refused. */
  readonly isBare?: boolean;
  readonly level: Level;
  readonly disabledCorrections: ReadonlySet<string>;
  /** Turns the plans as they were built into the plans that run. */
  readonly prepare: (roots: readonly Plan[]) => Plan[];
}

/** What the footgun tracer hears of a source. */
export interface SourceEvents {
  held(source: Source, held: Held): void;
}

/** The state behind one backend. Frames can be combined only if they share it. */
export class Runtime {
  readonly settings: RuntimeSettings;
  /** The rows of each source and of each persisted result, under its key. */
  readonly held = new SideTable<Held>();
  /** The execution that is computing a persisted result at this moment, under its key. */
  readonly computing = new WeakMap<object, Promise<unknown>>();
  readonly observers = new Set<(execution: Execution) => void>();
  /** These hear of terms, which an execution never sees. `memberListenersOf` gives their type. */
  readonly memberListeners = new Set<object>();

  constructor(settings: RuntimeSettings) {
    this.settings = settings;
  }

  recorder(subject: Step | Crossing): Recorder {
    const { engine, isBare = false, disabledCorrections } = this.settings;
    const loan = typeof subject === "string" ? undefined : new Loan(subject, engine, isBare);
    return new Recorder(subject, (id) => !disabledCorrections.has(id), loan);
  }

  /** A source for rows that exist already. */
  hold(held: Held, order: RowOrder = "source"): Source {
    const plan = source(held.fields, order);
    this.held.set(plan.key, held);
    tracerOf<SourceEvents>()?.held(plan, held);
    return plan;
  }

  /** A frame is given back as the kind of table that its leftmost source was. */
  giveBackOf(plan: Plan): GiveBack | undefined {
    let first = plan;
    while (first.kind !== "source") first = first.inputs[0]!;
    return this.held.get(first.key)?.giveBack;
  }

  requireLevel(needed: Level, what: string, remedy?: string): void {
    const { engine, level } = this.settings;
    if (needed <= level) return;
    throw new UnsupportedError(
      `${what} needs level ${needed}, and this ${engine.name} backend is at level ${level}.`,
      remedy,
    );
  }

  /** With a fallback, a backend offers every extension: what its engine lacks is emulated. */
  get extensions(): readonly Extension[] {
    const { engine, fallback } = this.settings;
    return [...new Set([...(engine.extensions ?? []), ...(fallback?.extensions ?? [])])];
  }
}
