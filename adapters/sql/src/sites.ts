/** What a dialect's function is told about the place where it is written. `Id` names its corrections. */
import type {
  AnyFunctionName,
  Call,
  WindowColumn,
  WindowFunctionName,
} from "@isoframe/standard/plan/expression";
import type { LambdaFunctions } from "@isoframe/standard/plan/nested-functions";
import type { Facts } from "./facts.ts";
import type { Opaque } from "./relation.ts";
import type { NameNode, SortNode, Sql } from "./tree/nodes.ts";

/** Every function but the syntax of a lambda. */
export type FunctionName = Exclude<AnyFunctionName, keyof LambdaFunctions>;

export interface Site<Id extends string = string> {
  /** The column to name in an error. */
  readonly subject: string;
  readonly corrects: (id: Id) => boolean;
  /** Declares that the SQL is a formula, and not the database's own function for the job. */
  readonly composes: () => void;
  /** Declares that the SQL can raise an error, whose message would then hold `clue`. */
  readonly mayFail: (clue: string) => void;
}

/** A function reads only as many as it has operands. */
export type Operands<Operand> = readonly [Operand, Operand, Operand];

export interface CallSite<
  Name extends FunctionName = FunctionName,
  Id extends string = string,
> extends Site<Id> {
  readonly call: Call<Name>;
  /** A lambda is not among them. */
  readonly args: Operands<Sql>;
  readonly facts: Operands<Facts>;
  /** How the first operand is stored, if it is `"unknown"`. */
  readonly opaque: Opaque | undefined;
  /**
   * SQL for the same value that is short enough to repeat. It may be computed for every row, or
   * every call of the lambda that it is in, so it must not rely on a guard around it.
   */
  readonly share: (value: Sql) => Sql;
  /** A lambda's parameter, which hides no other name. */
  readonly fresh: (purpose: string) => NameNode;
  /** Writes the body of the lambda that is operand `at`, with this short SQL for its parameters. */
  readonly apply: (at: number, ...parameters: Sql[]) => Sql;
  /** Declares that the database may run the SQL as a join, which keeps no order. */
  readonly mayReorder: () => void;
}

export interface WindowSite<
  Name extends WindowFunctionName = WindowFunctionName,
  Id extends string = string,
> extends Site<Id> {
  readonly column: WindowColumn<Name>;
  /** The input column, or `*` if the function has none. */
  readonly input: Sql;
  readonly facts: Facts;
  /** Whether a group or frame can be without any value. */
  readonly mayBeEmpty: boolean;
  /** The order of a group's rows; none if the database promises it, or if they have none. */
  readonly order: readonly SortNode[];
  /** Completes the call of an aggregate function, so that it sees the rows of a group or frame. */
  readonly reduce: (call: Sql) => Sql;
  /** The call over the partition. Absent in a GROUP BY. */
  readonly over?: (call: Sql, order: readonly SortNode[], frame?: string) => Sql;
}

export type FunctionTable<Names extends FunctionName = FunctionName, Id extends string = string> = {
  readonly [Name in Names]: (site: CallSite<Name, Id>) => Sql;
};

export type WindowTable<
  Names extends WindowFunctionName = WindowFunctionName,
  Id extends string = string,
> = {
  readonly [Name in Names]: (site: WindowSite<Name, Id>) => Sql;
};
