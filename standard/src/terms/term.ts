/**
 * A term is an expression that has been bound to its frames and type-checked. It can say more
 * than a plan's `Expression`: it may reduce, look at other rows, or reach into another frame.
 * `lower.ts` spells that out as steps.
 */
import type { ExactValue, Field } from "../data/column-data.ts";
import type { Dtype } from "../dtypes/dtype.ts";
import type { Runtime } from "../execution/runtime.ts";
import type { AnyFunctionName, ReductionName, WindowFunctionName } from "../plan/expression.ts";
import type { Plan } from "../plan/plan.ts";

/** The state of one frame. Its identity is what makes two columns related. */
export interface FrameRelation {
  readonly runtime: Runtime;
  readonly plan: Plan;
  /** How many calls led here, for the limit on depth. */
  readonly depth: number;
  /** Known only for a collected frame or a free-standing column. */
  readonly length?: number;
  readonly isFreeStanding?: boolean;
}

/** Stands for a number of rows. Terms that share one can be combined. */
export interface RowExtent {
  readonly length?: number;
  /** Set for the result of an operation that changes the length, such as `filter`. */
  readonly resizedBy?: string;
}

export interface SortTerm {
  readonly term: Term;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** The rows that a term has a value for. */
export interface TermRows {
  /** The frame that they came from. */
  readonly parent: FrameRelation;
  /** The plan that has them in their order: the parent's, unless they were sorted or resized. */
  readonly plan: Plan;
  readonly extent: RowExtent;
  /** Within groups, rows cannot leave or move: these say which still count, and in what order. */
  readonly where?: Term;
  readonly orderBy?: readonly SortTerm[];
}

/** The groups of an `aggregate` or an `over`. */
export interface TermGroups {
  readonly keys: readonly Term[];
  readonly orderBy: readonly SortTerm[];
  readonly nesting: number;
}

/** Where an expression is being bound. */
export interface BindingScope {
  readonly relation: FrameRelation;
  readonly groups?: TermGroups;
  /** The callbacks that it is within. Only the binding of recipes looks into this. */
  readonly environment?: unknown;
}

/** A parameter of a lambda. Of nested lambdas, the inner one has the greater `owner`. */
export interface LambdaVariable {
  readonly owner: number;
}

interface Base {
  readonly dtype: Dtype;
  /** `null` for a single value, which broadcasts. */
  readonly rows: TermRows | null;
  /** Every term that must be computed first. */
  readonly args: readonly Term[];
  /** The leftmost column, for messages. */
  readonly label?: string | undefined;
  /** The parameters that it uses of the lambdas around it. Absent if there are none. */
  readonly free?: readonly LambdaVariable[] | undefined;
  /** For a list: another whose elements correspond to its own, one to one. */
  readonly collection?: Term;
  /** The term that it counts as, when collections are compared. */
  readonly sameAs?: Term;
  /** Whether it holds only the nulls of an untyped column, and so can take any other dtype. */
  readonly untyped?: boolean | undefined;
}

export interface ColumnTerm extends Base {
  readonly kind: "column";
  readonly plan: Plan;
  readonly field: Field;
  /** Whether the plan has one row, which stands for every row. */
  readonly single: boolean;
  /** For a persisted column: what it stores, to compute again where rows cannot be matched. */
  readonly original?: Term;
}

export interface LiteralTerm extends Base {
  readonly kind: "literal";
  readonly value: ExactValue;
  /** Present while the literal may still adopt another dtype: the value as it was written. */
  readonly written?: { readonly value: unknown };
}

export interface CallTerm extends Base {
  readonly kind: "call";
  readonly fn: AnyFunctionName;
  readonly options: object;
}

/** `args` is the input, if the function has one, and then the keys of `groups`. */
export interface ReduceTerm extends Base {
  readonly kind: "reduce";
  readonly fn: ReductionName;
  readonly options: object;
  readonly input: Term | null;
  readonly over: TermRows;
  readonly groups?: TermGroups;
}

/** `args` is the input, if the function has one, and then the partition and order keys. */
export interface WindowTerm extends Base {
  readonly kind: "window";
  readonly fn: WindowFunctionName;
  readonly options: object;
  readonly input: Term | null;
  readonly partitionBy: readonly Term[];
  readonly orderBy: readonly SortTerm[];
}

/** True where `args[0]` is in the only column of `values`, whose rows are distinct; else null. */
export interface MemberTerm extends Base {
  readonly kind: "member";
  readonly values: Plan;
}

export type Term = ColumnTerm | LiteralTerm | CallTerm | ReduceTerm | WindowTerm | MemberTerm;

/** Builds a term from its operands, or throws whatever the dtypes and shapes reveal. */
export type TermOperation = (operands: readonly [Term, ...Term[]], scope: BindingScope) => Term;
