import type { DataFrame } from "../api/classes/dataframe.ts";
import { remedyForFrame } from "../api/recipes/inputs.ts";
import { relationOf } from "../api/recipes/internal.ts";
import { checkArguments } from "../basics/signature.ts";
import type { ExactValue } from "../data/column-data.ts";
import { DTypeError, show, UnsupportedError, ValueError } from "../basics/errors.ts";
import type { Runtime } from "../execution/runtime.ts";
import { inputsOf } from "../plan/build.ts";
import type { Expression, WindowColumn } from "../plan/expression.ts";
import { fieldNames } from "../plan/fields.ts";
import { foldGraph } from "../plan/graph.ts";
import type { Plan, SortKey, Source } from "../plan/plan.ts";
import { MAX_BYTES, tooLarge } from "./budget.ts";
import {
  EntryTable,
  FORMAT,
  type Json,
  type JsonObject,
  type PlanDocument,
  VERSION,
} from "./document.ts";
import { dtypeWriter } from "./dtype-table.ts";
import { optionNames } from "./options.ts";
import { checkTextSize } from "./parse.ts";
import { readPlan } from "./read-plan.ts";
import { scannedName, scanRuntime, scanSource } from "./scan.ts";
import { writeColumn, writeValue } from "./values.ts";

/** The member `options`, which a function that has none goes without. */
function writeOptions(fn: string, options: object): JsonObject {
  const members = optionNames(fn).map((name): [string, Json] => {
    const value = (options as Record<string, Json>)[name]!;
    return [name, Array.isArray(value) ? (value as ExactValue[]).map(writeValue) : value];
  });
  return members.length === 0 ? {} : { options: Object.fromEntries(members) };
}

function writeSortKey({ column, descending, nullsFirst }: SortKey): JsonObject {
  return { column: column.name, descending, nullsFirst };
}

function writeComputed({ name, fn, input, options }: WindowColumn): JsonObject {
  return { name, fn, input: input?.name ?? null, ...writeOptions(fn, options) };
}

/** Each member is written by name, so that a change to the plan's own shape changes no document. */
class PlanWriter {
  readonly #runtime: Runtime;
  /** Never more than the size of the text, so that a plan far too large is given up early. */
  #leastSize = 0;
  readonly #grow = (characters: number): void => {
    if ((this.#leastSize += characters) > MAX_BYTES) throw tooLarge();
  };
  readonly #dtypes = new EntryTable(this.#grow);
  readonly #expressions = new EntryTable(this.#grow);
  readonly #dtype = dtypeWriter(this.#dtypes);
  readonly #written = new Map<Expression, number>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  write(root: Plan): PlanDocument {
    const steps: JsonObject[] = [];
    foldGraph<Plan, number>([root], inputsOf, (plan, inputs) => {
      if (plan.kind === "source") return steps.push(this.#source(plan)) - 1;
      const entry = { kind: plan.kind, inputs, ...this.#members(plan) };
      this.#grow(JSON.stringify(entry).length);
      return steps.push(entry) - 1;
    });
    const [dtypes, expressions] = [this.#dtypes.entries, this.#expressions.entries];
    return { format: FORMAT, version: VERSION, dtypes, expressions, steps };
  }

  #source(plan: Source): JsonObject {
    const name = scannedName(plan);
    const data = this.#runtime.held.get(plan.key)?.data;
    if (name === undefined && data === undefined) {
      throw new UnsupportedError(
        `the plan reads a table of ${this.#runtime.settings.engine.name}'s own, which cannot travel.`,
        "Build the plan on scan(name, schema) and bind the table in deserialize(), or collect() a small one first.",
      );
    }
    const columns = plan.fields.map((field) => {
      if (field.dtype === "unknown") {
        throw new DTypeError(
          `column ${show(field.name)} of an in-memory frame is "unknown", so its values cannot travel.`,
          "Drop it and collect() the frame first.",
        );
      }
      this.#grow(field.name.length);
      return { name: field.name, dtype: this.#dtype(field.dtype) };
    });
    if (name !== undefined) return { kind: "scan", name, columns };
    return {
      kind: "data",
      order: plan.order,
      columns: columns.map((column, at) => ({
        ...column,
        values: writeColumn(data!.columns[at]!, this.#grow),
      })),
    };
  }

  #members(plan: Exclude<Plan, Source>): JsonObject {
    switch (plan.kind) {
      case "select": {
        const { columns } = plan;
        const names = fieldNames(plan.fields);
        return names.every((name, at) => name === columns[at]) ? { columns } : { columns, names };
      }
      case "assign":
        return {
          columns: plan.columns.map(({ name, expression }) => ({
            name,
            expression: this.#expression(expression),
          })),
        };
      case "filter":
        return { predicate: this.#expression(plan.predicate) };
      case "sort":
        // Only the optimizer gives a sort a limit, and what travels is the plan as it was built.
        return { keys: plan.keys.map(writeSortKey), order: plan.order };
      case "slice":
        return { start: plan.start, stop: plan.stop, step: plan.step };
      case "aggregate":
        return { keys: fieldNames(plan.keys), columns: plan.columns.map(writeComputed) };
      case "window":
        return {
          partitionBy: fieldNames(plan.partitionBy),
          orderBy: plan.orderBy.map(writeSortKey),
          columns: plan.columns.map(writeComputed),
        };
      case "join":
        return {
          how: plan.how,
          leftOn: fieldNames(plan.leftOn),
          rightOn: fieldNames(plan.rightOn),
        };
      case "explode":
        return { column: plan.column.name };
      case "persist":
      case "concat":
      case "broadcast":
      case "zip":
      case "take":
        return {};
    }
  }

  #expression(expression: Expression): number {
    let index = this.#written.get(expression);
    if (index === undefined) {
      index = this.#expressions.indexOf(this.#expressionEntry(expression));
      this.#written.set(expression, index);
    }
    return index;
  }

  #expressionEntry(expression: Expression): JsonObject {
    if (expression.kind === "column") return { kind: "column", name: expression.name };
    if (expression.kind === "literal") {
      const { dtype, value } = expression;
      return { kind: "literal", dtype: this.#dtype(dtype), value: writeValue(value) };
    }
    if (expression.fn === "variable") return { kind: "variable", id: expression.options.id };
    const args = expression.args.map((arg) => this.#expression(arg));
    if (expression.fn === "lambda") {
      const { parameters } = expression.options;
      const locals = expression.options.locals.map((id, at) => ({ id, value: args[at]! }));
      return { kind: "lambda", parameters, locals, body: args.at(-1)! };
    }
    const { fn, dtype, options } = expression;
    return { kind: "call", fn, dtype: this.#dtype(dtype), args, ...writeOptions(fn, options) };
  }
}

/**
 * The frame's plan as JSON text, for `deserialize`. A `scan` travels as its name and schema, and
 * rows that were given as JS values or collected travel with the plan. Computes nothing.
 *
 * @example serialize(scan("orders", { total: "float64" }).filter(col("total").gt(100)))
 */
export function serialize(frame: DataFrame): string {
  checkArguments("mappable serialize(frame)", arguments);
  const relation = relationOf(frame);
  if (relation === undefined) {
    throw new ValueError(`serialize needs a frame, not ${show(frame)}.`, remedyForFrame(frame));
  }
  const document = new PlanWriter(relation.runtime).write(relation.plan);
  const text = checkTextSize(JSON.stringify(document));
  // A plan beyond a reader's limits is refused here, where its author can still change it.
  readPlan({ ...document }, { runtime: scanRuntime(), scan: scanSource });
  return text;
}
