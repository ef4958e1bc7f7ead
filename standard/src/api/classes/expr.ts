import type { Field } from "../../data/column-data.ts";
import type { Dtype } from "../../dtypes/dtype.ts";
import type { TermOperation } from "../../terms/term.ts";
import { groupedScope, spreadOverRows } from "../../terms/window.ts";
import { checkOptions } from "../../basics/arguments.ts";
import {
  columnInputRecipe,
  combine,
  type MakeExpr,
  operandRecipe,
  resolveCallback,
} from "../recipes/inputs.ts";
import { operandState } from "../recipes/internal.ts";
import { sortDirections, type SortOptions } from "../options/method-options.ts";
import { bind, operationRecipe, outputName, type Recipe, rootNames } from "../recipes/recipe.ts";
import { Series } from "./series.ts";
import type { ColumnInput } from "./types.ts";
import { ShapeError, ValueError } from "../../basics/errors.ts";
import { acrossRows } from "../../terms/lambda.ts";
import { EXPR } from "./method-signatures.ts";
import { checkClass, refuseConstruction } from "../../basics/signature.ts";

export interface OverOptions extends SortOptions {
  /** The order of the rows within each group. Without it they keep the frame's order. */
  readonly orderBy?: ColumnInput | readonly ColumnInput[];
}

export function makeExpr(recipe: Recipe, kind: "expr" | "literal" = "expr"): never {
  return new Expr(recipe, kind) as never;
}

/** Recipes for columns that are given by name, as expressions or as callbacks. */
export function columnRecipes(inputs: unknown, fields?: readonly Field[]): Recipe[] {
  return [inputs]
    .flat(2)
    .flatMap((input) => [resolveCallback(input, makeExpr, fields)].flat())
    .map(columnInputRecipe);
}

/**
 * A recipe for a column that has no frame yet. It is checked when a frame is given it.
 *
 * @example col("mass").sub(col("mass").mean()).rename("centred")
 */
export class Expr<
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out D extends Dtype = Dtype,
  out N extends string = string,
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out K extends "expr" | "literal" = "expr" | "literal",
> extends Series<K, D, N> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(Expr, EXPR);

  /** @internal */
  constructor(recipe: Recipe, kind: "expr" | "literal") {
    if (typeof recipe?.build !== "function")
      refuseConstruction("Expr", "Start an expression with col(name) or lit(value).");
    super({ kind, recipe, derive: (next) => new Expr(next, kind) });
  }

  /** The columns that it reads, each once, from left to right. */
  get rootNames(): string[] {
    return rootNames(operandState(this)!.recipe);
  }

  /** The name of its result: that of its leftmost column, unless it was renamed. */
  get outputName(): N {
    return outputName(operandState(this)!.recipe) as N;
  }

  /**
   * Computes the expression within each group of `keys`, and gives every row its result.
   *
   * @example col("sales").cumulativeSum().over("shop", { orderBy: "day" })
   */
  over(keys: ColumnInput | readonly ColumnInput[], options?: OverOptions): Expr<D, N> {
    const { orderBy = [], ...sorting } = checkOptions("over", options, [
      "orderBy",
      "ascending",
      "nullsPosition",
    ]);
    const [partition, order] = [columnRecipes(keys), columnRecipes(orderBy)];
    const directions = sortDirections("over", order.length, sorting);
    const isReordered = sorting.ascending === false || sorting.nullsPosition === "first";
    if (isReordered && options?.orderBy === undefined) {
      throw new ValueError(
        "ascending and nullsPosition of over apply to its orderBy, and there is none.",
        "Name the columns to order by, as in { orderBy: name, ascending: false }.",
      );
    }
    const inner = operandState(this)!.recipe;
    const { depth, defaultName, free, level } = operationRecipe(
      ([term]) => term,
      [inner, ...partition, ...order],
    );
    if (free !== undefined)
      throw new ShapeError(
        "over() cannot be applied to the element of a list.",
        "Use explode() first.",
      );
    const build: Recipe["build"] = (terms, scope) => {
      const sortKeys = terms
        .slice(partition.length)
        .map((term, at) => ({ term, ...directions[at]! }));
      const [term] = bind([inner], groupedScope(scope, terms.slice(0, partition.length), sortKeys));
      return spreadOverRows(term!, scope);
    };
    return makeExpr({
      args: [...partition, ...order],
      inner: [inner],
      isWrapper: true,
      build,
      depth,
      name: inner.name,
      defaultName,
      level,
    });
  }

  /** @internal */
  protected get makeExpr(): MakeExpr {
    return makeExpr;
  }

  /** @internal */
  protected single(operation: TermOperation, ...others: unknown[]): never {
    return this.rows(operation, ...others);
  }

  /** @internal */
  protected rows(operation: TermOperation, ...others: unknown[]): never {
    return combine(acrossRows(operation), [makeExpr(operandRecipe(this)), ...others], makeExpr);
  }
}
