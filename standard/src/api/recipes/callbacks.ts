/** The callbacks of list operations. Each is run once, on stand-ins, to capture an expression. */
import { DTypeError, show } from "../../basics/errors.ts";
import type { ListCallback } from "../../terms/lists.ts";
import type { BindingScope, Term } from "../../terms/term.ts";
import { checkFunction, entriesOf } from "../../basics/arguments.ts";
import { type MakeExpr, operandRecipe } from "./inputs.ts";
import { operandState } from "./internal.ts";
import { bindWith, operationRecipe, type Recipe, variableRecipe } from "./recipe.ts";
import { insideLists } from "../../terms/implied-iteration.ts";
import { type ComputedField, fieldOf, withComputed } from "../../terms/structs.ts";

export interface Captured {
  readonly parameters: readonly Recipe[];
  readonly body: Recipe;
}

export function capture(
  method: string,
  callback: unknown,
  arity: number,
  makeExpr: MakeExpr,
): Captured {
  checkFunction(method, callback);
  const parameters = Array.from({ length: arity }, variableRecipe);
  const result: unknown = (callback as (...operands: unknown[]) => unknown)(
    ...parameters.map((parameter) => makeExpr(parameter)),
  );
  if (
    result === undefined ||
    (typeof result === "object" &&
      result !== null &&
      !(result instanceof Date) &&
      operandState(result) === undefined)
  ) {
    throw new DTypeError(
      `the callback of ${method} must return an expression, but it returned ${show(result)}.`,
      "It is called once, with expressions rather than values. For a record, return struct({ … }); for a list, list([ … ]).",
    );
  }
  return { parameters, body: operandRecipe(result) };
}

export function callbackIn({ parameters, body }: Captured, scope: BindingScope): ListCallback {
  return {
    arity: parameters.length,
    level: (body.level ?? 0) + 1,
    apply: (...operands) => bindWith(body, parameters, operands, scope),
  };
}

/**
 * An operation on `inputs` with captured callbacks. A `Column` stays one, unless it is itself within
 * a callback, whose variables have no value yet.
 */
export function combineWithCallbacks(
  operation: (
    operands: readonly [Term, ...Term[]],
    callbacks: readonly ListCallback[],
    scope: BindingScope,
  ) => Term,
  inputs: readonly unknown[],
  captured: readonly Captured[],
  makeExpr: MakeExpr,
): never {
  const own = new Set(captured.flatMap(({ parameters }) => parameters));
  const inner = captured.map(({ body }) => body);
  const args = inputs.map(operandRecipe);
  const whole = operationRecipe(
    (operands, scope) =>
      operation(
        operands,
        captured.map((one) => callbackIn(one, scope)),
        scope,
      ),
    [...args, ...inner],
  );
  const free = whole.free?.filter((variable) => !own.has(variable));
  const recipe: Recipe = {
    ...whole,
    args,
    inner,
    free: free?.length ? free : undefined,
    level: (whole.level ?? 0) + 1,
  };
  const first = operandState(inputs[0]);
  return (
    first?.kind === "column" && recipe.free === undefined ? first.derive(recipe) : makeExpr(recipe)
  ) as never;
}

export function addComputedFields(
  operand: unknown,
  definitions: unknown,
  makeExpr: MakeExpr,
): never {
  const entries = entriesOf("withComputed", definitions);
  const captured = entries.map(([, callback]) => capture("withComputed", callback, 1, makeExpr));
  const fields = new Map<string, ComputedField>(
    entries.map(([name], at) => [
      name,
      (record, scope) => callbackIn(captured[at]!, scope).apply(record),
    ]),
  );
  const define = ([term]: readonly [Term, ...Term[]], _: unknown, scope: BindingScope): Term => {
    const extended = withComputed(term, fields);
    // Reading each one now reports a mistake where it was made, not where it is first used.
    for (const name of fields.keys())
      insideLists(([record]) => fieldOf(record, name, scope))([extended], scope);
    return extended;
  };
  return combineWithCallbacks(define, [operand], captured, makeExpr);
}
