import { lowerExpression } from "@isoframe/standard/contract/lower-expression";
import type { Expression, FunctionName } from "@isoframe/standard/plan/expression";
import { callsIn } from "@isoframe/standard/plan/inspect";
import { arithmetic } from "./arithmetic.ts";
import { cast } from "./cast.ts";
import { comparison } from "./comparison.ts";
import type { ArqueroContext, CorrectionId } from "../corrections.ts";
import { logic } from "./logic.ts";
import { math } from "./math.ts";
import { nested } from "./nested.ts";
import { nulls } from "./nulls.ts";
import type { Relation } from "../library/relation.ts";
import { ArqueroScope, type Value } from "../library/scope.ts";
import { strings } from "./strings.ts";
import { time } from "./time.ts";
import type { Functions } from "../library/value.ts";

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
export function requireFunctions(expression: Expression, context: ArqueroContext): void {
  const missing = callsIn(expression).findLast(({ fn }) => !Object.hasOwn(functions, fn));
  if (missing !== undefined) context.within(missing).emulate(`no ${missing.fn} function`);
}

/** The code is written only once the table is at hand, whose values decide what it must correct. */
export function lower(expression: Expression, input: Relation, context: ArqueroContext): Value {
  const scope = new ArqueroScope(input);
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
