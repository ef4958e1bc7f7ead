import type { Dtype } from "../../dtypes/dtype.ts";
import type { DataFrame } from "./dataframe.ts";
import type { Expr } from "./expr.ts";
import type { ReductionOptions, SpreadOptions } from "../options/method-options.ts";
import type { LiteralValue, Plain, Reduced, Schema, Typed } from "./types.ts";
import { FRAME_REDUCTIONS, FRAME_OPERATORS } from "./method-signatures.ts";
import { checkClass } from "../../basics/signature.ts";

/** One value for every cell of a frame to meet. */
export type ScalarInput = LiteralValue | Typed<"scalar" | "literal">;

type Reduce<S extends Schema, Keys, Name extends keyof Reduced<Dtype>> = DataFrame<
  Plain<{ [Column in keyof S]: Column extends Keys ? S[Column] : Reduced<S[Column]>[Name] }>
>;

/** The ten reductions, of every column of a frame or of every column but the keys of its groups. */
export abstract class FrameReductions<S extends Schema, Keys> {
  /** @internal */
  static readonly checked: object = /* @__PURE__ */ checkClass(FrameReductions, FRAME_REDUCTIONS);

  /** @internal */
  protected abstract reduceEach(reduce: (column: Expr) => Typed): never;

  /** Whether any value of each column is true. */
  any(options?: ReductionOptions): Reduce<S, Keys, "any"> {
    return this.reduceEach((column) => column.any(options));
  }

  /** Whether every value of each column is true. */
  all(options?: ReductionOptions): Reduce<S, Keys, "all"> {
    return this.reduceEach((column) => column.all(options));
  }

  /** The least value of each column. */
  min(options?: ReductionOptions): Reduce<S, Keys, "min"> {
    return this.reduceEach((column) => column.min(options));
  }

  /** The greatest value of each column. */
  max(options?: ReductionOptions): Reduce<S, Keys, "max"> {
    return this.reduceEach((column) => column.max(options));
  }

  /** The sum of each column. */
  sum(options?: ReductionOptions): Reduce<S, Keys, "sum"> {
    return this.reduceEach((column) => column.sum(options));
  }

  /** The product of each column. */
  prod(options?: ReductionOptions): Reduce<S, Keys, "prod"> {
    return this.reduceEach((column) => column.prod(options));
  }

  /** The mean of each column. */
  mean(options?: ReductionOptions): Reduce<S, Keys, "mean"> {
    return this.reduceEach((column) => column.mean(options));
  }

  /** The median of each column. */
  median(options?: ReductionOptions): Reduce<S, Keys, "median"> {
    return this.reduceEach((column) => column.median(options));
  }

  /** The standard deviation of each column. */
  std(options?: SpreadOptions): Reduce<S, Keys, "std"> {
    return this.reduceEach((column) => column.std(options));
  }

  /** The variance of each column. */
  var(options?: SpreadOptions): Reduce<S, Keys, "var"> {
    return this.reduceEach((column) => column.var(options));
  }
}

type Each<S extends Schema, D extends Dtype> = DataFrame<Plain<{ [Column in keyof S]: D }>>;
type Computed<S extends Schema> = DataFrame<
  Plain<{ [Column in keyof S]: S[Column] extends "float64" ? "float64" : Dtype }>
>;

/** The operators of a frame, which apply to every column. A frame never meets another frame. */
export abstract class FrameOperators<S extends Schema> extends FrameReductions<S, never> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(
    FrameOperators,
    FRAME_OPERATORS,
  );

  /** @internal */
  protected abstract mapEach(map: (column: Expr) => Typed, operand?: unknown): never;

  /** Adds the value to every cell. */
  add(value: ScalarInput): Computed<S> {
    return this.mapEach((column) => column.add(value as number), value);
  }

  /** Subtracts the value from every cell. */
  sub(value: ScalarInput): Computed<S> {
    return this.mapEach((column) => column.sub(value as number), value);
  }

  /** Multiplies every cell by the value. */
  mul(value: ScalarInput): Computed<S> {
    return this.mapEach((column) => column.mul(value as number), value);
  }

  /** Divides every cell by the value. */
  div(value: ScalarInput): Computed<S> {
    return this.mapEach((column) => column.div(value as number), value);
  }

  /** Divides every cell by the value, rounding down. */
  floorDiv(value: ScalarInput): Computed<S> {
    return this.mapEach((column) => column.floorDiv(value as number), value);
  }

  /** The remainder of every cell, with the sign of the value. */
  mod(value: ScalarInput): Computed<S> {
    return this.mapEach((column) => column.mod(value as number), value);
  }

  /** Raises every cell to the value. */
  pow(value: ScalarInput): Computed<S> {
    return this.mapEach((column) => column.pow(value as number), value);
  }

  /** Whether each cell equals the value. */
  eq(value: ScalarInput): Each<S, "bool"> {
    return this.mapEach((column) => column.eq(value as number), value);
  }

  /** Whether each cell differs from the value. */
  ne(value: ScalarInput): Each<S, "bool"> {
    return this.mapEach((column) => column.ne(value as number), value);
  }

  /** Whether each cell is less than the value. */
  lt(value: ScalarInput): Each<S, "bool"> {
    return this.mapEach((column) => column.lt(value as number), value);
  }

  /** Whether each cell is at most the value. */
  le(value: ScalarInput): Each<S, "bool"> {
    return this.mapEach((column) => column.le(value as number), value);
  }

  /** Whether each cell is greater than the value. */
  gt(value: ScalarInput): Each<S, "bool"> {
    return this.mapEach((column) => column.gt(value as number), value);
  }

  /** Whether each cell is at least the value. */
  ge(value: ScalarInput): Each<S, "bool"> {
    return this.mapEach((column) => column.ge(value as number), value);
  }

  /** The Kleene conjunction of each cell and the value. */
  and(value: ScalarInput): Each<S, "bool"> {
    return this.mapEach((column) => column.and(value as boolean), value);
  }

  /** The Kleene disjunction of each cell and the value. */
  or(value: ScalarInput): Each<S, "bool"> {
    return this.mapEach((column) => column.or(value as boolean), value);
  }

  /** Negates every cell. */
  not(): Each<S, "bool"> {
    return this.mapEach((column) => column.not());
  }

  /** Reverses the sign of every cell. */
  neg(): DataFrame<S> {
    return this.mapEach((column) => column.neg());
  }

  /** Drops the sign of every cell. */
  abs(): DataFrame<S> {
    return this.mapEach((column) => column.abs());
  }

  /** Whether each cell is null. */
  isNull(): Each<S, "bool"> {
    return this.mapEach((column) => column.isNull());
  }

  /** Whether each cell is NaN. */
  isNaN(): Each<S, "bool"> {
    return this.mapEach((column) => column.isNaN());
  }

  /** The pair `[floorDiv(value), mod(value)]`. */
  divmod(value: ScalarInput): [Computed<S>, Computed<S>] {
    return [this.floorDiv(value), this.mod(value)];
  }
}
