import { filter, inputsOf, withInputs } from "../plan/build.ts";
import type { Expression } from "../plan/expression.ts";
import { fieldIndex } from "../plan/fields.ts";
import { countUses, foldGraph, postOrder } from "../plan/graph.ts";
import { columnsIn, mayThrow, renameColumns } from "../plan/inspect.ts";
import type { Plan } from "../plan/plan.ts";

/** Bounds the work on a very long chain, and the height of the conjunctions that are rebuilt. */
const MAX_MOVING_CONDITIONS = 32;

function splitConjunction(predicate: Expression): Expression[] {
  const isConjunction = predicate.kind === "call" && predicate.fn === "and";
  return isConjunction ? predicate.args.flatMap(splitConjunction) : [predicate];
}

function conjunction(conditions: readonly Expression[]): Expression {
  if (conditions.length === 1) return conditions[0]!;
  const half = Math.ceil(conditions.length / 2);
  const args = [conjunction(conditions.slice(0, half)), conjunction(conditions.slice(half))];
  return { kind: "call", fn: "and", dtype: "bool", args, options: {} };
}

function filtered(plan: Plan, conditions: readonly Expression[]): Plan {
  return conditions.length === 0 ? plan : filter(plan, conjunction(conditions));
}

/** For each input of `plan`, the condition as that input can apply it. Empty if it cannot move. */
function moveBelow(plan: Plan, condition: Expression): (Expression | undefined)[] {
  const names = columnsIn(condition).map((column) => column.name);
  const readsOnly = (input: Plan): boolean =>
    names.every((name) => fieldIndex(input.fields, name) >= 0);

  switch (plan.kind) {
    case "select":
      return [renameColumns(condition, (name) => plan.columns[fieldIndex(plan.fields, name)]!)];
    case "assign":
      return plan.columns.some(({ name }) => names.includes(name)) ? [] : [condition];
    case "filter":
      return [condition];
    case "explode":
      return names.includes(plan.column.name) ? [] : [condition];
    case "sort":
      return plan.limit === null ? [condition] : [];
    case "concat":
      return plan.inputs.map(() => condition);
    case "broadcast":
      return readsOnly(plan.inputs[0]) ? [condition] : [];
    case "join": {
      if (plan.how === "outer") return [];
      if (readsOnly(plan.inputs[0])) return [condition];
      const padsRightWithNulls = plan.how === "left";
      return !padsRightWithNulls && readsOnly(plan.inputs[1]) ? [undefined, condition] : [];
    }
    case "source":
    case "persist":
    case "slice":
    case "aggregate":
    case "window":
    case "zip":
    case "take":
      return [];
  }
}

interface Placement {
  /** Conditions applied to the step's output. */
  readonly above: Expression[];
  /** For each input, conditions applied to it for this step alone, because others use it too. */
  readonly below: Expression[][];
  /** Whether the step is a filter whose conditions have been placed elsewhere. */
  readonly dissolved: boolean;
}

/**
 * Moves conditions toward the sources. A filter that may throw stays where it is, so it never
 * sees a row that was dropped before it.
 */
export function pushFilters(roots: readonly Plan[]): Plan[] {
  const nodes = postOrder(roots, inputsOf);
  const uses = countUses(roots, nodes, inputsOf);
  const arriving = new Map<Plan, Expression[]>();
  const placements = new Map<Plan, Placement>();

  for (const plan of nodes.toReversed()) {
    const own =
      plan.kind === "filter" && !mayThrow(plan.predicate) ? splitConjunction(plan.predicate) : [];
    const dissolved = own.length > 0 && own.length <= MAX_MOVING_CONDITIONS;
    const above: Expression[] = [];
    const below = plan.inputs.map((): Expression[] => []);
    let conditions = arriving.get(plan) ?? [];
    if (dissolved) {
      if (own.length + conditions.length > MAX_MOVING_CONDITIONS)
        above.push(...conditions.splice(0));
      conditions = [...own, ...conditions];
    }
    for (const condition of conditions) {
      const moved = moveBelow(plan, condition);
      if (moved.length === 0) above.push(condition);
      moved.forEach((one, at) => one !== undefined && below[at]!.push(one));
    }
    plan.inputs.forEach((input, at) => {
      if (uses.get(input) === 1) arriving.set(input, below[at]!.splice(0));
    });
    placements.set(plan, { above, below, dissolved });
  }

  return foldGraph<Plan, Plan>(roots, inputsOf, (plan, rewritten) => {
    const { above, below, dissolved } = placements.get(plan)!;
    const inputs = rewritten.map((input, at) => filtered(input, below[at]!));
    return filtered(dissolved ? inputs[0]! : withInputs(plan, inputs), above);
  });
}
