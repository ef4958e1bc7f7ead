/** Questions about a plan that several rules ask. */
import type { Expression } from "@isoframe/standard/plan/expression";
import { postOrder } from "@isoframe/standard/plan/graph";
import { callsIn, subexpressions } from "@isoframe/standard/plan/inspect";
import type { Persist, Plan, Source } from "@isoframe/standard/plan/plan";

/** Rows that exist by themselves, or will once they have been computed. */
export type Leaf = Source | Persist;

export function isLeaf(plan: Plan): plan is Leaf {
  return "key" in plan;
}

/** Whether a step compares or multiplies rows, which costs far more than one pass over them. */
export function isCostly(plan: Plan): boolean {
  if (plan.kind === "aggregate") return plan.keys.length > 0;
  return ["join", "sort", "window", "explode"].includes(plan.kind);
}

/** The positions of a `take` are a parameter of it, and no data of their own. */
export function dataInputs(plan: Plan): readonly Plan[] {
  return plan.kind === "take" ? [plan.inputs[0]] : plan.inputs;
}

/** The nodes that were built on top of sources and persisted frames, and those too. */
export function nodesAboveLeaves(roots: readonly Plan[]): Plan[] {
  return postOrder(roots, (plan) => (isLeaf(plan) ? [] : dataInputs(plan)));
}

export function withoutSelect(plan: Plan): Plan {
  return plan.kind === "select" ? plan.inputs[0] : plan;
}

export function expressionsOf(plan: Plan): Expression[] {
  if (plan.kind === "filter") return [plan.predicate];
  return plan.kind === "assign" ? plan.columns.map(({ expression }) => expression) : [];
}

export function literalsIn(expression: Expression): string[] {
  return subexpressions(expression).flatMap((part) =>
    part.kind === "literal" ? String(part.value) : [],
  );
}

/**
 * Parts of a step that the optimizer hands on unchanged. A step that ran shares one with the step
 * that was built, although the two are different objects.
 */
export function marksOf(plan: Plan): readonly object[] {
  switch (plan.kind) {
    case "join":
      return [plan.leftOn];
    case "sort":
      return [plan.keys];
    case "explode":
      return [plan.column];
    case "aggregate":
      return [plan.keys];
    case "window":
    case "assign":
      return plan.columns;
    case "filter":
      return callsIn(plan.predicate).map(({ options }) => options);
    default:
      return [];
  }
}
