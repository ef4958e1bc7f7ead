/** A recipe is an expression that has no frame yet. Binding it to one gives a term. */
import { ValueError } from "../errors.ts";
import { checkDepth } from "../limits.ts";
import { foldGraph, postOrder } from "../plan/graph.ts";
import { looseLiteral } from "../terms/call.ts";
import { frameColumn, requireSameBackend } from "../terms/rows.ts";
import type { Operation, Relation, Scope, Term } from "../terms/term.ts";

export interface Recipe {
  readonly args: readonly Recipe[];
  readonly build: (operands: Term[], scope: Scope) => Term;
  readonly depth: number;
  /** The name of the leftmost column, or the one given by `rename`. */
  readonly name?: string | undefined;
  /** The name to use where there is no column. */
  readonly defaultName?: string | undefined;
  /** For `col(name)`: that name. */
  readonly root?: string;
  /** A recipe that `build` binds itself, in another scope. */
  readonly inner?: Recipe;
  /** For a recipe that is bound already: the frame that it belongs to. */
  readonly relation?: Relation;
}

export function outputName(recipe: Recipe): string {
  return recipe.name ?? recipe.defaultName ?? "literal";
}

export function rootNames(recipe: Recipe): string[] {
  const all = postOrder([recipe], ({ inner, args }) =>
    inner === undefined ? args : [inner, ...args],
  );
  return [...new Set(all.flatMap(({ root }) => root ?? []))];
}

export function columnRecipe(name: string): Recipe {
  return {
    args: [],
    depth: 0,
    name,
    root: name,
    build: (_, scope) => frameColumn(scope.relation, name),
  };
}

export function termRecipe(term: Term): Recipe {
  return { args: [], depth: 0, build: () => term };
}

export function literalRecipe(value: unknown): Recipe {
  if (value === undefined)
    throw new ValueError("an operand is undefined.", "Write null for a missing value.");
  return termRecipe(looseLiteral(value));
}

export function operationRecipe(operation: Operation, args: readonly Recipe[]): Recipe {
  return {
    args,
    build: operation as unknown as Recipe["build"],
    depth: checkDepth(
      1 + args.reduce((deepest, arg) => Math.max(deepest, arg.depth), 0),
      "expression",
    ),
    name: args.find((arg) => arg.name !== undefined)?.name,
    defaultName: args.find((arg) => arg.defaultName !== undefined)?.defaultName,
  };
}

/** Binds recipes together, so that a part that they share becomes one term. */
export function bind(recipes: readonly Recipe[], scope: Scope): Term[] {
  return foldGraph<Recipe, Term>(
    recipes,
    (recipe) => recipe.args,
    (recipe, operands) => recipe.build(operands, scope),
  );
}

/** The recipe, checked against a frame and settled. It keeps its name and its depth. */
export function boundRecipe(recipe: Recipe, relation: Relation): Recipe {
  const [term] = bind([recipe], { relation });
  const build = (_: Term[], scope: Scope): Term => {
    requireSameBackend(scope.relation.runtime, relation.runtime);
    return term!;
  };
  return {
    args: [],
    build,
    relation,
    depth: recipe.depth,
    name: recipe.name,
    defaultName: recipe.defaultName,
  };
}

/** The term of a recipe that is bound already. */
export function termOf(recipe: Recipe): Term {
  return recipe.build([], { relation: recipe.relation! });
}
