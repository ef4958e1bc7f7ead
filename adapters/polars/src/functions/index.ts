import {
  type FunctionLowerings,
  lowerExpression,
} from "@isoframe/standard/contract/lower-expression";
import type { Expression } from "@isoframe/standard/plan/expression";
import type { CorrectionId, PolarsContext } from "../corrections.ts";
import type { Expr } from "../library/expr.ts";
import { literal } from "../library/literals.ts";
import { columnOf } from "../library/names.ts";
import { arithmetic } from "./arithmetic.ts";
import { cast } from "./cast.ts";
import { comparison } from "./comparison.ts";
import { lambdas } from "./lambdas.ts";
import { logic } from "./logic.ts";
import { math } from "./math.ts";
import { nested } from "./nested.ts";
import { nulls } from "./nulls.ts";
import { strings } from "./strings.ts";
import { time } from "./time.ts";

const functions: FunctionLowerings<Expr, CorrectionId> & typeof nested & typeof lambdas = {
  ...arithmetic,
  ...comparison,
  ...logic,
  ...nulls,
  ...cast,
  ...time,
  ...math,
  ...strings,
  ...nested,
  ...lambdas,
};

export function lower(expression: Expression, context: PolarsContext): Expr {
  if (expression.kind === "call" && expression.dtype === "unknown")
    context.within(expression).emulate('Polars may hold an "unknown" column only as row numbers');
  return lowerExpression<Expr, CorrectionId>(
    expression,
    { column: columnOf, literal: ({ value, dtype }) => literal(value, dtype), functions },
    context,
  );
}
