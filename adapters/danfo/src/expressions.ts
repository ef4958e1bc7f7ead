/** The steps that evaluate expressions: `assign` and `filter`. */
import type { Lowering } from "@isoframe/standard/backend/contract";
import {
  type ExpressionLowering,
  lowerExpression,
} from "@isoframe/standard/backend/lower-expression";
import type { Call } from "@isoframe/standard/plan/expression";
import type { AssignStep } from "@isoframe/standard/plan/plan";
import { arithmetic } from "./arithmetic.ts";
import { cast } from "./cast.ts";
import { narrowed } from "./cells.ts";
import { comparison } from "./comparison.ts";
import type { CorrectionId } from "./corrections.ts";
import { type Evaluate, keepNulls } from "./elementwise.ts";
import { logic } from "./logic.ts";
import { math } from "./math.ts";
import { nulls } from "./nulls.ts";
import { reframed } from "./rows.ts";
import { strings } from "./strings.ts";
import {
  cellsOf,
  columnOf,
  columnsAt,
  hasNull,
  inPlace,
  repeated,
  seriesOf,
  type Table,
  tableOf,
} from "./table.ts";
import { time } from "./time.ts";

const lowering: ExpressionLowering<Evaluate, CorrectionId> = {
  column: (column) => (table) => cellsOf(table, column),
  literal({ value }) {
    const cell = typeof value === "bigint" ? narrowed([value])[0]! : value;
    return (table) => repeated(cell, table.length);
  },
  functions: {
    ...arithmetic,
    ...comparison,
    ...logic,
    ...nulls,
    ...cast,
    ...time,
    ...math,
    ...strings,
  },
};

type FrameOperator = "add" | "sub" | "mul" | "div";
const FRAME_OPERATORS: readonly string[] = ["add", "sub", "mul", "div"] satisfies FrameOperator[];

interface FrameArithmetic {
  readonly calls: readonly Call[];
  readonly operator: FrameOperator;
  readonly operand: number;
}

/** Recognises what a user of Danfo.js writes as `frame.add(1)`: one operation on every column. */
function frameArithmetic({ columns, fields, inputs }: AssignStep): FrameArithmetic | undefined {
  if (columns.length !== fields.length || fields.length !== inputs[0].fields.length) return;
  const calls: Call[] = [];
  let shared: Omit<FrameArithmetic, "calls"> | undefined;
  for (const { name, expression } of columns) {
    if (expression.kind !== "call" || expression.dtype !== "float64") return;
    const { fn, args } = expression;
    const [own, literal] = args;
    if (!FRAME_OPERATORS.includes(fn) || own?.kind !== "column" || own.name !== name) return;
    if (literal?.kind !== "literal" || typeof literal.value !== "number") return;
    shared ??= { operator: fn as FrameOperator, operand: literal.value };
    if (shared.operator !== fn || !Object.is(shared.operand, literal.value)) return;
    calls.push(expression);
  }
  return shared && { ...shared, calls };
}

export const assign: Lowering<"assign", Table, CorrectionId> = (step, context) => {
  // No frame is made, so `addColumn` has no part in it.
  context.composes();
  const whole = frameArithmetic(step);
  const bySeries = whole?.calls.every((call) => context.within(call).corrects("double-precision"));
  if (whole !== undefined && !bySeries) {
    return (table) => {
      const result = reframed(table, (frame) => frame[whole.operator](whole.operand));
      const columns = step.fields.map((field) =>
        keepNulls(cellsOf(result, field), [cellsOf(table, field)], context),
      );
      return tableOf(step.fields, columns);
    };
  }
  const computed = step.columns.map(
    ({ name, expression }) =>
      [
        name,
        expression.kind === "column"
          ? (table: Table) => columnOf(table, expression)
          : lowerExpression(expression, lowering, context),
      ] as const,
  );
  return (table) => {
    const columns = new Map(table.columns);
    for (const [name, evaluate] of computed) columns.set(name, evaluate(table));
    return { length: table.length, columns };
  };
};

export const filter: Lowering<"filter", Table, CorrectionId> = (step, context) => {
  const evaluate = lowerExpression(step.predicate, lowering, context);
  context.composes();
  return (table) => {
    if (table.length === 0) return table;
    const mask = evaluate(table);
    // `iloc` takes no nulls.
    const decided = hasNull(mask)
      ? inPlace(mask, (series, options) => series.fillNa(false, options))
      : mask;
    // Only the mask is filtered, which saves turning every column into rows and back.
    const rows = seriesOf(decided, "boolean").iloc(decided as boolean[]).index as number[];
    return tableOf(step.fields, columnsAt(table, step.fields, rows));
  };
};
