import { columnToValues } from "../../data/to-values.ts";
import { type Dtype, formatDtype } from "../../dtypes/dtype.ts";
import { DTypeError, show, ValueError } from "../../basics/errors.ts";
import { collectPlans } from "../../execution/execute.ts";
import type { Plan } from "../../plan/plan.ts";
import { columnPlan } from "../../terms/lower.ts";
import { persistTerm } from "../../terms/positional.ts";
import type { FrameRelation } from "../../terms/term.ts";
import { checkBoolean, checkOptions } from "../../basics/arguments.ts";
import type { DataFrame } from "./dataframe.ts";
import { makeExpr } from "./expr.ts";
import type { MakeExpr } from "../recipes/inputs.ts";
import { isRelation, operandState } from "../recipes/internal.ts";
import { Operand } from "./operand.ts";
import { boundRecipe, outputName, type Recipe, termOf } from "../recipes/recipe.ts";
import type { Having, ReadOptions, ValueOf } from "./types.ts";
import { SCALAR } from "./method-signatures.ts";
import { checkClass, refuseConstruction } from "../../basics/signature.ts";

export function readsExactly(method: string, options: ReadOptions | undefined): boolean {
  return checkBoolean(
    `exact of ${method}`,
    checkOptions(method, options, ["exact"]).exact ?? false,
  );
}

/** The plan that computes a `Column` or a `Scalar`, as a frame of that one column. */
export function planOfOperand(operand: object): Plan {
  const { recipe } = operandState(operand)!;
  return columnPlan(termOf(recipe), outputName(recipe), recipe.relation);
}

/**
 * One value, possibly null, that has not been computed yet. It can be used wherever a literal
 * can, in any frame of the same backend.
 *
 * @example if (await df.col("mass").std().gt(0).bool()) …
 */
export class Scalar<
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out D extends Dtype = Dtype,
  out N extends string = string,
> extends Operand<"scalar", D, N> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(Scalar, SCALAR);

  /** The frame that it was reduced from, or null if that was a free-standing column. */
  readonly parentDataFrame: DataFrame | null;

  /** @internal */
  constructor(recipe: Recipe, relation: FrameRelation, parent: DataFrame | null) {
    if (!isRelation(relation))
      refuseConstruction("Scalar", "Use lit(value), or a reduction such as column.max().");
    const derive = (next: Recipe): unknown => new Scalar(next, relation, parent);
    super({ kind: "scalar", recipe: boundRecipe(recipe, relation), derive });
    this.parentDataFrame = parent;
  }

  /** The dtype of its value. */
  get dtype(): D {
    return termOf(operandState(this)!.recipe).dtype as D;
  }

  /** The same value, which is then computed at most once. */
  persist(): Scalar<D, N> {
    return this.applyToWhole(([term], scope) => persistTerm(term, scope));
  }

  /** Computes the value. */
  async value<Exact extends boolean = false>(
    options?: ReadOptions<Exact>,
  ): Promise<ValueOf<D, Exact> | null> {
    const exact = readsExactly("value", options);
    const { recipe } = operandState(this)!;
    const { results } = await collectPlans(recipe.relation!.runtime, [planOfOperand(this)]);
    return columnToValues(outputName(recipe), results[0]!.data.columns[0]!, exact)[0] as ValueOf<
      D,
      Exact
    > | null;
  }

  /** Computes a condition. Rejects with `ValueError` if it is null, which is neither answer. */
  bool(this: Having<D, "bool", "a bool">): Promise<boolean>;
  async bool(): Promise<boolean> {
    const name = show(outputName(operandState(this)!.recipe));
    if (this.dtype !== "bool" && !termOf(operandState(this)!.recipe).untyped) {
      throw new DTypeError(
        `bool() needs a condition, but the scalar of ${name} is ${formatDtype(this.dtype)}.`,
        "Compare it first, as in gt(0), or use value().",
      );
    }
    const value = await this.value();
    if (value !== null) return value as boolean;
    throw new ValueError(
      `the condition on ${name} is null, which is neither true nor false.`,
      "Say what a null means with fillNull(false), or use value().",
    );
  }

  /** @internal */
  protected get makeExpr(): MakeExpr {
    return makeExpr;
  }
}
