/** What can be known about the rows of a step that has been read, without running it. */
import type { Runtime } from "../execution/runtime.ts";
import type { WindowColumn } from "../plan/expression.ts";
import { fieldIndex } from "../plan/fields.ts";
import type { Plan } from "../plan/plan.ts";

/** A test of membership looks its values up in distinct ones, renamed and then marked. */
function hasDistinctValues(marked: Plan, key: string): boolean {
  if (marked.kind !== "assign" || marked.columns.some(({ name }) => name === key)) return false;
  let [values] = marked.inputs;
  let name = key;
  if (values.kind === "select") {
    name = values.columns[fieldIndex(values.fields, key)]!;
    [values] = values.inputs;
  }
  return values.kind === "aggregate" && values.keys.length === 1 && values.keys[0]!.name === name;
}

/** Whether the step is sure to give one row, given which of its inputs are. */
export function givesOneRow(step: Plan, [first = false, second = false]: boolean[]): boolean {
  switch (step.kind) {
    case "aggregate":
      return step.keys.length === 0;
    case "select":
    case "assign":
    case "window":
    case "sort":
    case "persist":
    case "broadcast":
    case "zip":
      return first;
    case "take":
      return second;
    case "join":
      return (
        first && step.how === "left" && hasDistinctValues(step.inputs[1], step.rightOn[0]!.name)
      );
    case "source":
    case "filter":
    case "slice":
    case "concat":
    case "explode":
      return false;
  }
}

/** `rowIndex` is not among these: plans that are safe at level 0 use it to tell rows apart. */
function readsOrder(column: WindowColumn): boolean {
  return column.fn === "rank"
    ? column.options.method === "ordinal"
    : /^(?:first|last|shift|cumulative.+|rolling.+|.+Fill)$/.test(column.fn);
}

/** Refuses what the API would have refused, had the step been built on this backend. */
export function requireLevelFor(step: Plan, runtime: Runtime): void {
  if (step.kind === "take") runtime.requireLevel(1, "take");
  if (step.kind === "zip") runtime.requireLevel(1, "matching columns by position");
  if (step.inputs[0]?.order === "sorted") return;
  let ordered = step.kind === "slice" ? "taking a slice of the rows" : undefined;
  if (step.kind === "aggregate" || (step.kind === "window" && step.orderBy.length === 0))
    ordered = step.columns.find(readsOrder)?.fn;
  if (ordered !== undefined)
    runtime.requireLevel(1, `${ordered} with no sort before it`, "Sort the rows first.");
}
