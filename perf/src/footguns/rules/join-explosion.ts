import { counted, type Sighting } from "../findings.ts";
import type { RuleMaker } from "./rule.ts";

/** Unless keys repeat on both sides, a join has no more rows than its two inputs together. */
const GROWTH = 2;

/** A cross join is left alone, since whoever writes one asks for every pair. */
const MULTIPLYING = ["inner", "left", "outer"];

export const joinExplosion: RuleMaker = (provenance) => {
  const sightings: Sighting[] = [];
  return {
    async executed(execution) {
      for (const step of execution.schedule.nodes) {
        if (step.kind !== "join" || !MULTIPLYING.includes(step.how)) continue;
        const rows = (await execution.rowsOf(step)) ?? 0;
        const left = (await execution.rowsOf(step.inputs[0])) ?? Infinity;
        if (rows <= GROWTH * left) continue;
        const right = (await execution.rowsOf(step.inputs[1])) ?? Infinity;
        if (rows <= GROWTH * (left + right)) continue;
        sightings.push({
          site: provenance.siteOf(execution.builtFor(step)!) ?? execution.site,
          message: `This joins ${counted(left, "row")} with ${counted(right, "row")} and gets ${counted(rows, "row")}, because keys repeat on both sides.`,
          rows,
        });
      }
    },
    sightings: () => sightings,
  };
};
