import { basename } from "node:path";
import type { Plan } from "@isoframe/standard/plan/plan";
import type { Execution } from "../execution.ts";
import type { Sighting } from "../findings.ts";
import { expressionsOf, isCostly, isLeaf, marksOf } from "../plan-shapes.ts";
import { FEW_ROWS, type RuleMaker } from "./rule.ts";

/** Passes over the rows that must be wasted before steps that are not costly are worth sharing. */
const WASTED_PASSES = 2;

/** A cast is left out, since a schema given to `fromNative` puts one under every plan. */
function isPass(plan: Plan): boolean {
  if (plan.kind !== "assign") return plan.kind === "filter" || plan.kind === "aggregate";
  return expressionsOf(plan).some((each) => each.kind === "call" && each.fn !== "cast");
}

/** For each node, the greatest sum of `weigh` along a path down to a leaf. */
function heaviestPaths(nodes: readonly Plan[], weigh: (plan: Plan) => number): Map<Plan, number> {
  const weights = new Map<Plan, number>();
  for (const plan of nodes) {
    const below = plan.inputs.reduce((most, input) => Math.max(most, weights.get(input) ?? 0), 0);
    weights.set(plan, below + weigh(plan));
  }
  return weights;
}

async function rowsBelow(execution: Execution): Promise<Map<Plan, number>> {
  const { nodes } = execution;
  const computed = new Set(nodes);
  const rows = new Map<Plan, number>();
  for (const plan of nodes) {
    if (isLeaf(plan) && !plan.inputs.some((input) => computed.has(input)))
      rows.set(plan, (await execution.rowsOf(plan)) ?? 0);
  }
  return heaviestPaths(nodes, (plan) => rows.get(plan) ?? 0);
}

/**
 * A costly step counts however it was built again. A cheap one counts only if the very same frame is
 * reused, since unrelated queries often begin with the same filter.
 */
export const repeatedExecution: RuleMaker = (provenance) => {
  const costlyPrints = new Set<string>();
  const runs = new WeakMap<Plan, number>();
  const sightings: Sighting[] = [];

  function repeatedIn({ nodes, schedule }: Execution): Plan[] {
    const marks = new Set(schedule.nodes.flatMap(marksOf));
    const ran = nodes.filter((plan) => marksOf(plan).some((mark) => marks.has(mark)));
    const passes = heaviestPaths(nodes, (plan) => Number(isPass(plan)));
    const [costly, cheap] = [ran.filter(isCostly), ran.filter(isPass)];
    const repeated = [
      ...cheap.filter((plan) => (runs.get(plan) ?? 0) * passes.get(plan)! >= WASTED_PASSES),
      ...costly.filter((plan) => costlyPrints.has(provenance.printOf(plan))),
    ];
    for (const plan of costly) costlyPrints.add(provenance.printOf(plan));
    for (const plan of cheap) runs.set(plan, (runs.get(plan) ?? 0) + 1);
    return repeated;
  }

  return {
    async executed(execution) {
      const repeated = repeatedIn(execution);
      if (repeated.length === 0) return;
      const rows = await rowsBelow(execution);
      const step = repeated.findLast((plan) => rows.get(plan)! >= FEW_ROWS);
      if (step === undefined) return;
      const place = provenance.siteOf(step)?.();
      const where = place === undefined ? "" : ` of ${basename(place.file)}:${place.line}`;
      sightings.push({
        site: execution.site,
        message: `This runs the ${step.kind} step${where} again, with all that leads up to it.`,
        rows: rows.get(step),
        milliseconds: execution.milliseconds,
      });
    },
    sightings: () => sightings,
  };
};
