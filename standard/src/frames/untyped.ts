/** Fits a frame's columns to those of another, where one of the two has no dtype of its own. */
import type { Field } from "../data/column-data.ts";
import { JS_VALUES } from "../data/field.ts";
import * as build from "../plan/build.ts";
import type { Aggregation } from "../plan/expression.ts";
import { fieldNames, nameSource, referenceTo, requireField } from "../plan/fields.ts";
import type { Plan } from "../plan/plan.ts";

/** No literal is of an "unknown" type, so the null is taken from none of the other frame's rows. */
function withNullsLike(plan: Plan, name: string, model: Plan): Plan {
  const standIn = nameSource(plan.fields)();
  const none = build.filter(build.select(model, [name]), {
    kind: "literal",
    dtype: "bool",
    value: false,
  });
  const input = referenceTo(none.fields[0]!);
  const first: Aggregation = { name: standIn, dtype: "unknown", fn: "first", input, options: {} };
  const names = fieldNames(plan.fields);
  return build.select(
    build.beside("broadcast", plan, build.aggregate(none, [], [first])),
    names.map((other) => (other === name ? standIn : other)),
    names,
  );
}

/** The plan with each untyped column in the dtype of the field of that name, if one is given. */
export function withDtypesOf(plan: Plan, wanted: readonly Field[]): Plan {
  const adapted = wanted.filter(
    ({ name, dtype }) => dtype !== "float64" && requireField(plan.fields, name).untyped,
  );
  return build.assign(
    plan,
    adapted.map(({ name, dtype }) => ({
      name,
      expression: { kind: "literal", dtype, value: null },
    })),
  );
}

/** The plans, which have the same names, with each untyped column as the first typed one is. */
export function withSharedDtypes(plans: readonly Plan[]): Plan[] {
  const models = plans[0]!.fields.map((_, at) => plans.find((plan) => !plan.fields[at]!.untyped));
  return plans.map((plan) => {
    const known: Field[] = [];
    let adapted = plan;
    plan.fields.forEach(({ name, untyped }, at) => {
      const field = untyped ? models[at]?.fields[at] : undefined;
      if (field?.dtype === "unknown") adapted = withNullsLike(adapted, name, models[at]!);
      else if (field !== undefined) known.push(field);
    });
    return withDtypesOf(adapted, known);
  });
}

/** The plans with a column as plain JS values in all of them, if it is so in any. */
export function withSharedJsValues(plans: readonly Plan[]): Plan[] {
  const isLoose = plans[0]!.fields.map((_, at) =>
    plans.some((plan) => plan.fields[at]!.native?.type === JS_VALUES),
  );
  return plans.map((plan) =>
    build.assign(
      plan,
      plan.fields
        .filter(({ dtype }, at) => isLoose[at] && dtype !== "unknown")
        .map((field) => ({
          name: field.name,
          expression: {
            kind: "call",
            fn: "cast",
            dtype: "unknown",
            args: [referenceTo(field)],
            options: {},
          },
        })),
    ),
  );
}
