/** Says how many cases ran, from the counts in the results and never from the settings. */
import { plural } from "./plural.ts";
import type { CaseCounts, Verdict } from "./report.ts";

function countsOf(verdicts: readonly Verdict[]): CaseCounts[] {
  return verdicts.flatMap(({ tried }) => tried ?? []);
}

/** Such as "3 edge cases and 2 random cases". Undefined if no verdict has counts. */
export function describeCases(verdicts: readonly Verdict[]): string | undefined {
  const counts = countsOf(verdicts);
  if (counts.length === 0) return undefined;
  const total = (kind: keyof CaseCounts): number =>
    counts.reduce((sum, each) => sum + (each[kind] ?? 0), 0);
  const own = `${plural(total("edge"), "edge case")} and ${plural(total("random"), "random case")}`;
  return total("replayed") === 0 ? own : `${plural(total("replayed"), "replayed case")}, ${own}`;
}

/** A sentence on all the cases of one backend, and on the tests that drew none at random. */
export function summarizeCases(backend: string, verdicts: readonly Verdict[]): string | undefined {
  const cases = describeCases(verdicts);
  if (cases === undefined) return undefined;
  const counts = countsOf(verdicts);
  const drawing = counts.filter(({ random }) => random > 0).length;
  const where =
    drawing === 0 ? "" : `, the random ones in ${drawing} of ${plural(counts.length, "test")}`;
  return `Cases run on ${backend}: ${cases}${where}.`;
}
