import type { Lowerings } from "@isoframe/standard/backend/contract";
import { lowerExpression } from "@isoframe/standard/backend/lower-expression";
import { isTemporal } from "@isoframe/standard/dtypes";
import type { Expression, FunctionName } from "@isoframe/standard/plan/expression";
import { callsIn } from "@isoframe/standard/plan/inspect";
import { arithmetic } from "./arithmetic.ts";
import { cast } from "./cast.ts";
import { comparison } from "./comparison.ts";
import type { CorrectionId } from "./corrections.ts";
import { logic } from "./logic.ts";
import { math } from "./math.ts";
import { nulls } from "./nulls.ts";
import { type Relation, withColumns } from "./relation.ts";
import { Scope } from "./scope.ts";
import { strings } from "./strings.ts";
import { time } from "./time.ts";
import type { ArqueroContext, Functions, Value } from "./value.ts";

const functions: Functions<FunctionName> = {
  ...arithmetic,
  ...comparison,
  ...logic,
  ...nulls,
  ...cast,
  ...time,
  ...math,
  ...strings,
};

/**
 * Settles at once whether Arquero can run the expression. The code itself waits for the table,
 * whose values decide which corrections it needs.
 */
function prepare(expression: Expression, context: ArqueroContext): (input: Relation) => Value {
  for (const { fn, args, dtype } of callsIn(expression)) {
    if (fn === "cast" && args[0]!.dtype === "string" && isTemporal(dtype)) {
      context.emulate("op.parse_date guesses at invalid text, and keeps only milliseconds");
    }
  }
  return (input) => {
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
  };
}

export const expressionSteps: Pick<Lowerings<Relation, CorrectionId>, "assign" | "filter"> = {
  assign({ columns }, context) {
    const prepared = columns.map(({ expression }) => prepare(expression, context));
    return (input) =>
      withColumns(
        input,
        prepared.map((lower, at) => {
          const value = lower(input);
          return [columns[at]!.name, value.scope.derive(value)];
        }),
      );
  },
  filter({ predicate }, context) {
    const lower = prepare(predicate, context);
    return (input) => {
      const condition = lower(input);
      return { ...input, mask: condition.scope.filter(condition).mask() };
    };
  },
};
