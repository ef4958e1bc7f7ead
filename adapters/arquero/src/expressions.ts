import type { Lowerings } from "@isoframe/standard/backend/contract";
import { lowerExpression } from "@isoframe/standard/backend/lower-expression";
import type { Expression, FunctionName } from "@isoframe/standard/plan/expression";
import { callsIn } from "@isoframe/standard/plan/inspect";
import { arithmetic } from "./arithmetic.ts";
import { cast } from "./cast.ts";
import { comparison } from "./comparison.ts";
import type { CorrectionId } from "./corrections.ts";
import { logic } from "./logic.ts";
import { math } from "./math.ts";
import { nested } from "./nested.ts";
import { nulls } from "./nulls.ts";
import { type Relation, withColumns } from "./relation.ts";
import { Scope } from "./scope.ts";
import { strings } from "./strings.ts";
import { time } from "./time.ts";
import type { ArqueroContext, Functions, Value } from "./value.ts";

const functions: Functions<FunctionName> & typeof nested = {
  ...arithmetic,
  ...comparison,
  ...logic,
  ...nulls,
  ...cast,
  ...time,
  ...math,
  ...strings,
  ...nested,
};

/** Gives up before any table is seen, so that the plan is scheduled with this step emulated. */
function requireFunctions(expression: Expression, context: ArqueroContext): void {
  const missing = callsIn(expression).findLast(({ fn }) => !Object.hasOwn(functions, fn));
  if (missing !== undefined) context.within(missing).emulate(`no ${missing.fn} function`);
}

/** The code is written only once the table is at hand, whose values decide what it must correct. */
function lower(expression: Expression, input: Relation, context: ArqueroContext): Value {
  const scope = new Scope(input);
  return lowerExpression<Value, CorrectionId>(
    expression,
    {
      column: ({ name }) => scope.column(name),
      literal: ({ value }) => scope.constant(value),
      functions,
    },
    context,
  );
}

export const expressionSteps: Pick<Lowerings<Relation, CorrectionId>, "assign" | "filter"> = {
  assign({ columns }, context) {
    for (const { expression } of columns) requireFunctions(expression, context);
    // A copy of a column and a constant are put in place without `derive`.
    if (columns.every(({ expression }) => expression.kind !== "call")) context.composes();
    return (input) =>
      withColumns(
        input,
        columns.map(({ name, expression }) => {
          if (expression.kind === "column") return [name, input.columns.get(expression.name)!];
          const value = lower(expression, input, context);
          const column = value.scope.defer(value);
          // A cast may keep the values as they are, but they no longer stand for what came in.
          return [name, column.carried?.form ?? column];
        }),
      );
  },
  filter({ predicate }, context) {
    requireFunctions(predicate, context);
    return (input) => {
      const condition = lower(predicate, input, context);
      return { ...input, mask: condition.scope.filter(condition).mask() };
    };
  },
};
