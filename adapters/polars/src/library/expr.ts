/**
 * Polars expressions, built in the library's serialized form. The JS methods of nodejs-polars reach
 * only part of Polars: they have no `sqrt`, no power by a column and no negative 64-bit literal.
 * A test holds these builders to what the library's own give.
 */
import { dialect } from "./binding.ts";
import type { Json } from "./json.ts";

/** Work between two queries, which `Query` does when it meets the expression. */
export type Staging =
  /** The inputs are computed as columns first. */
  | { readonly kind: "columns" }
  /** The inputs are a value, the rows where it is refused, and what the error shows of such a row. */
  | { readonly kind: "check"; readonly error: (shown: string) => Error }
  /** The Int64 input is mapped by a JS function, which is called once for each distinct value. */
  | { readonly kind: "lookUp"; readonly map: (key: bigint) => bigint };

/** An expression may be used many times: `Query` computes it once. */
export class Expr {
  readonly inputs: readonly Expr[];
  readonly build: (...inputs: Json[]) => Json;
  readonly staging: Staging | undefined;

  constructor(inputs: readonly Expr[], build: (...inputs: Json[]) => Json, staging?: Staging) {
    this.inputs = inputs;
    this.build = build;
    this.staging = staging;
  }

  /** The whole tree as it stands, with no staging and nothing shared. */
  inline(): Json {
    return this.build(...this.inputs.map((input) => input.inline()));
  }

  /** A member of Polars' `FunctionExpr`, with this as its first input. */
  call(name: Json, ...others: readonly Expr[]): Expr {
    return new Expr([this, ...others], (...input) => ({ Function: { input, function: name } }));
  }

  /** A member of `StringFunction`. */
  str(name: Json, ...others: readonly Expr[]): Expr {
    return this.call({ StringExpr: name }, ...others);
  }

  /** A member of `TemporalFunction`. */
  dt(name: Json, ...others: readonly Expr[]): Expr {
    return this.call({ TemporalExpr: name }, ...others);
  }

  /** A member of `ListFunction`. */
  list(name: Json, ...others: readonly Expr[]): Expr {
    return this.call({ ListExpr: name }, ...others);
  }

  /** For each list, `body` computed on its elements, for which `element` stands. */
  evaluate(body: Expr): Expr {
    const evaluation = body.inline();
    return this.wrap((expr) => ({ Eval: { expr, evaluation, variant: "List" } }));
  }

  /** The elements of all lists, end to end. */
  elements(): Expr {
    const options = { empty_as_null: false, keep_nulls: false };
    return this.wrap((input) => ({ Explode: { input, options } }));
  }

  field(name: string): Expr {
    return this.call({ StructExpr: { FieldByName: name } });
  }

  /** A member of `AggExpr` that has no options. */
  aggregate(name: string): Expr {
    return this.wrap((input) => ({ Agg: { [name]: input } }));
  }

  /** All values as one list. */
  implode(): Expr {
    return this.wrap((input) => dialect().implode(input));
  }

  quantile(fraction: Expr, method: string): Expr {
    return this.wrap((input) => dialect().quantile(input, fraction.inline(), method));
  }

  wrap(build: (input: Json) => Json): Expr {
    return new Expr([this], build);
  }

