import { groupItems } from "@isoframe/standard/plan/graph";
import { type Sighting, total } from "../findings.ts";
import { siteKey } from "../site.ts";
import { MANY_ROWS, type RuleMaker } from "./rule.ts";

export const emulatedStep: RuleMaker = (provenance) => {
  const sightings: Sighting[] = [];
  return {
    async executed(execution) {
      const { name } = execution.runtime.settings.engine;
      for (const [step, { recorder }] of execution.schedule.lowered) {
        // A select moves no values.
        if (recorder.emulated === null || step.kind === "select") continue;
        let rows = 0;
        for (const input of step.inputs) rows += (await execution.rowsOf(input)) ?? 0;
        const built = execution.builtFor(step);
        sightings.push({
          site: (built && provenance.siteOf(built)) ?? execution.site,
          message: `This ${step.kind} step leaves ${name} and runs on the reference engine: ${recorder.emulated}.`,
          rows,
          milliseconds: execution.millisecondsOf(step),
        });
      }
    },
    sightings: () =>
      [...groupItems(sightings, ({ site }) => siteKey(site)).values()]
        .filter((same) => total(same.map(({ rows }) => rows!)) >= MANY_ROWS)
        .flat(),
  };
};
