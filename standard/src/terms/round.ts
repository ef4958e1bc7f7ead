/** The steps that can run together, because none of them needs a column from another. */
import * as build from "../plan/build.ts";
import type { Aggregation, ColumnReference, Expression, WindowColumn } from "../plan/expression.ts";
import { groupItems } from "../plan/graph.ts";
import type { Plan, SortKey } from "../plan/plan.ts";

/** A term as an expression that can be evaluated after `round` rounds of steps. */
export interface Lowered {
  readonly expression: Expression;
  readonly round: number;
  readonly height: number;
  readonly size: number;
}

export function leaf(expression: Expression, round = 0): Lowered {
  return { expression, round, height: 1, size: 1 };
}

interface Lookup {
  readonly output: string;
  readonly key: ColumnReference;
  readonly values: Plan;
}

/** `computed` runs first, so the rest may read its columns. */
export interface Round {
  readonly computed: Map<Expression, ColumnReference>;
  /** Reductions of all rows, which every row then gets. */
  readonly totals: Aggregation[];
  readonly windows: { partitionBy: ColumnReference[]; orderBy: SortKey[]; column: WindowColumn }[];
  readonly lookups: Lookup[];
}

export function emptyRound(): Round {
  return { computed: new Map(), totals: [], windows: [], lookups: [] };
}

/** A left join against distinct values keeps each row once, but has to be given its order back. */
function applyLookup(input: Plan, { output, key, values }: Lookup, freshName: () => string): Plan {
  const found = freshName();
  const marked = build.assign(build.select(values, [values.fields[0]!.name], [found]), [
    { name: output, expression: { kind: "literal", dtype: "bool", value: true } },
  ]);
  const joinTo = (left: Plan): Plan =>
    build.join(left, marked, "left", [key], [{ ...key, name: found }]);
  const index = freshName();
  return build.restoreOrder(joinTo(build.withRowIndex(input, index)), index, input.order);
}

function distinctColumns(columns: readonly ColumnReference[]): ColumnReference[] {
  return [...new Map(columns.map((column) => [column.name, column])).values()];
}

export function applyRound(input: Plan, round: Round, freshName: () => string): Plan {
  let plan = build.assign(
    input,
    [...round.computed].map(([expression, { name }]) => ({ name, expression })),
  );
  if (round.totals.length > 0)
    plan = build.beside("broadcast", plan, build.aggregate(plan, [], round.totals));
  const frames = groupItems(round.windows, (window) =>
    JSON.stringify([window.partitionBy, window.orderBy]),
  );
  for (const windows of frames.values()) {
    const { partitionBy, orderBy } = windows[0]!;
    plan = build.window(
      plan,
      distinctColumns(partitionBy),
      orderBy,
      windows.map((window) => window.column),
    );
  }
  for (const lookup of round.lookups) plan = applyLookup(plan, lookup, freshName);
  return plan;
}
