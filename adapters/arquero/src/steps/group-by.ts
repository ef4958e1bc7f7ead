import type { Lowering } from "@isoframe/standard/contract/contract";
import type { WindowColumn, WindowFunctionName } from "@isoframe/standard/plan/expression";
import { type Column, movedColumn, narrowedColumn } from "../library/column.ts";
import type { ArqueroContext, CorrectionId } from "../corrections.ts";
import { groupKeys } from "./keys.ts";
import { type Reducer, reductions } from "./reductions.ts";
import { type Relation, relationOf } from "../library/relation.ts";
import { ArqueroScope, type Value } from "../library/scope.ts";

/** An output column: its table expression, and how to hold the values that it gives. */
export interface Output {
  readonly expression: string;
  hold(values: unknown[]): Column;
}

export function lowerOutput(
  reduce: Reducer<WindowFunctionName>,
  column: WindowColumn,
  input: Value,
  context: ArqueroContext,
  run: (expression: string) => unknown[],
): Output {
  const { scope } = input;
  const { code, big = false } = reduce(input, column, context.within(column), (probe) =>
    run(scope.expression(probe)),
  );
  return {
    expression: scope.expression(`(${code}) ?? null`),
    // Bigints that were only a means to an exact result go back to numbers where they can.
    hold: (values) => (big && !input.big ? narrowedColumn(values) : { values, big }),
  };
}

export const aggregate: Lowering<"aggregate", Relation, CorrectionId> =
  ({ fields, keys, columns }, context) =>
  (input) => {
    const scope = new ArqueroScope(input);
    const by = groupKeys(scope, keys, context);
    const rollup = (expressions: readonly string[]): ((name: string) => unknown[]) => {
      const table = scope
        .table()
        .groupby(by)
        .rollup(Object.fromEntries(expressions.map((expression, at) => [`out${at}`, expression])));
      // With no groups at all, Arquero still computes one value.
      return (name) => (table.numRows() === 0 ? [] : (table.column(name) as unknown[]));
    };
    const outputs = columns.map((column) =>
      lowerOutput(
        reductions[column.fn] as Reducer<WindowFunctionName>,
        column,
        column.input ? scope.operand(column.input.name) : scope.constant(0),
        context,
        (expression) => rollup([expression])("out0"),
      ),
    );
    const expressions = outputs.map(({ expression }) => expression);
    const keyOutputs = keys.map(({ name }, at): [Column, string] => {
      const column = input.columns.get(name)!;
      const own = scope.nameOf(column);
      if (own === by[at]) return [column, own];
      // The groups are of an escaped form of this key, so the key itself is one more output.
      return [column, `out${expressions.push(`d => op.any(d.${own}) ?? null`) - 1}`];
    });
    const result = rollup(expressions);
    return relationOf(fields, [
      ...keyOutputs.map(([column, name]) => movedColumn(column, result(name))),
      ...outputs.map(({ hold }, at) => hold(result(`out${at}`))),
    ]);
  };
