import { counted, total } from "../findings.ts";
import type { Collection } from "../provenance.ts";
import { isLongEnough, LOOP_ITERATIONS, type RuleMaker } from "./rule.ts";

/** A collected frame that serves several results does the work of `persist()`. */
function isCache({ wasCostly }: Collection, executions: number): boolean {
  return executions >= (wasCostly ? 2 : LOOP_ITERATIONS);
}

export const earlyCollect: RuleMaker = (provenance) => {
  /** For each execution that read a collection, the rows that came out. */
  const outputs = new Map<Collection, number[]>();
  return {
    async executed(execution) {
      const { nodes, schedule } = execution;
      const leaves = nodes.filter((plan) => plan.kind === "source");
      const collections = leaves.flatMap((leaf) => provenance.collectionOf(leaf) ?? []);
      if (collections.length === 0) return;
      // With other inputs, or rows picked by position, a short result says nothing about waste.
      const isTelling = leaves.length === 1 && !nodes.some((plan) => plan.kind === "take");
      let kept = isTelling ? 0 : Infinity;
      for (const root of isTelling ? schedule.roots : [])
        kept += (await execution.rowsOf(root)) ?? Infinity;
      for (const collection of collections) {
        if (!outputs.has(collection)) outputs.set(collection, []);
        outputs.get(collection)!.push(kept);
      }
    },
    sightings: () =>
      [...outputs].flatMap(([collection, lengths]) => {
        const { site, rows, milliseconds, hadToBeCollected } = collection;
        const kept = total(lengths);
        if (hadToBeCollected || kept * 2 >= rows || isCache(collection, lengths.length)) return [];
        if (!isLongEnough(rows, collection)) return [];
        const message = `This collects ${counted(rows, "row")}, which later steps bring down to ${kept.toLocaleString("en")}.`;
        return { site, message, rows: rows - kept, milliseconds };
      }),
  };
};
