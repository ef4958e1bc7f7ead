import { inputsOf, slice, sort, withInputs } from "../plan/build.ts";
import { countUses, foldGraph, postOrder } from "../plan/graph.ts";
import type { Plan } from "../plan/plan.ts";

/** Tells a sort that only its first rows are wanted, where a slice from the front follows it. */
export function limitSorts(roots: readonly Plan[]): Plan[] {
  const nodes = postOrder(roots, inputsOf);
  const uses = countUses(roots, nodes, inputsOf);
  const limits = new Map<Plan, number>();
  const absorbed = new Set<Plan>();

  for (const plan of nodes) {
    if (plan.kind !== "slice" || plan.stop === null) continue;
    if (plan.stop < 0 || (plan.start ?? 0) < 0 || plan.step < 0) continue;
    let below = plan.inputs[0];
    while (uses.get(below) === 1 && (below.kind === "select" || below.kind === "assign")) {
      below = below.inputs[0];
    }
    if (uses.get(below) !== 1 || below.kind !== "sort") continue;
    limits.set(below, Math.min(plan.stop, below.limit ?? Infinity));
    absorbed.add(plan);
  }

  return foldGraph<Plan, Plan>(roots, inputsOf, (plan, inputs) => {
    if (plan.kind === "sort" && limits.has(plan)) {
      return sort(inputs[0]!, plan.keys, limits.get(plan), plan.order);
    }
    if (plan.kind === "slice" && absorbed.has(plan)) {
      const keepsEveryRow = (plan.start ?? 0) === 0 && plan.step === 1;
      return keepsEveryRow ? inputs[0]! : slice(inputs[0]!, plan.start, null, plan.step);
    }
    return withInputs(plan, inputs);
  });
}
