/**
 * The backend contract. An implementer writes an `Engine`; `defineBackend` puts the whole API on
 * top of it. Names, dtypes, broadcasting and levels are settled before an engine sees a step.
 */
import type { ExactValue, Field, TableData } from "../data/column-data.ts";
import type { Dtype } from "../dtypes/dtype.ts";
import type { Extension } from "../plan/definitions/definition.ts";
import type { Call, WindowColumn } from "../plan/expression.ts";
import type { StepKind, StepOf } from "../plan/plan.ts";

export type Level = 0 | 1 | 2;

export type { Extension };

export type Awaitable<Value> = Value | Promise<Value>;

/** A guard or rewrite that makes one of the library's own operations obey the specification. */
export interface Correction {
  readonly id: string;
  /** One sentence on what the library does without it. */
  readonly without: string;
  /** The id of the clause it serves. */
  readonly clause: string;
}

/** What an engine is told, and tells, while it lowers or runs one operation. */
export interface Context<CorrectionId extends string = string> {
  /**
   * Whether to apply a correction. A `true` also records the operation as corrected, so ask only
   * at the point where the correction is needed.
   */
  corrects(id: CorrectionId): boolean;
  /** Records the operation as composed: built from other operations of the library than its own. */
  composes(): void;
  /** Gives up the whole step, which then runs on the fallback engine and counts as emulated. */
  emulate(reason: string): never;
  /** The context of one function of the step, so that its corrections are recorded against it. */
  within(operation: Call | WindowColumn): Context<CorrectionId>;
}

/** Runs a lowered step on its inputs' tables, which it must leave unchanged. */
export type Run<Table> = (...inputs: Table[]) => Awaitable<Table>;

/** Translates a step without touching data. `explain()` stops here; execution goes on to run it. */
export type Lowering<Kind extends StepKind, Table, CorrectionId extends string = string> = (
  step: StepOf<Kind>,
  context: Context<CorrectionId>,
) => Run<Table>;

export type Lowerings<Table, CorrectionId extends string = string> = {
  readonly [Kind in Exclude<StepKind, "explode">]: Lowering<Kind, Table, CorrectionId>;
} & {
  /** Only an engine that has lists and structs needs this. */
  readonly explode?: Lowering<"explode", Table, CorrectionId>;
};

/** Makes the caller's kind of table from a result. */
export type GiveBack = (data: TableData) => Awaitable<unknown>;

/** A user's table, as an engine has taken it. */
export interface Adopted<Table> {
  readonly table: Table;
  readonly fields: readonly Field[];
  /** Says that the engine has obeyed `nanAsNull`. Otherwise steps that do so are added. */
  readonly readsNanAsNull?: boolean | undefined;
  /** For a table of another kind than `toNative` gives: makes that kind, in its place. */
  readonly giveBack?: GiveBack | undefined;
}

/**
 * What a library cannot store. A step is emulated if its input, a literal in it or the dtype of a
 * result is such, and rows that hold such a thing never reach `load`.
 */
export interface CannotHold {
  dtype?(dtype: Dtype): boolean;
  /** Asked of each value that is loaded, null included. What a step computes is not looked at. */
  value?(value: ExactValue, dtype: Dtype): boolean;
}

/**
 * `Table` is whatever the engine passes from step to step; `Native` is the library's own table as
 * its users know it. `Accepted` is what `fromNative` takes.
 */
export interface Engine<
  Table = unknown,
  Native = unknown,
  CorrectionId extends string = string,
  Accepted = Native,
> {
  readonly name: string;
  readonly libraryVersion: string;
  readonly level: Level;
  /**
   * Only with "nested" does the engine see lists, structs and their functions. Otherwise it carries
   * such a column as an `"unknown"` one of JS values, and whatever computes on one is emulated.
   */
  readonly extensions?: readonly Extension[];
  /** Whether `load` uses fixed-width values where they lie, which `allowCopy: false` asks for. */
  readonly sharesMemory?: boolean;
  readonly corrections?: readonly (Correction & { readonly id: CorrectionId })[];
  readonly cannotHold?: CannotHold;

  /** A kind that is left out is emulated. Type the table as `Lowerings` to require them all. */
  readonly steps: Partial<Lowerings<Table, CorrectionId>>;

  /** Makes a table from data, when an execution first needs it. It may give up, as a step may. */
  load(data: TableData, context: Context<CorrectionId>): Awaitable<Table>;
  /** Gives a table's data, with exactly these fields. */
  read(
    table: Table,
    fields: readonly Field[],
    context: Context<CorrectionId>,
  ): Awaitable<TableData>;

  /** Wraps a user's table, unchanged. `declared` holds the dtypes that the user asked for. */
  fromNative(
    native: Accepted,
    declared: readonly Field[],
    context: Context<CorrectionId>,
    options?: { readonly nanAsNull: boolean },
  ): Adopted<Table>;
  /** Throws `UnsupportedError` rather than round or drop a value that the library cannot hold. */
  toNative(
    table: Table,
    fields: readonly Field[],
    context: Context<CorrectionId>,
  ): Awaitable<Native>;

  /**
   * Frees a table that `load`, a step or `materialize` made, once, when nothing needs it any more.
   * A table that came through `fromNative` or went through `toNative` is the user's, and is left.
   */
  release?(table: Table): Awaitable<void>;

  /**
   * For a library whose tables are queries. Its `load` and its steps then return at once and
   * compute nothing; only `read`, `toNative` and `materialize` run the library.
   */
  readonly lazy?: {
    /** Runs the query, and gives a table that can be used many times without running it again. */
    materialize(
      table: Table,
      fields: readonly Field[],
      context: Context<CorrectionId>,
    ): Awaitable<Table>;
    /**
     * Whether a table from `fromNative` is itself a query, which may give other rows each time. One
     * that several queries of an execution read is then materialized first.
     */
    isQuery?(table: Table): boolean;
    /** The query as text, for `explain()`. */
    describe(table: Table, fields: readonly Field[], context: Context<CorrectionId>): string;
  };
}

/** From the nearest to the library's own operation to the furthest. */
export type Way = "native" | "corrected" | "composed" | "emulated";

/** How one operation ran: a step such as `sort`, or a function such as `add`, on one dtype. */
export interface OperationRecord {
  readonly operation: string;
  /** The name of the dtype that it worked on, or null for a step that only moves rows. */
  readonly dtype: string | null;
  readonly way: Way;
  readonly corrections: readonly string[];
  /** Set on the function in whose own context the engine gave up the step. */
  readonly isCause?: boolean;
}

/** One step that ran, or one crossing of the library's boundary. */
export interface StepRecord {
  readonly kind: StepKind | "load" | "read" | "toNative" | "materialize";
  /** The step as `explain()` prints it. */
  readonly description: string;
  readonly operations: readonly OperationRecord[];
  /** Why the step left the library, if it did. */
  readonly emulated: string | null;
}

/** What `backend.observe` reports when an execution ends, whether it succeeded or not. */
export interface Execution {
  readonly steps: readonly StepRecord[];
}
