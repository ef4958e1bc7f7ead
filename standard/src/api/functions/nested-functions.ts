/** The functions that make lists and structs, as dtypes or as values, and that loop. */
import type { Dtype, ListDtype, StructDtype } from "../../dtypes/dtype.ts";
import { isWrittenDtype, parseDtype } from "../../dtypes/parse.ts";
import { listDtype, structDtype } from "../../dtypes/nested.ts";
import { MAX_ITERATIONS } from "../../plan/definitions/lists.ts";
import { iterateTerm } from "../../terms/lists.ts";
import { listOf, structOf } from "../../terms/structs.ts";
import { checkInteger, checkOptions, entriesOf } from "../../basics/arguments.ts";
import { capture, combineWithCallbacks } from "../recipes/callbacks.ts";
import { asMember } from "../../basics/calling.ts";
import { type Expr, makeExpr } from "../classes/expr.ts";
import { col } from "./functions.ts";
import { combine } from "../recipes/inputs.ts";
import { checkArguments } from "../../basics/signature.ts";
import type {
  DtypeOf,
  Input,
  KindOf,
  LiteralValue,
  Of,
  Plain,
  Schema,
  Typed,
  Widest,
} from "../classes/types.ts";

/**
 * The dtype of lists of `inner`; or, given an array, a list of those values in each row.
 *
 * @example list(struct({ pt: "float64" }))
 * @example list([col("x"), col("y")])
 */
export function list<const D extends Dtype>(inner: D): ListDtype<D>;
export function list<I extends Input>(
  elements: readonly I[],
): Of<Widest<KindOf<I>>, ListDtype<DtypeOf<I>>, string>;
export function list(inner: Dtype | readonly Input[]): unknown {
  checkArguments("mappable list(dtype or elements)", arguments);
  return Array.isArray(inner)
    ? asMember("list", () => combine(listOf, Array.from(inner), makeExpr))
    : listDtype(parseDtype(inner));
}

type KindOfField<I> = I extends string ? "expr" : KindOf<I>;

/**
 * The dtype of records with these fields, if every one is a dtype; otherwise a record of these
 * values in each row, where a string names a column.
 *
 * @example struct({ pt: "float64", charge: "int8" })
 * @example struct({ total: a.add(b), first: a })
 */
export function struct<const Fields extends Schema>(
  fields: Fields,
): StructDtype<Plain<{ -readonly [Name in keyof Fields]: Fields[Name] }>>;
export function struct<Fields extends { readonly [name: string]: Input }>(
  fields: Fields,
): Of<
  Widest<KindOfField<Fields[keyof Fields]>>,
  StructDtype<
    Plain<{ [Name in keyof Fields]: Fields[Name] extends string ? Dtype : DtypeOf<Fields[Name]> }>
  >,
  string
>;
export function struct(fields: ReadonlyMap<string, Dtype>): StructDtype;
export function struct(fields: object): unknown {
  checkArguments("mappable struct(fields)", arguments);
  const entries = entriesOf("struct", fields);
  if (entries.every(([, value]) => isWrittenDtype(value)))
    return structDtype(entries.map(([name, dtype]) => ({ name, dtype: parseDtype(dtype) })));
  const operands = entries.map(([, value]) => (typeof value === "string" ? col(value) : value));
  return asMember("struct", () =>
    combine(
      (terms) =>
        structOf(
          entries.map(([name]) => name),
          terms,
        ),
      operands,
      makeExpr,
    ),
  );
}

export interface IterateOptions<State> {
  /** The step is taken at most this often, and the state after that is the result. */
  readonly maxSteps: number;
  /** Whether to take another step. Without it, all `maxSteps` are taken. */
  readonly while?: (state: State) => Typed | boolean;
}

type StateOf<I> = Expr<I extends Typed ? DtypeOf<I> : Dtype>;

/**
 * A bounded loop for each row, or for each element when it is used within a list's callback.
 *
 * @example iterate(p, (q) => particles.list.get(q.field("parent")), { while: (q) => q.field("parent").ge(0), maxSteps: 20 })
 */
export function iterate<I extends Typed | LiteralValue, R extends Typed | LiteralValue>(
  initial: I,
  step: (state: StateOf<I>) => R,
  options: IterateOptions<StateOf<I>>,
): Of<KindOf<I> extends "column" ? "column" : "expr", DtypeOf<R>, string> {
  checkArguments("iterate(initial, step, options)", arguments);
  const { maxSteps, while: condition } = checkOptions("iterate", options, ["maxSteps", "while"]);
  const bound = checkInteger("the maxSteps of iterate", maxSteps, 0, MAX_ITERATIONS);
  const captured = [step, ...(condition === undefined ? [] : [condition])].map((callback) =>
    capture("iterate", callback, 1, makeExpr),
  );
  return asMember("iterate", () =>
    combineWithCallbacks(
      ([start], [next, goesOn]) => iterateTerm(start, next!, goesOn, bound),
      [initial],
      captured,
      makeExpr,
    ),
  );
}
