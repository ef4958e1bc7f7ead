/** Naming values within a lambda, and how deep lambdas can lie. */
import type { Expression } from "@isoframe/standard/plan/expression";
import { type Layer, sharedIn } from "../shared-values.ts";
import { roundLevels } from "./loops.ts";
import { transform } from "./nested-syntax.ts";

export function bound(scope: string, id: string): string {
  return `(${scope}).${id}`;
}

/**
 * A lambda can name a value only by being called with it. Here a list of one struct goes through a
 * lambda for each layer, which passes on what is still needed, so that none lies within another.
 */
export function bind(scope: string, layers: readonly Layer[], body: string): string {
  const needed = new Set(sharedIn(body));
  const earlier = new Set(layers.flatMap((layer) => [...layer.keys()]));
  const stages = layers.toReversed().map((layer) => {
    for (const id of layer.keys()) earlier.delete(id);
    const passed = [...needed].filter((id) => earlier.has(id));
    const fields = [...passed.map((id) => [id, bound(scope, id)] as const), ...layer];
    for (const id of [...layer.values()].flatMap(sharedIn)) needed.add(id);
    return `struct_pack(${fields.map(([id, sql]) => `${id} := ${sql}`).join(", ")})`;
  });
  const [first, ...rest] = [...stages.reverse(), body];
  return `${rest.reduce((list, stage) => transform(list, scope, stage), `[${first}]`)}[1]`;
}

/** At most how many lambdas lie around one another in the SQL, each with one more for `bind`. */
export function lambdaDepth(expression: Expression): number {
  if (expression.kind !== "call") return 0;
  const within = expression.args.reduce((most, arg) => Math.max(most, lambdaDepth(arg)), 0);
  if (expression.fn === "iterate") return within + roundLevels(expression.options.maxSteps) - 1;
  return expression.fn === "lambda" ? within + 2 : within;
}
