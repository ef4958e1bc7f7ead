/** What the adapter passes from step to step: a recipe for a query, which runs when it is read. */
import type { Field } from "@isoframe/standard/data/column-data";
import { countUses, postOrder } from "@isoframe/standard/plan/graph";
import type { Step } from "@isoframe/standard/plan/plan";
import type { Frame, LazyFrame } from "./binding.ts";
import { collectFrame, Query } from "./query.ts";

/** For each "unknown" column that Polars holds only as row numbers: the values that those name. */
export type ForeignValues = ReadonlyMap<string, readonly unknown[]>;

interface Columns {
  readonly fields: readonly Field[];
  readonly foreign: ForeignValues;
}

export interface SourceTable extends Columns {
  readonly source: LazyFrame;
  /** Infinity for a LazyFrame of the user's. */
  readonly mostRows: number;
}

interface DerivedTable extends Columns {
  readonly inputs: readonly PolarsTable[];
  readonly build: (...inputs: Query[]) => Query;
}

export type PolarsTable = SourceTable | DerivedTable;

/** The input column that an "unknown" column of the step's output is taken from. */
function originOf(step: Step, name: string, position: number): string {
  if (step.kind === "select") return step.columns[position]!;
  if (step.kind === "assign") {
    const expression = step.columns.find((column) => column.name === name)?.expression;
    return expression?.kind === "column" ? expression.name : name;
  }
  if (step.kind !== "window" && step.kind !== "aggregate") return name;
  return step.columns.find((column) => column.name === name)?.input?.name ?? name;
}

/** The `Run` of a step that extends its inputs' queries. */
export function derive(
  step: Step,
  build: DerivedTable["build"],
): (...inputs: PolarsTable[]) => PolarsTable {
  return (...inputs) => {
    const foreign = new Map<string, readonly unknown[]>();
    const sides =
      step.kind === "join" && step.fields === step.inputs[0].fields ? [inputs[0]!] : inputs;
    step.fields.forEach(({ name, dtype }, position) => {
      if (dtype !== "unknown") return;
      const origin = originOf(step, name, position);
      const values = sides.find((side) => side.foreign.has(origin))?.foreign.get(origin);
      if (values !== undefined) foreign.set(name, values);
    });
    return { fields: step.fields, foreign, inputs, build };
  };
}

function inputsOf(table: PolarsTable): readonly PolarsTable[] {
  return "source" in table ? [] : table.inputs;
}

export function buildQuery(root: PolarsTable, sourceOf: (table: SourceTable) => Query): Query {
  const tables = postOrder([root], inputsOf);
  const uses = countUses([root], tables, inputsOf);
  const queries = new Map<PolarsTable, Query>();
  for (const table of tables) {
    const inputs = inputsOf(table).map((input) => queries.get(input)!);
    const query = "source" in table ? sourceOf(table) : table.build(...inputs);
    // A lazy frame is a tree: one that is read twice would be copied into the plan twice.
    const isShared = uses.get(table)! > 1 && !("source" in table);
    queries.set(table, isShared ? query.from(query.rows) : query);
    for (const input of inputsOf(table)) {
      uses.set(input, uses.get(input)! - 1);
      if (uses.get(input) === 0) queries.delete(input);
    }
  }
  return queries.get(root)!;
}

export function runTable(table: PolarsTable): Frame {
  return buildQuery(table, ({ source, mostRows }) => new Query(source, collectFrame, mostRows))
    .rows;
}
