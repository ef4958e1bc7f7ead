/** The forms in which users write an operand, a column or a selection, all turned into recipes. */
import type { Field } from "../../data/column-data.ts";
import { columnFromValues } from "../../data/from-values.ts";
import { DTypeError, show, ValueError } from "../../basics/errors.ts";
import { fieldIndex, fieldNames } from "../../plan/fields.ts";
import { columnTerm, rowsOf } from "../../terms/rows.ts";
import type { BindingScope, Term, TermOperation } from "../../terms/term.ts";
import { isPlainObject } from "../../basics/arguments.ts";
import { type Kind, operandState, relationOf } from "./internal.ts";
import { columnRecipe, literalRecipe, operationRecipe, type Recipe } from "./recipe.ts";

/** Makes the `Expr` for a recipe. It is passed in, because `Expr` is itself built on this module. */
export type MakeExpr = (recipe: Recipe, kind?: "expr" | "literal") => unknown;

const KINDS: readonly Kind[] = ["literal", "scalar", "column", "expr"];

/** Calls a callback with the object of columns. Anything else stays as it is. */
export function resolveCallback(
  input: unknown,
  makeExpr: MakeExpr,
  fields: readonly Field[] = [],
): unknown {
  if (typeof input !== "function") return input;
  const columnFor = (name: string | symbol): unknown =>
    typeof name === "string" ? makeExpr(columnRecipe(name)) : undefined;
  const columns = new Proxy(
    {},
    {
      get: (_, name) => columnFor(name),
      has: (_, name) => fieldIndex(fields, name as string) >= 0,
      ownKeys: () => fieldNames(fields),
      getOwnPropertyDescriptor: (_, name) => ({
        value: columnFor(name),
        enumerable: true,
        configurable: true,
      }),
    },
  );
  const result: unknown = (input as (columns: object) => unknown)(columns);
  const isExpression =
    typeof result === "object" && result !== null && !(result instanceof Promise);
  if (isExpression || typeof result === "string") return result;
  throw new DTypeError(
    `a callback must return an expression, but this one returned ${show(result)}.`,
    "It is called once, with expressions rather than values: write c => c.mass.gt(4000).",
  );
}

function refuseUnfinished(input: unknown): void {
  if (
    !isPlainObject(input) ||
    typeof input.when !== "function" ||
    typeof input.otherwise !== "function"
  )
    return;
  throw new ValueError("a when() has no end.", "End it with otherwise(value), or otherwise(null).");
}

/** What to do with a value that was given in place of a frame. */
export function remedyForFrame(value: unknown): string {
  if (value instanceof Promise) return "Await it first.";
  return operandState(value) === undefined
    ? "Make one with backend.fromNative(), or from plain data with fromRows() or fromColumns()."
    : "For a column, a scalar or an expression, select() it first.";
}

/** An operand: a string is a value. */
export function operandRecipe(input: unknown): Recipe {
  if (relationOf(input) !== undefined) {
    throw new DTypeError(
      "a frame cannot be an operand: frames are never combined value by value.",
      "Take a column with col(name), or join the two frames.",
    );
  }
  refuseUnfinished(input);
  if (isArrayOfValues(input)) {
    throw new DTypeError(
      "an array cannot be used as a value in an expression.",
      "For a column, use backend.columnFrom(); for a constant list, lit([...values]); to look among its values, isIn().",
    );
  }
  return operandState(input)?.recipe ?? literalRecipe(input);
}

/** A column: a string is its name. */
export function columnInputRecipe(input: unknown): Recipe {
  return typeof input === "string" ? columnRecipe(input) : operandRecipe(input);
}

/** The operands as one, of the widest kind among them. */
export function combine(
  operation: TermOperation,
  inputs: readonly unknown[],
  makeExpr: MakeExpr,
): never {
  const operands = inputs.map((input) => resolveCallback(input, makeExpr));
  const recipe = operationRecipe(operation, operands.map(operandRecipe));
  const states = operands.flatMap((operand) => operandState(operand) ?? []);
  const widest = states.reduce<(typeof states)[number] | undefined>(
    (best, state) =>
      best === undefined || KINDS.indexOf(state.kind) > KINDS.indexOf(best.kind) ? state : best,
    undefined,
  );
  return (widest === undefined ? makeExpr(recipe, "literal") : widest.derive(recipe)) as never;
}

/** The arguments of `select`, `assign` and `aggregate`, in order. */
export function selectionRecipes(
  method: string,
  inputs: readonly unknown[],
  makeExpr: MakeExpr,
  fields: readonly Field[],
): Recipe[] {
  return inputs.flatMap((input) => {
    const item = resolveCallback(input, makeExpr, fields);
    if (Array.isArray(item)) return selectionRecipes(method, item, makeExpr, fields);
    if (typeof item === "string" || operandState(item) !== undefined)
      return columnInputRecipe(item);
    refuseUnfinished(item);
    if (!isPlainObject(item)) {
      throw new ValueError(
        `${method} was given ${show(item)}, which does not name a column.`,
        "Pass names, expressions, or an object of name to expression. For a constant, use lit().",
      );
    }
    return Object.entries(item).map(([name, value]) => {
      const recipe = columnInputRecipe(resolveCallback(value, makeExpr, fields));
      return renamed(recipe, name);
    });
  });
}

/** Renaming is no step of the computation, so it adds nothing to the depth. */
export function renamed(recipe: Recipe, name: string): Recipe {
  return {
    args: [recipe],
    build: ([term]) => term!,
    depth: recipe.depth,
    free: recipe.free,
    level: recipe.level,
    name,
  };
}

/** Positions written as an array, as a column of known length. */
export function positionsBuilder(positions: ArrayLike<unknown>): (scope: BindingScope) => Term {
  const column = columnFromValues("indices", positions, "int64");
  const fields = [{ name: "index", dtype: column.dtype }];
  return ({ relation: { runtime } }) => {
    const plan = runtime.hold({
      fields,
      data: { fields, columns: [column], length: column.length },
    });
    return columnTerm(plan, "index", rowsOf({ runtime, plan, depth: 0, length: column.length }));
  };
}

export function isArrayOfValues(input: unknown): input is ArrayLike<unknown> {
  return Array.isArray(input) || (ArrayBuffer.isView(input) && !(input instanceof DataView));
}
