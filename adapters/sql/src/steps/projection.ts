/** The steps that take each row by itself. */
import type { Context } from "@isoframe/standard/contract/contract";
import type { Expression } from "@isoframe/standard/plan/expression";
import type { Call } from "@isoframe/standard/plan/expression";
import { callsIn } from "@isoframe/standard/plan/inspect";
import type { Dialect } from "../dialect.ts";
import { ExpressionWriter, grownBy } from "../expressions.ts";
import { Identifiers } from "../identifiers.ts";
import { type Column, liveIds, type Relation } from "../relation.ts";
import { item, passed, select } from "../tree/build.ts";
import type { FromNode, SelectNode } from "../tree/nodes.ts";
import type { StepTable } from "./step-table.ts";

function refusalOf(call: Call, dialect: Dialect): string | undefined {
  if (call.fn === "lambda" || call.fn === "variable") {
    if (!dialect.lambdas) return "this SQL has no lambdas";
  } else if (!dialect.functions[call.fn]) return `this SQL has no function for ${call.fn}`;
  return dialect.refusal?.(call);
}

/** Gives up before any table is seen, so that the plan is scheduled with this step emulated. */
function requireWritable(expression: Expression, dialect: Dialect, context: Context): void {
  for (const call of callsIn(expression)) {
    const refusal = refusalOf(call, dialect);
    if (refusal !== undefined) context.within(call).emulate(refusal);
  }
}

export const projectionSteps: StepTable<"select" | "assign" | "filter"> = {
  select: (step) => (input) => ({
    ...input,
    columns: new Map(
      step.fields.map(({ name }, at) => [name, input.columns.get(step.columns[at]!)!]),
    ),
  }),

  assign(step, dialect, context) {
    for (const { expression } of step.columns) requireWritable(expression, dialect, context);
    return (input): Relation => {
      const writer = new ExpressionWriter(input, dialect, context);
      const columns = new Map<string, Column>(input.columns);
      const computed = step.columns.flatMap(({ name, expression }) => {
        if (expression.kind === "column") {
          columns.set(name, input.columns.get(expression.name)!);
          return [];
        }
        columns.delete(name);
        return { name, ...writer.write(expression, name) };
      });
      if (computed.length === 0) return { ...input, columns };

      const kept = liveIds({ columns, order: input.order });
      const items = passed(kept);
      const identifiers = new Identifiers(kept);
      for (const { name, sql, facts } of computed) {
        const id = identifiers.forColumn(name, dialect, context);
        columns.set(name, { id, facts });
        items.push(item(sql, id));
      }
      const base = writer.finish();
      const write = (from: FromNode): SelectNode => select(items, from);
      return grownBy(
        { ...base, columns, block: writer.blockOver(base, write) },
        computed.map(({ sql }) => sql),
        dialect,
      );
    };
  },

  filter(step, dialect, context) {
    requireWritable(step.predicate, dialect, context);
    return (input): Relation => {
      const writer = new ExpressionWriter(input, dialect, context);
      const { sql } = writer.write(step.predicate);
      const base = writer.finish();
      const write = (from: FromNode): SelectNode =>
        select(passed(liveIds(input)), from, { where: [sql] });
      return {
        ...base,
        block: writer.blockOver(base, write),
        exposure: { ...base.exposure, dropsRows: true },
      };
    };
  },
};
