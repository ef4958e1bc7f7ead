/** What the compiler needs to know about one kind of SQL. An optional member is a capability. */
import type { Context } from "@isoframe/standard/contract/contract";
import type { Call, Literal, WindowFunctionName } from "@isoframe/standard/plan/expression";
import type { SortStep } from "@isoframe/standard/plan/plan";
import type { Relation } from "./relation.ts";
import type { FunctionName, FunctionTable, WindowTable } from "./sites.ts";
import type { NameNode, Sql } from "./tree/nodes.ts";
import type { Syntax } from "./tree/print.ts";

export type RaisedError =
  "DTypeError" | "LimitError" | "ValueError" | "OverflowError" | "ShapeError" | "UnsupportedError";

/** The measures that the compiler can take against what a database would otherwise do. */
export type Safeguard =
  /** Gives a column another identifier where its name is none, or differs from another only by case. */
  | "renameColumns"
  /** Puts a fence between a step that drops rows and an expression that may fail. */
  | "fenceDroppedRows"
  /** Sorts and partitions by a copy of a float, so that its -0 comes out unchanged. */
  | "copyFloatKeys"
  /** Computes a slice apart from a join or a top-k sort that reads it. */
  | "isolateSlices"
  /** Breaks a sort's ties by the earlier order. */
  | "breakTies"
  /** Keeps the keys of the order through a window that sorts. */
  | "orderAfterWindow"
  /** Orders a running function over a UNION by its keys. */
  | "orderAfterUnion";

/** Lengths are those of `lengthOf`. None of these bears on a result. */
export interface Limits {
  /** By how much an optimizer may grow an expression, by putting in the definitions of its columns. */
  readonly maxGrowth: number;
  /** A longer operand that a function reads several times is computed once under a name. */
  readonly maxRepeatedLength: number;
  /** How much the copies of one column's definition may add to a fused SELECT. */
  readonly maxCopiedLength: number;
  /** How deep fusion may make an expression. */
  readonly maxFusedDepth: number;
}

/** Values that are computed side by side, by their identifiers. */
export type Layer = ReadonlyMap<string, Sql>;

export interface Lambdas {
  /** Within a lambda: `body`, after the layers, whose values are read as `bound(scope, id)`. */
  bind(scope: NameNode, layers: readonly Layer[], body: Sql): Sql;
  bound(scope: NameNode, id: string): Sql;
}

export interface Unnesting {
  /** The item of a SELECT that repeats each row for the elements of a list. */
  elementsOf(list: Sql): Sql;
  /** Beside that item: the place of each element in its list. */
  placesIn(list: Sql): Sql;
}

/** An expression that fails with "`subject` holds `value`, `problem`". */
export type Raise = (error: RaisedError, subject: string, value: Sql, problem: string) => Sql;

/** Faster forms of a sort, which give the same rows. */
export interface SortTuning {
  /** The input, with the keys that are to break the step's ties. */
  withTieBreakers(input: Relation, step: SortStep): Relation;
  /** Those of the `sorted` rows of `input` that may be among the first `limit`. */
  contenders(sorted: Relation, input: Relation, limit: number): Relation;
}

export interface Dialect<Id extends string = string> {
  /** Without its `semiJoins`, a semi or anti join is written as a join to the distinct keys. */
  readonly syntax: Syntax;
  /** A step with a function that is left out is emulated. */
  readonly functions: Partial<FunctionTable<FunctionName, Id>>;
  readonly windowFunctions: Partial<WindowTable<WindowFunctionName, Id>>;
  /** Why the dialect cannot compute this call, if it cannot. */
  refusal?(call: Call): string | undefined;
  /** Whether the name, once quoted, is an identifier. */
  canName(name: string): boolean;
  literal(literal: Literal, context: Context<Id>): Sql;
  /** Whether each is taken, or the id of the correction that it counts as. */
  readonly safeguards: Readonly<Record<Safeguard, Id | boolean>>;
  readonly limits: Limits;

  /** False at level 0: rows then have no positions, and only the keys of the last sort order them. */
  readonly hasRowOrder: boolean;
  /** Whether rows can be numbered and joined by number. Otherwise `zip` and `take` are emulated. */
  readonly hasPositionalJoins: boolean;
  /** Without it, the steps that must check their rows are emulated. */
  readonly raise?: Raise;
  /** Without it, a step with a lambda is emulated. It goes with the syntax's `lambdaHead`. */
  readonly lambdas?: Lambdas;
  /** Without it, `explode` is emulated. */
  readonly unnesting?: Unnesting;
  readonly sortTuning?: SortTuning;
}

/** Ask only where the safeguard is needed, since a correction is recorded by the asking. */
export function takes(safeguard: Safeguard, dialect: Dialect, context: Context): boolean {
  const setting = dialect.safeguards[safeguard];
  return typeof setting === "string" ? context.corrects(setting) : setting;
}
