/** A recipe is an expression that has no frame yet. Binding it to one gives a term. */
import { ValueError } from "../../basics/errors.ts";
import { checkDepth, checkNesting } from "../../basics/limits.ts";
import { foldGraph, postOrder } from "../../plan/graph.ts";
import { looseLiteral } from "../../terms/call.ts";
import { memberListenersOf, tracer } from "../../terms/observers.ts";
import { rowCount } from "../../terms/reduction.ts";
import { frameColumn, requireSameBackend } from "../../terms/rows.ts";
import type { BindingScope, FrameRelation, Term, TermOperation } from "../../terms/term.ts";
import { adapting } from "../../terms/untyped.ts";
import { membersInCall } from "../../basics/calling.ts";

export interface Recipe {
  readonly args: readonly Recipe[];
  readonly build: (operands: Term[], scope: BindingScope) => Term;
  readonly depth: number;
  /** For an operation: the public member that applies it. */
  readonly member?: string | undefined;
  /** The name of the leftmost column, or the one given by `rename`. */
  readonly name?: string | undefined;
  /** The name to use where there is no column. */
  readonly defaultName?: string | undefined;
  /** For `col(name)`: that name. */
  readonly root?: string;
  /** Recipes that `build` binds itself, in other scopes. */
  readonly inner?: readonly Recipe[];
  /** Whether `inner` was written before `args`, as in `over`. */
  readonly isWrapper?: boolean;
  /** The parameters that it uses of the callbacks around it. Absent if there are none. */
  readonly free?: readonly Recipe[] | undefined;
  /** How deep callbacks nest within it. */
  readonly level?: number | undefined;
  /** For a recipe that is bound already: the frame that it belongs to. */
  readonly relation?: FrameRelation;
}

export function outputName(recipe: Recipe): string {
  return recipe.name ?? recipe.defaultName ?? "literal";
}

export function rootNames(recipe: Recipe): string[] {
  const all = postOrder([recipe], ({ inner = [], args, isWrapper }) =>
    isWrapper ? [...inner, ...args] : [...args, ...inner],
  );
  return [...new Set(all.flatMap(({ root }) => root ?? []))];
}

export function rowCountRecipe(): Recipe {
  return { args: [], depth: 0, defaultName: "len", build: (_, scope) => rowCount(scope) };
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

export function operationRecipe(operation: TermOperation, args: readonly Recipe[]): Recipe {
  const isOpen = args.some((arg) => arg.free !== undefined);
  return {
    args,
    free: isOpen ? [...new Set(args.flatMap((arg) => arg.free ?? []))] : undefined,
    level: args.reduce((deepest, arg) => Math.max(deepest, arg.level ?? 0), 0),
    build: operation as unknown as Recipe["build"],
    member: membersInCall.at(-1) ?? "",
    depth: checkDepth(
      1 + args.reduce((deepest, arg) => Math.max(deepest, arg.depth), 0),
      "expression",
    ),
    name: args.find((arg) => arg.name !== undefined)?.name,
    defaultName: args.find((arg) => arg.defaultName !== undefined)?.defaultName,
  };
}

/** The parameter of a callback, which has a value only while that callback is being bound. */
export function variableRecipe(): Recipe {
  const build = (): never => {
    throw new ValueError(
      "the parameter of a callback is used outside that callback.",
      "Keep whatever depends on it within the callback.",
    );
  };
  const free: Recipe[] = [];
  free.push({ args: [], depth: 0, build, free });
  return free[0]!;
}

/** The terms that have been made within one callback, or outside all of them. */
interface Environment {
  readonly parameters: readonly Recipe[];
  readonly terms: Map<Recipe, Term>;
  readonly outer?: Environment;
  readonly nesting: number;
}

function buildTerm({ build, member }: Recipe, operands: Term[], scope: BindingScope): Term {
  const result = build(operands, scope);
  if (member !== undefined) {
    for (const listener of memberListenersOf(scope.relation.runtime))
      listener.applied(member, operands, result, scope);
  }
  return result;
}

/** Binds recipes together, so that a part that they share becomes one term. */
export function bind(recipes: readonly Recipe[], given: BindingScope): Term[] {
  const environment = (given.environment as Environment | undefined) ?? {
    parameters: [],
    terms: new Map<Recipe, Term>(),
    nesting: 0,
  };
  const scope = { ...given, environment };
  // A part is kept with the innermost callback that it depends on, so others can share it.
  const termsFor = ({ free }: Recipe): Map<Recipe, Term> => {
    let owner: Environment = environment;
    while (
      owner.outer !== undefined &&
      !owner.parameters.some((parameter) => free?.includes(parameter))
    )
      owner = owner.outer;
    return owner.terms;
  };
  return foldGraph<Recipe, Term>(
    recipes,
    (recipe) => (termsFor(recipe).has(recipe) ? [] : recipe.args),
    (recipe, operands) => {
      const terms = termsFor(recipe);
      if (!terms.has(recipe))
        terms.set(
          recipe,
          adapting(operands, (adapted) => buildTerm(recipe, adapted, scope)),
        );
      return terms.get(recipe)!;
    },
  );
}

/** Binds the body of a callback, with these terms for its parameters. */
export function bindWith(
  body: Recipe,
  parameters: readonly Recipe[],
  values: readonly Term[],
  scope: BindingScope,
): Term {
  const outer = scope.environment as Environment;
  const terms = new Map(parameters.map((parameter, at) => [parameter, values[at]!]));
  const environment: Environment = {
    parameters,
    terms,
    outer,
    nesting: checkNesting(outer.nesting + 1, "callbacks and computed fields"),
  };
  return bind([body], { ...scope, environment })[0]!;
}

/** The recipe, checked against a frame and settled. It keeps its name and its depth. */
export function boundRecipe(recipe: Recipe, relation: FrameRelation): Recipe {
  const [term] = bind([recipe], { relation });
  tracer()?.bound(term!);
  const build = (_: Term[], scope: BindingScope): Term => {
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
