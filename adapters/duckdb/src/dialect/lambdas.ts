/** Naming values within a lambda, and how deep lambdas can lie. */
import type { Layer } from "@isoframe/sql/dialect";
import { named, sql } from "@isoframe/sql/tree/build";
import type { NameNode, Sql } from "@isoframe/sql/tree/nodes";
import { namesIn } from "@isoframe/sql/tree/walk";
import type { Expression } from "@isoframe/standard/plan/expression";
import { roundLevels } from "./functions/loops.ts";
import { pack, transform } from "./nested-syntax.ts";

export function bound(scope: NameNode, id: string): Sql {
  return sql`(${scope}).${named(id)}`;
}

/**
 * A lambda can name a value only by being called with it. Here a list of one struct goes through a
 * lambda for each layer, which passes on what is still needed, so that none lies within another.
 */
export function bind(scope: NameNode, layers: readonly Layer[], body: Sql): Sql {
  const needed = new Set(namesIn(body));
  const earlier = new Set(layers.flatMap((layer) => [...layer.keys()]));
  const stages = layers.toReversed().map((layer) => {
    for (const id of layer.keys()) earlier.delete(id);
    const passed = [...needed].filter((id) => earlier.has(id));
    const fields = [...passed.map((id) => [id, bound(scope, id)] as const), ...layer];
    for (const id of [...layer.values()].flatMap(namesIn)) needed.add(id);
    return pack(
      fields.map(([id]) => id),
      fields.map(([, value]) => value),
    );
  });
  const [first, ...rest] = [...stages.reverse(), body];
  return sql`${rest.reduce((list, stage) => transform(list, [scope], stage), sql`[${first!}]`)}[1]`;
}

/** At most how many lambdas lie around one another in the SQL, each with one more for `bind`. */
export function lambdaDepth(expression: Expression): number {
  if (expression.kind !== "call") return 0;
  const within = expression.args.reduce((most, arg) => Math.max(most, lambdaDepth(arg)), 0);
  if (expression.fn === "iterate") return within + roundLevels(expression.options.maxSteps) - 1;
  return expression.fn === "lambda" ? within + 2 : within;
}
