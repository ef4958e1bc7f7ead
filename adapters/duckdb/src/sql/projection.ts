/** The steps that take each row by itself. */
import type { Expression } from "@isoframe/standard/plan/expression";
import { callsIn } from "@isoframe/standard/plan/inspect";
import type { Dialect, SqlContext } from "./dialect.ts";
import { ExpressionWriter, grownBy } from "./expressions.ts";
import { Identifiers } from "./identifiers.ts";
import { type Column, liveIds, type Relation } from "./relation.ts";
import type { StepTable } from "./steps.ts";

/** Gives up before any table is seen, so that the plan is scheduled with this step emulated. */
function requireWritable(expression: Expression, dialect: Dialect, context: SqlContext): void {
  for (const call of callsIn(expression)) {
    const refusal = dialect.refusal(call);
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

      const items = liveIds({ columns, order: input.order });
      const identifiers = new Identifiers(dialect, items);
      for (const { name, sql, facts } of computed) {
        const id = identifiers.forColumn(name, context);
        columns.set(name, { id, facts });
        items.push(`${sql} AS ${id}`);
      }
      const base = writer.finish();
      const write = (from: string): string => `SELECT ${items.join(", ")} FROM ${from}`;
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
      const write = (from: string): string =>
        `SELECT ${liveIds(input).join(", ")} FROM ${from} WHERE ${sql}`;
      return {
        ...base,
        block: writer.blockOver(base, write),
        exposure: { ...base.exposure, dropsRows: true },
      };
    };
  },
};
