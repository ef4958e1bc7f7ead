import type { Plan } from "@isoframe/standard/plan/plan";
import { groupItems } from "@isoframe/standard/plan/graph";
import type { Sighting } from "../findings.ts";
import {
  expressionsOf,
  isLeaf,
  literalsIn,
  nodesAboveLeaves,
  withoutSelect,
} from "../plan-shapes.ts";
import type { Collection, Provenance } from "../provenance.ts";
import { type Site, siteKey } from "../site.ts";
import { isLongEnough, LOOP_ITERATIONS, type RuleMaker } from "./rule.ts";

/** The position of the one row that a step picks, if it is written in the plan. */
function positionPicked(provenance: Provenance, plan: Plan): string | undefined {
  if (plan.kind === "slice")
    return plan.start !== null && plan.stop === plan.start + 1 ? String(plan.start) : undefined;
  if (plan.kind !== "take") return undefined;
  const positions = withoutSelect(plan.inputs[1]);
  if (positions.kind !== "assign") return provenance.originOf(positions)?.onlyValue;
  const [expression] = expressionsOf(positions);
  return expression?.kind === "literal" ? literalsIn(expression)[0] : undefined;
}

interface Picks {
  readonly site: Site;
  readonly positions: Set<string>;
  count: number;
  milliseconds: number;
}

interface Iteration {
  readonly site: Site;
  readonly progress: { readonly rows: number };
  readonly collection: Collection | undefined;
}

export const rowByRow: RuleMaker = (provenance) => {
  const tallies = new Map<string, Picks>();
  const iterations: Iteration[] = [];

  const ofPicks = ({ site, positions, count, milliseconds }: Picks): Sighting[] =>
    positions.size < LOOP_ITERATIONS
      ? []
      : [
          {
            site,
            message: "This fetches one row at a time, with a step of its own for each.",
            count,
            rows: count,
            milliseconds,
          },
        ];
  const ofIteration = ({ site, progress: { rows }, collection }: Iteration): Sighting[] =>
    isLongEnough(rows, collection)
      ? [{ site, message: "This makes an object of each row in turn.", rows }]
      : [];

  return {
    executed({ nodes, site: executedAt, milliseconds }) {
      const picks = nodes.flatMap((plan) => {
        const position = positionPicked(provenance, plan);
        if (position === undefined) return [];
        const site = provenance.siteOf(plan) ?? executedAt;
        const leaves = nodesAboveLeaves([plan]).filter(isLeaf);
        return {
          site,
          position,
          key: `${siteKey(site)} ${leaves.map((leaf) => provenance.printOf(leaf)).join()}`,
        };
      });
      for (const [key, same] of groupItems(picks, (pick) => pick.key)) {
        const tally = tallies.get(key) ?? {
          site: same[0]!.site,
          positions: new Set(),
          count: 0,
          milliseconds: 0,
        };
        tallies.set(key, tally);
        for (const { position } of same) tally.positions.add(position);
        tally.count += same.length;
        tally.milliseconds += (milliseconds * same.length) / picks.length;
      }
    },
    iterating(plan, progress, site) {
      iterations.push({ site, progress, collection: provenance.collectionOf(plan) });
    },
    sightings: () => [
      ...[...tallies.values()].flatMap(ofPicks),
      ...iterations.flatMap(ofIteration),
    ],
  };
};
