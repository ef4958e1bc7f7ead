import type { Sighting } from "../findings.ts";
import { LOOP_ITERATIONS, type RuleMaker } from "./rule.ts";

export const repeatedConversion: RuleMaker = (provenance) => {
  const moves = new Map<string, Sighting[]>();
  const sightings: Sighting[] = [];

  function record(key: string, sighting: Sighting, tolerated: number): void {
    const same = moves.get(key) ?? [];
    moves.set(key, same);
    same.push(sighting);
    // The first move is needed. The others are all reported, once there are too many.
    if (same.length === tolerated + 1) sightings.push(...same.slice(1));
    else if (same.length > tolerated) sightings.push(sighting);
  }

  return {
    converted({ content, target, rows, site }) {
      const { name } = target.settings.engine;
      if (content.visited.has(target))
        sightings.push({
          site,
          rows,
          message: `These rows have been in ${name} already, and are moved back to it.`,
        });
      else
        record(
          `${content.print} ${provenance.identityOf(target)}`,
          { site, rows, message: `This moves the same rows to ${name} again.` },
          1,
        );
    },
    executed({ form, roots, runtime, site, milliseconds }) {
      if (form !== "native") return;
      const message = `This makes the same table of ${runtime.settings.engine.name} again.`;
      record(
        provenance.contentOf(roots[0]!, runtime).print,
        { site, milliseconds, message },
        LOOP_ITERATIONS - 1,
      );
    },
    sightings: () => sightings,
  };
};
