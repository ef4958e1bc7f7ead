import type { TermRows } from "@isoframe/standard/terms/term";
import type { Sighting } from "../findings.ts";
import type { RuleMaker } from "./rule.ts";

export const crossFrameAlignment: RuleMaker = (provenance) => {
  const sightings: Sighting[] = [];
  let latestCall: number | undefined;
  // Values given to columnFrom were never computed, and have nothing but their position to go by.
  const isComputed = ({ parent }: TermRows): boolean =>
    !parent.isFreeStanding || provenance.collectionOf(parent.plan) !== undefined;

  return {
    aligned(left, right, site, call) {
      if (call === latestCall || !isComputed(left) || !isComputed(right)) return;
      latestCall = call;
      const message =
        "This matches the rows of two frames by position, for which both had to be collected.";
      sightings.push({ site, message, rows: left.extent.length! + right.extent.length! });
    },
    sightings: () => sightings,
  };
};
