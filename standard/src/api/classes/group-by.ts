import { UnsupportedError } from "../../basics/errors.ts";
import { aggregateTerms, groupKeys } from "../../frames/projection.ts";
import { checkDepth } from "../../basics/limits.ts";
import { fieldNames } from "../../plan/fields.ts";
import { memberListenersOf, tracer } from "../../terms/observers.ts";
import type { FrameRelation } from "../../terms/term.ts";
import { groupedScope } from "../../terms/window.ts";
import type { DataFrame } from "./dataframe.ts";
import type { EagerFrame } from "./eager-frame.ts";
import { type Expr, makeExpr } from "./expr.ts";
import { factoryOf, type FrameFactory } from "./frame-factory.ts";
import { FrameReductions } from "./frame-operators.ts";
import { selectionRecipes } from "../recipes/inputs.ts";
import { isRelation } from "../recipes/internal.ts";
import { bind, columnRecipe, outputName, rowCountRecipe } from "../recipes/recipe.ts";
import { splitIntoGroups } from "./split-groups.ts";
import type { Merged, Plain, Row, Schema, Selected, Selection, Typed } from "./types.ts";
import { GROUP_BY } from "./method-signatures.ts";
import { checkClass, refuseConstruction } from "../../basics/signature.ts";

type KeysOf<S extends Schema, Keys extends string> = Plain<{ [Name in Keys]: S[Name] }>;

/** The groups of a frame. Each result has the keys first, and its rows in no defined order. */
export class GroupBy<
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out S extends Schema = Schema,
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out Keys extends string = string,
> extends FrameReductions<S, Keys> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(GroupBy, GROUP_BY);

  /** @internal */
  private readonly state: {
    relation: FrameRelation;
    factory: FrameFactory;
    keys: readonly string[];
  };

  /** @internal */
  constructor(relation: FrameRelation, keys: readonly string[]) {
    super();
    if (!isRelation(relation)) refuseConstruction("GroupBy", "Use frame.groupBy(keys).");
    groupKeys(relation, keys);
    this.state = { relation, factory: factoryOf(relation.runtime), keys };
  }

  /**
   * One row for each group. Each expression must come to one value a group.
   *
   * @example df.groupBy("species").aggregate(col("mass").mean(), len().rename("n"))
   */
  aggregate<const I extends readonly Selection<S>[]>(
    ...columns: I
  ): DataFrame<Merged<KeysOf<S, Keys>, Selected<S, I[number]>>> {
    const { relation, factory, keys } = this.state;
    const recipes = selectionRecipes("aggregate", columns, makeExpr, relation.plan.fields);
    const terms = bind(recipes, groupedScope({ relation }, groupKeys(relation, keys)));
    const plan = aggregateTerms(relation, keys, terms, recipes.map(outputName));
    return factory.lazy(plan, checkDepth(relation.depth + 1, "plan"));
  }

  /** The number of rows in each group, in a column named `size`. */
  size(): DataFrame<Merged<KeysOf<S, Keys>, { size: "int64" }>> {
    const count: Expr<"int64", "len"> = makeExpr(rowCountRecipe());
    return this.aggregate(count.rename("size")) as never;
  }

  /** Each group of a collected frame as `[keys, rows]`, in order of first appearance. Level 2. */
  *[Symbol.iterator](): IterableIterator<[Row<KeysOf<S, Keys>>, EagerFrame<S>]> {
    const { relation, factory, keys } = this.state;
    relation.runtime.requireLevel(2, "iterating over groups", "Use aggregate() or over().");
    const data =
      "key" in relation.plan && relation.length !== undefined
        ? relation.runtime.held.get(relation.plan.key)?.data
        : undefined;
    if (data === undefined) {
      throw new UnsupportedError(
        "the groups of a lazy frame cannot be iterated, because they have not been computed.",
        "Use aggregate(), or collect() the frame first.",
      );
    }
    for (const listener of memberListenersOf(relation.runtime))
      listener.derived(["iterate groups"]);
    const giveBack = relation.runtime.giveBackOf(relation.plan);
    for (const [key, group] of splitIntoGroups(data, keys)) {
      tracer()?.splitting(relation.plan);
      yield [
        key as Row<KeysOf<S, Keys>>,
        factory.eager({ fields: data.fields, data: group, giveBack }),
      ];
    }
  }

  /** @internal */
  protected reduceEach(reduce: (column: Expr) => Typed): never {
    const { relation, keys } = this.state;
    const others = fieldNames(relation.plan.fields).filter((name) => !keys.includes(name));
    // Where there is no column to reduce, nothing else would look at the options.
    if (others.length === 0) reduce(makeExpr(columnRecipe("")));
    return this.aggregate(others.map((name) => reduce(makeExpr(columnRecipe(name))))) as never;
  }
}
