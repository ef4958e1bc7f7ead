import type { Field } from "../data/column-data.ts";
import type { Aggregation, ColumnReference, Expression, WindowColumn } from "./expression.ts";

/** Where a step's row order comes from. With `"none"`, any order is right. */
export type RowOrder = "source" | "sorted" | "none";

interface Node<Kind extends string, Inputs extends readonly Plan[]> {
  readonly kind: Kind;
  readonly inputs: Inputs;
  /** The output columns: at least one, with distinct names that may be any string. */
  readonly fields: readonly Field[];
  readonly order: RowOrder;
}

type One = readonly [input: Plan];
type Two = readonly [left: Plan, right: Plan];

export interface SortKey {
  readonly column: ColumnReference;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** Picks, reorders and renames: `fields[i]` is the input's `columns[i]`, which may repeat. */
export interface SelectStep extends Node<"select", One> {
  readonly columns: readonly string[];
}

/** Computes columns from the input. One of an existing name takes its place; others go last. */
export interface AssignStep extends Node<"assign", One> {
  readonly columns: readonly { readonly name: string; readonly expression: Expression }[];
}

/** Keeps the rows where the predicate is true. */
export interface FilterStep extends Node<"filter", One> {
  readonly predicate: Expression;
}

/** A stable sort with NaN as the greatest number, which keeps the first `limit` rows if not null. */
export interface SortStep extends Node<"sort", One> {
  readonly keys: readonly SortKey[];
  readonly limit: number | null;
}

/** A Python slice of the rows. `step` is not zero; a null bound is the open end. */
export interface SliceStep extends Node<"slice", One> {
  readonly start: number | null;
  readonly stop: number | null;
  readonly step: number;
}

/** One row for each distinct key, keys first. With no keys: one row, even for an empty input. */
export interface AggregateStep extends Node<"aggregate", One> {
  readonly keys: readonly ColumnReference[];
  readonly columns: readonly Aggregation[];
}

/**
 * Appends columns computed within each partition, whose rows are taken in `orderBy` order with
 * ties in input order. The rows themselves stay in input order.
 */
export interface WindowStep extends Node<"window", One> {
  readonly partitionBy: readonly ColumnReference[];
  readonly orderBy: readonly SortKey[];
  readonly columns: readonly WindowColumn[];
}

export type JoinKind = "inner" | "left" | "outer" | "semi" | "anti" | "cross";

/**
 * The left columns and then, except for "semi" and "anti", the right ones, keys included. The two
 * sides share no name, and paired keys share a dtype. Only "cross" has no keys.
 */
export interface JoinStep extends Node<"join", Two> {
  readonly how: JoinKind;
  readonly leftOn: readonly ColumnReference[];
  readonly rightOn: readonly ColumnReference[];
}

/** The rows of each input in turn. All have the same fields. */
export type ConcatStep = Node<"concat", readonly Plan[]>;

/** Appends the columns of the right input, which has exactly one row, to every row of the left. */
export type BroadcastStep = Node<"broadcast", Two>;

/** Appends the columns of the right input, by position. Unequal lengths are a `ShapeError`. */
export type ZipStep = Node<"zip", Two>;

/**
 * The left rows at the positions in the right input's only column, of any integer dtype. A null
 * position gives a row of nulls; one that is negative or too large is a `ValueError`.
 */
export type TakeStep = Node<"take", Two>;

/** A row for each element of a list column, which takes the list's place. An empty or null list gives none. */
export interface ExplodeStep extends Node<"explode", One> {
  readonly column: ColumnReference;
}

/** What an engine lowers. */
export type Step =
  | SelectStep
  | AssignStep
  | FilterStep
  | SortStep
  | SliceStep
  | AggregateStep
  | WindowStep
  | JoinStep
  | ConcatStep
  | BroadcastStep
  | ZipStep
  | TakeStep
  | ExplodeStep;

export type StepKind = Step["kind"];
export type StepOf<Kind extends StepKind> = Extract<Step, { kind: Kind }>;

/** A table that exists already. Its rows are kept beside the plan, under the identity of `key`. */
export interface Source extends Node<"source", readonly []> {
  readonly key: object;
}

/** A result that is computed at most once, and from then on is a source with the same `key`. */
export interface Persist extends Node<"persist", One> {
  readonly key: object;
}

/** Frozen plain data: a graph without cycles, in which a step may feed several others. */
export type Plan = Step | Source | Persist;
