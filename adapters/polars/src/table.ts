/** What the adapter passes from step to step: a recipe for a query, which runs when it is read. */
import type { Context } from "@isoframe/standard/backend/contract";
import { emptyTable, type Field } from "@isoframe/standard/data/column-data";
import { countUses, postOrder } from "@isoframe/standard/plan/graph";
import type { Step } from "@isoframe/standard/plan/plan";
import type { CorrectionId } from "./corrections.ts";
import { type Frame, type LazyFrame } from "./library/binding.ts";
import { loadColumns } from "./data/load.ts";
import { type Collect, collectFrame, Query } from "./library/query.ts";

export type PolarsContext = Context<CorrectionId>;

/** For each "unknown" column that Polars holds only as row numbers: the values that those name. */
export type ForeignValues = ReadonlyMap<string, readonly unknown[]>;

interface Columns {
  readonly fields: readonly Field[];
  readonly foreign: ForeignValues;
}

interface SourceTable extends Columns {
  readonly source: LazyFrame;
  /** Infinity for a LazyFrame of the user's. */
  readonly mostRows: number;
}

interface DerivedTable extends Columns {
  readonly inputs: readonly Table[];
  readonly build: (...inputs: Query[]) => Query;
}

export type Table = SourceTable | DerivedTable;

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
export function derive(step: Step, build: DerivedTable["build"]): (...inputs: Table[]) => Table {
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

function inputsOf(table: Table): readonly Table[] {
  return "source" in table ? [] : table.inputs;
}

function buildQuery(root: Table, sourceOf: (table: SourceTable) => Query): Query {
  const tables = postOrder([root], inputsOf);
  const uses = countUses([root], tables, inputsOf);
  const queries = new Map<Table, Query>();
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

export function runTable(table: Table): Frame {
  return buildQuery(table, ({ source, mostRows }) => new Query(source, collectFrame, mostRows))
    .rows;
}

/** The plans that Polars would be given, found by running them on sources that have no rows. */
export function describeTable(table: Table): string {
  const plans: string[] = [];
  const collect: Collect = (frame) => {
    plans.push(frame.describePlan().trimEnd());
    return collectFrame(frame.slice(0, 0));
  };
  const query = buildQuery(
    table,
    ({ fields }) => new Query(loadColumns(emptyTable(fields)).frame.lazy(), collect, 0),
  );
  return [...plans, query.lazy.describePlan().trimEnd()].join("\nand then, from its rows:\n");
}
