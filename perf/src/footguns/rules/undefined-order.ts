import type { Plan } from "@isoframe/standard/plan/plan";
import type { Sighting } from "../findings.ts";
import { withoutSelect } from "../plan-shapes.ts";
import type { RuleMaker } from "./rule.ts";

/** An operation is suspected when it is built, and reported once its input has had rows to reorder. */
export const undefinedOrder: RuleMaker = (provenance) => {
  const suspects = new WeakMap<Plan, Sighting[]>();
  const sightings: Sighting[] = [];
  let latestCall: number | undefined;

  return {
    needsOrder({ plan }, scope, operation, site, call) {
      // This is the usual way to carry along a value that all rows of a group share.
      const picksWithinGroup =
        scope.groups !== undefined && (operation === "first" || operation === "last");
      if (call === latestCall || picksWithinGroup || !provenance.isUnordered(plan)) return;
      latestCall = call;
      const message = `The result of ${operation} depends on the order of the rows, which groupBy() and join() do not define.`;
      // A select is folded into the next one, so the node below it is the one that lasts.
      const input = withoutSelect(plan);
      suspects.set(input, [...(suspects.get(input) ?? []), { site, message }]);
    },
    async executed(execution) {
      for (const plan of execution.nodes) {
        const suspected = suspects.get(plan);
        if (suspected === undefined) continue;
        suspects.delete(plan);
        const rows = (await execution.rowsOf(plan)) ?? 0;
        if (rows > 1) for (const suspect of suspected) sightings.push({ ...suspect, rows });
      }
    },
    sightings: () => sightings,
  };
};
