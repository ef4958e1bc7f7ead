/** A correction is needed if some test passes with it and not without it. */
import type { CorrectionReport } from "@isoframe/reports/report";
import type { Correction } from "@isoframe/standard/contract/contract";
import { suite } from "../suite.ts";
import type { Host, Observed } from "../tasks.ts";

interface Search {
  readonly host: Host;
  readonly seed: number;
  readonly runs: number;
  /** What each test gives with every correction on, by id. It is filled in as needed. */
  readonly baseline: Map<string, Promise<Observed>>;
}

async function findWitness(
  { id: without, clause }: Correction,
  { host, seed, runs, baseline }: Search,
): Promise<string | undefined> {
  const run = async (id: string, off?: string): Promise<Observed> =>
    (await host.perform({ kind: "test", id, mode: "adapted", seed, runs, without: off })).observed;
  const withAll = (id: string): Promise<Observed> => {
    if (!baseline.has(id)) baseline.set(id, run(id));
    return baseline.get(id)!;
  };
  const ofClause = suite.filter((test) => test.clause === clause);
  const others = suite.filter((test) => test.clause !== clause);
  // A test that did not record the correction can still depend on it, through `fromNative`.
  const rounds = [
    { tests: ofClause, recorded: true },
    { tests: ofClause, recorded: false },
    { tests: others, recorded: true },
    { tests: others, recorded: false },
  ];
  for (const { tests, recorded } of rounds) {
    for (const { id } of tests) {
      const { status, corrections = [] } = await withAll(id);
      if (status !== "pass" || corrections.includes(without) !== recorded) continue;
      if ((await run(id, without)).status !== "pass") return id;
    }
  }
  return undefined;
}

/** Searches the whole suite, likeliest tests first, and stops at the first that needs it. */
export async function checkCorrection(
  correction: Correction,
  search: Search,
): Promise<CorrectionReport> {
  const neededBy = await findWitness(correction, search);
  return neededBy === undefined ? { ...correction, obsolete: true } : { ...correction, neededBy };
}