  #binary(op: string, other: Expr): Expr {
    return new Expr([this, other], (left, right) => ({ BinaryExpr: { left, op, right } }));
  }

  add(other: Expr): Expr {
    return this.#binary("Plus", other);
  }

  sub(other: Expr): Expr {
    return this.#binary("Minus", other);
  }

  mul(other: Expr): Expr {
    return this.#binary("Multiply", other);
  }

  div(other: Expr): Expr {
    return this.#binary("RustDivide", other);
  }

  floorDiv(other: Expr): Expr {
    return this.#binary("FloorDivide", other);
  }

  mod(other: Expr): Expr {
    return this.#binary("Modulus", other);
  }

  eq(other: Expr): Expr {
    return this.#binary("Eq", other);
  }

  neq(other: Expr): Expr {
    return this.#binary("NotEq", other);
  }

  lt(other: Expr): Expr {
    return this.#binary("Lt", other);
  }

  ltEq(other: Expr): Expr {
    return this.#binary("LtEq", other);
  }

  gt(other: Expr): Expr {
    return this.#binary("Gt", other);
  }

  gtEq(other: Expr): Expr {
    return this.#binary("GtEq", other);
  }

  and(other: Expr): Expr {
    return this.#binary("And", other);
  }

  or(other: Expr): Expr {
    return this.#binary("Or", other);
  }

  not(): Expr {
    return this.call({ Boolean: "Not" });
  }

  isNull(): Expr {
    return this.call({ Boolean: "IsNull" });
  }

  isNotNull(): Expr {
    return this.call({ Boolean: "IsNotNull" });
  }

  isNan(): Expr {
    return this.call({ Boolean: "IsNan" });
  }

  isNotNan(): Expr {
    return this.call({ Boolean: "IsNotNan" });
  }

  isFinite(): Expr {
    return this.call({ Boolean: "IsFinite" });
  }

  isInfinite(): Expr {
    return this.call({ Boolean: "IsInfinite" });
  }

  abs(): Expr {
    return this.call("Abs");
  }

  fillNull(other: Expr): Expr {
    return this.call("FillNull", other);
  }

  /** Gives null for a value that the type cannot hold, unless it is strict. */
  cast(type: Json, strict = false): Expr {
    const options = strict ? "Strict" : "NonStrict";
    return this.wrap((expr) => ({ Cast: { expr, dtype: { Literal: type }, options } }));
  }

  alias(name: string): Expr {
    return this.wrap((input) => ({ Alias: [input, name] }));
  }

  filter(mask: Expr): Expr {
    return new Expr([this, mask], (input, by) => ({ Filter: { input, by } }));
  }

  gather(positions: Expr): Expr {
    return new Expr([this, positions.cast("UInt32")], (expr, idx) => ({
      Gather: { expr, idx, returns_scalar: false, null_on_oob: false },
    }));
  }

  count(): Expr {
    return this.wrap((input) => ({ Agg: { Count: { input, include_nulls: false } } }));
  }

  extreme(end: "Min" | "Max", propagateNans = false): Expr {
    return this.wrap((input) => ({ Agg: { [end]: { input, propagate_nans: propagateNans } } }));
  }

  any(): Expr {
    return this.call({ Boolean: { Any: { ignore_nulls: true } } });
  }

  /** The same values, unless `refused` is true of a row: then the step throws. */
  unless(refused: Expr, shown: Expr, error: (shown: string) => Error): Expr {
    return new Expr([this, refused, shown], (value) => value, { kind: "check", error });
  }

  lookUp(map: (key: bigint) => bigint): Expr {
    return new Expr([this], (value) => value, { kind: "lookUp", map });
  }
}

export function leaf(json: Json): Expr {
  return new Expr([], () => json);
}

export function col(name: string): Expr {
  return leaf({ Column: name });
}

export function nth(position: number): Expr {
  return leaf({ Selector: { ByIndex: { indices: [position], strict: true } } });
}

export const len: Expr = leaf("Len");
export const untypedNull: Expr = leaf({ Literal: { Scalar: { Null: "Null" } } });
export const element: Expr = leaf("Element");

/** Its fields have the names of its members. */
export function asStruct([first, ...others]: readonly Expr[]): Expr {
  return first!.call("AsStruct", ...others);
}

/** Without a third argument, null where the condition does not hold. */
export function when(condition: Expr, then: Expr, otherwise?: Expr): Expr {
  const inputs = [condition, then, otherwise ?? untypedNull];
  return new Expr(inputs, (predicate, truthy, falsy) => ({
    Ternary: { predicate, truthy, falsy },
  }));
}

/** The position of each row in its frame or partition, from 0. */
export function rowIndex(type: Json): Expr {
  const zero = leaf({ Literal: { Scalar: { UInt32: 0 } } });
  return zero.call({ Range: { IntRange: { step: 1, dtype: { Literal: type } } } }, len);
}

/** A function of whole columns, whose parts may have other lengths than the frame. */
export function ofColumns(columns: readonly Expr[], compute: (...columns: Expr[]) => Expr): Expr {
  return new Expr(columns, (...inputs) => compute(...inputs.map(leaf)).inline(), {
    kind: "columns",
  });
}

export function over(value: Expr, partitionBy: readonly Expr[]): Expr {
  if (partitionBy.length === 0) return value;
  return new Expr([value, ...partitionBy], (inner, ...keys) => ({
    Over: { function: inner, partition_by: keys, order_by: null, mapping: "GroupsToRows" },
  }));
}
