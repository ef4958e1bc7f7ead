/** Adds a step's columns to a query, where some may take the place of columns that it has. */
import type { AssignStep, WindowStep } from "@isoframe/standard/plan/plan";
import type { PolarsContext } from "../corrections.ts";
import { col, type Expr } from "../library/expr.ts";
import { polarsName, temporaryName } from "../library/names.ts";
import type { Query } from "../library/query.ts";

/**
 * Polars moves each new column down into earlier steps, and can move one that overwrites beneath a
 * reader of the old values. A copy of a column that was made just before stays where it is.
 */
export function withColumnsOf(
  step: AssignStep | WindowStep,
  values: readonly Expr[],
  query: Query,
  context: PolarsContext,
): Query {
  const [input] = step.inputs;
  const names = step.columns.map(({ name }) => polarsName(name));
  const overwrites = step.fields.length < input.fields.length + names.length;
  // A LazyFrame of the user's, whose length is not known, may have steps of its own.
  const isFirst = input.kind === "source" && query.mostRows < Infinity;
  if (!overwrites || isFirst || !context.corrects("overwrite-order"))
    return query.withColumns(values.map((value, at) => value.alias(names[at]!)));
  const staged = names.map((_, at) => temporaryName(`new${at}`));
  return query
    .withColumns(values.map((value, at) => value.alias(staged[at]!)))
    .withColumns(staged.map((name, at) => col(name).alias(names[at]!)))
    .drop(staged);
}
