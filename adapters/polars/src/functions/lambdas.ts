/** Lambdas, as `list.eval`, whose expression can see its own element and nothing else. */
import type { Call } from "@isoframe/standard/plan/expression";
import { subexpressions } from "@isoframe/standard/plan/inspect";
import { prefersListEval } from "../choices.ts";
import type { PolarsContext } from "../corrections.ts";
import { element, type Expr } from "../library/expr.ts";
import type { Family } from "./lowerings.ts";

function isOfElementAlone(lambda: Call<"lambda">): boolean {
  const parts = subexpressions(lambda);
  const known = new Set(
    parts.flatMap((part) =>
      part.kind === "call" && part.fn === "lambda" ? part.options.parameters : [],
    ),
  );
  const read = parts.flatMap((part) =>
    part.kind === "call" && part.fn === "variable" ? part.options.id : [],
  );
  return (
    parts.every(({ kind }) => kind !== "column") &&
    read.includes(lambda.options.parameters[0]!) &&
    read.every((id) => known.has(id))
  );
}

function isOneExpression(body: Expr): boolean {
  let parts = 0;
  const fits = ({ inputs, staging }: Expr, height: number): boolean =>
    prefersListEval(++parts, height) &&
    staging === undefined &&
    inputs.every((input) => fits(input, height + 1));
  return fits(body, 0);
}

function evaluated(list: Expr, body: Expr, context: PolarsContext): Expr {
  if (!isOneExpression(body))
    context.emulate("list.eval takes one small expression, with no checks");
  return list.evaluate(body);
}

export const lambdas: Family<Record<"lambda" | "variable" | "listMap" | "listFilter", unknown>> = {
  variable: () => element,
  lambda([body], call, context) {
    if (call.options.locals.length > 0 || !isOfElementAlone(call))
      context.emulate("list.eval computes from the element alone");
    return body!;
  },
  listMap: ([list, body], _, context) => evaluated(list!, body!, context),
  listFilter: ([list, keeps], _, context) => evaluated(list!, element.filter(keeps!), context),
};
