/** What the step compilers need to know about one kind of SQL. */
import type { Context } from "@isoframe/standard/backend/contract";
import type {
  AnyFunctionName,
  Call,
  Literal,
  WindowColumn,
  WindowFunctionName,
} from "@isoframe/standard/plan/expression";
import type { LambdaFunctions } from "@isoframe/standard/plan/nested-functions";
import type { CorrectionId } from "../corrections.ts";
import type { Facts } from "./facts.ts";
import type { Opaque } from "./relation.ts";
import type { Layer } from "./shared-values.ts";

export type SqlContext = Context<CorrectionId>;

/** Every function but the syntax of a lambda. */
export type FunctionName = Exclude<AnyFunctionName, keyof LambdaFunctions>;

/** The place in a query where one function is being written. */
export interface Site {
  /** The column to name in an error. */
  readonly subject: string;
  readonly corrects: (id: CorrectionId) => boolean;
  /** Declares that the SQL is a formula, and not the database's own function for the job. */
  readonly composes: () => void;
  /** Declares that the SQL can raise an error, whose message would then hold `clue`. */
  readonly mayFail: (clue: string) => void;
}

/** A function reads only as many as it has operands. */
type Operands<Operand> = readonly [Operand, Operand, Operand];

export interface CallSite<Name extends FunctionName = FunctionName> extends Site {
  readonly call: Call<Name>;
  /** Each can stand beside any operator without parentheses, as the result must. A lambda has none. */
  readonly args: Operands<string>;
  readonly facts: Operands<Facts>;
  /** How the first operand is stored, if it is `"unknown"`. */
  readonly opaque: Opaque | undefined;
  /**
   * SQL for the same value that is short enough to repeat. It may be computed for every row, or
   * every call of the lambda that it is in, so it must not rely on a guard around it.
   */
  readonly share: (sql: string) => string;
  /** An identifier for a lambda's parameter, which hides no other. */
  readonly fresh: (purpose: string) => string;
  /** Writes the body of the lambda that is operand `at`, with this short SQL for its parameters. */
  readonly apply: (at: number, ...parameters: string[]) => string;
  /** Declares that the database may run the SQL as a join, which keeps no order. */
  readonly mayReorder: () => void;
}

export interface WindowSite<Name extends WindowFunctionName = WindowFunctionName> extends Site {
  readonly column: WindowColumn<Name>;
  /** The input column, if the function has one. */
  readonly input: string;
  readonly facts: Facts;
  /** Whether a group or frame can be without any value. */
  readonly mayBeEmpty: boolean;
  /** The terms of an ORDER BY for the rows of a group; none if DuckDB promises their order, or if they have none. */
  readonly order: readonly string[];
  /** Completes the call of an aggregate function, so that it sees the rows of a group or frame. */
  readonly reduce: (call: string) => string;
  /** The OVER clause of the partition. Absent in a GROUP BY. */
  readonly over?: (order: readonly string[], frame?: string) => string;
}

export type FunctionTable<Names extends FunctionName = FunctionName> = {
  readonly [Name in Names]: (site: CallSite<Name>) => string;
};

export type WindowTable<Names extends WindowFunctionName = WindowFunctionName> = {
  readonly [Name in Names]: (site: WindowSite<Name>) => string;
};

export type RaisedError =
  "DTypeError" | "LimitError" | "ValueError" | "OverflowError" | "ShapeError" | "UnsupportedError";

export interface Dialect {
  readonly functions: FunctionTable;
  readonly windowFunctions: WindowTable;
  /** Why the dialect cannot compute this call, if it cannot. */
  refusal(call: Call): string | undefined;
  identifier(name: string): string;
  /** Whether the name, once quoted, is an identifier. */
  canName(name: string): boolean;
  literal(literal: Literal, context: SqlContext): string;
  /** An expression that fails with "`subject` holds `value`, `problem`". */
  raise(error: RaisedError, subject: string, value: string, problem: string): string;
  /** An expression that fails with this message. */
  fail(error: RaisedError, message: string): string;
  /** Within a lambda: `body`, after the layers, whose values are read as `bound(scope, id)`. */
  bind(scope: string, layers: readonly Layer[], body: string): string;
  bound(scope: string, id: string): string;
  /** The item of a SELECT that repeats each row for the elements of a list. */
  elementsOf(list: string): string;
  /** Beside that item: the place of each element in its list. */
  placesIn(list: string): string;
  /** The same rows, in a form that the optimizer moves no filter into. */
  fence(query: string): string;
}
