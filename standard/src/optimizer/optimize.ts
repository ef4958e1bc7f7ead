import type { Plan } from "../plan/plan.ts";
import { pruneColumns } from "./prune-columns.ts";
import { pushFilters } from "./push-filters.ts";
import { shareEqualSteps } from "./share-steps.ts";
import { limitSorts } from "./top-k.ts";

/**
 * Rewrites plans that will run together. Each keeps its fields and its result, and a step that
 * feeds several others stays one step.
 */
export function optimize(roots: readonly Plan[]): Plan[] {
  return pruneColumns(limitSorts(pushFilters(shareEqualSteps(roots))));
}
