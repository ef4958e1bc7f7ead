import type { ColumnData } from "../../data/column-data.ts";
import { columnToArray } from "../../data/to-array.ts";
import { columnToValues } from "../../data/to-values.ts";
import type { Dtype } from "../../dtypes/dtype.ts";
import { type Collected, collectPlans } from "../../execution/execute.ts";
import type { Runtime } from "../../execution/runtime.ts";
import type { RowOrder } from "../../plan/plan.ts";
import { tracer } from "../../terms/observers.ts";
import { persistTerm } from "../../terms/positional.ts";
import type { FrameRelation, TermOperation } from "../../terms/term.ts";
import type { DataFrame } from "./dataframe.ts";
import { makeExpr } from "./expr.ts";
import { combine, type MakeExpr } from "../recipes/inputs.ts";
import { isRelation, operandState } from "../recipes/internal.ts";
import { boundRecipe, columnRecipe, outputName, type Recipe, termOf } from "../recipes/recipe.ts";
import { planOfOperand, readsExactly, Scalar } from "./scalar.ts";
import { Series } from "./series.ts";
import type { ArrayOf, ReadOptions, ValueOf } from "./types.ts";
import { acrossRows } from "../../terms/lambda.ts";
import { COLUMN, EAGER_COLUMN } from "./method-signatures.ts";
import { checkClass, refuseConstruction } from "../../basics/signature.ts";

/**
 * An expression that is tied to a frame, or free-standing data. It is checked as it is built, and
 * computed only by `collect()`.
 */
export class Column<
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out D extends Dtype = Dtype,
  out N extends string = string,
> extends Series<"column", D, N> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(Column, COLUMN);

  /** The frame that it came from, or null if it is free-standing. */
  readonly parentDataFrame: DataFrame | null;

  /** @internal */
  constructor(recipe: Recipe, relation: FrameRelation, parent: DataFrame | null) {
    if (!isRelation(relation))
      refuseConstruction(new.target.name, "Use frame.col(name), or backend.columnFrom(values).");
    const derive = (next: Recipe): unknown => new Column(next, relation, parent);
    super({ kind: "column", recipe: boundRecipe(recipe, relation), derive });
    this.parentDataFrame = parent;
  }

  /** The name that it has in a frame. */
  get name(): N {
    return outputName(operandState(this)!.recipe) as N;
  }

  /** The dtype of its values. */
  get dtype(): D {
    return termOf(operandState(this)!.recipe).dtype as D;
  }

  /**
   * The categories that an ENUM, Categorical or dictionary column came with, in their order. Null
   * for any other column, and for one that has been computed.
   */
  categories(): ValueOf<D>[] | null {
    const term = termOf(operandState(this)!.recipe);
    const categories = term.kind === "column" ? term.field.categories : undefined;
    if (categories === undefined) return null;
    return columnToValues(this.name, categories, false).filter(
      (value) => value !== null,
    ) as ValueOf<D>[];
  }

  /** The same column, which is then computed at most once. */
  persist(): Column<D, N> {
    return this.applyToWhole(([term], scope) => persistTerm(term, scope));
  }

  /** Computes the column. */
  async collect(): Promise<EagerColumn<D, N>> {
    const { runtime } = operandState(this)!.recipe.relation!;
    const plan = planOfOperand(this);
    const { results } = await collectPlans(runtime, [plan]);
    return freeStandingColumn(runtime, results[0]!, plan.order) as EagerColumn<D, N>;
  }

  /** @internal */
  protected get makeExpr(): MakeExpr {
    return makeExpr;
  }

  /** @internal */
  protected single(operation: TermOperation, ...others: unknown[]): never {
    const result = combine(acrossRows(operation), [this, ...others], makeExpr);
    const { kind, recipe } = operandState(result)!;
    return (
      kind === "column" ? new Scalar(recipe, recipe.relation!, this.parentDataFrame) : result
    ) as never;
  }

  /** @internal */
  protected rows(operation: TermOperation, ...others: unknown[]): never {
    return this.applyToWhole(acrossRows(operation), ...others);
  }
}

/** A column that has been computed, and so can also be read at once. */
export class EagerColumn<
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out D extends Dtype = Dtype,
  out N extends string = string,
> extends Column<D, N> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(EagerColumn, EAGER_COLUMN);

  /** The number of rows. */
  readonly length: number;
  /** @internal */
  private readonly data: () => ColumnData;

  /** @internal */
  constructor(name: string, data: ColumnData, relation: FrameRelation, parent: DataFrame | null) {
    super(columnRecipe(name), relation, parent);
    this.length = data.length;
    this.data = () => {
      tracer()?.read(relation, name);
      return data;
    };
  }

  /** The values as a new array, with null for a null. */
  toValues<Exact extends boolean = false>(
    options?: ReadOptions<Exact>,
  ): (ValueOf<D, Exact> | null)[] {
    return columnToValues(this.name, this.data(), readsExactly("toValues", options)) as (ValueOf<
      D,
      Exact
    > | null)[];
  }

  /** The values as a new typed array. A null is a `ValueError`. Level 1. */
  toArray(): ArrayOf<D> {
    operandState(this)!.recipe.relation!.runtime.requireLevel(1, "toArray", "Use toValues().");
    return columnToArray(this.name, this.data()) as ArrayOf<D>;
  }
}

/** The only column of a result, with no parent. */
export function freeStandingColumn(
  runtime: Runtime,
  held: Collected,
  order: RowOrder = "source",
): EagerColumn {
  const { length, columns, fields } = held.data;
  const relation = {
    runtime,
    plan: runtime.hold(held, order === "none" ? "source" : order),
    depth: 0,
    length,
    isFreeStanding: true,
  };
  return new EagerColumn(fields[0]!.name, columns[0]!, relation, null);
}
