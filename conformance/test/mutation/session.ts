/** Runs the suite once on the instrumented reference, and then judges one mutant after another. */
import { DEFAULT_CASES, DEFAULT_SEED } from "@isoframe/reports/report";
import type { Engine } from "@isoframe/standard/contract/contract";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import type { MutantRunOptions } from "@stryker-mutator/api/test-runner";
import { SUITABLE_TESTS } from "../../../reference/test/other-choices.ts";
import type { ConformanceTest } from "../../src/conformance-test.ts";
import { seedFor } from "../../src/test-seed.ts";
import { suite } from "../../src/suite.ts";
import { recording, repeats, type Trace } from "./trace.ts";

/** A mutant is taken to loop for ever once it has done this many times a test's usual work. */
const ENDLESS_FACTOR = 500;
const ENDLESS_FLOOR = 200_000;
/** Neighbouring mutants tend to fall to the same tests, so these many latest killers go first. */
const REMEMBERED_KILLERS = 12;

const AUDIT_SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];

/** One test on one seed. */
interface Trial {
  readonly id: string;
  readonly test: ConformanceTest;
  readonly seed: number;
}

function trialsOf(isAudit: boolean): Trial[] {
  if (!isAudit)
    return suite.map((test) => ({ id: test.id, test, seed: seedFor(DEFAULT_SEED, test.id) }));
  return suite
    .filter(({ id }) => new RegExp(SUITABLE_TESTS).test(id))
    .flatMap((test) =>
      AUDIT_SEEDS.map((seed) => ({
        id: `${test.id} (seed ${seed})`,
        test,
        seed: seedFor(seed, test.id),
      })),
    );
}

/** What the instrumented engine asks and tells. */
class Probe {
  mutant = -1;
  fuel = Infinity;
  seed = 0;
  readonly visits: Float64Array;

  constructor(sites: number) {
    this.visits = new Float64Array(sites);
  }

  visit(site: number): void {
    this.visits[site]!++;
    this.burn();
  }

  /** The same throughout a trial, so that it can be replayed. */
  answer(question: string): boolean {
    return (seedFor(this.seed, question) & 0x100) === 0;
  }

  burn(): true {
    if (--this.fuel < 0) throw new Error("The mutant loops for ever.");
    return true;
  }
}

interface Instrumented {
  readonly sites: readonly (readonly string[])[];
  create(probe: Probe): Engine;
}

interface Recorded extends Trial {
  readonly trace: Trace;
  /** The number of visits, which stands for its cost on any machine. */
  readonly work: number;
}

/** What went wrong, if anything did. */
async function problemOf({ test, seed }: Trial, engine: Engine): Promise<string | undefined> {
  const options = { seed, runs: DEFAULT_CASES, shrinks: false };
  try {
    const outcome = await test.run(defineBackend(engine), options);
    if (outcome.status === "pass") return undefined;
    return outcome.status === "fail" ? outcome.failure.received.slice(0, 200) : outcome.reason;
  } catch (error) {
    return String(error);
  }
}

/** The results are in the shapes that Stryker asks of a test runner. */
export async function openSession({ sites, create }: Instrumented, isAudit: boolean) {
  const probe = new Probe(sites.length);
  function takeCoverage(): Record<string, number> {
    const coverage: Record<string, number> = {};
    probe.visits.forEach((count, site) => {
      if (count > 0) for (const mutant of sites[site]!) coverage[mutant] = count;
    });
    probe.visits.fill(0);
    return coverage;
  }

  const engine = create(probe);
  const mutantCoverage = { static: takeCoverage(), perTest: {} as Record<string, object> };
  const recorded: Recorded[] = [];
  const tests = [];
  for (const trial of trialsOf(isAudit)) {
    probe.seed = trial.seed;
    const trace = { calls: [], isComplete: true };
    const start = performance.now();
    const failureMessage = await problemOf(trial, recording(engine, trace));
    const timeSpentMs = performance.now() - start;
    recorded.push({ ...trial, trace, work: probe.visits.reduce((sum, count) => sum + count) });
    mutantCoverage.perTest[trial.id] = takeCoverage();
    const status = failureMessage === undefined ? 0 : 1;
    tests.push({ id: trial.id, name: trial.id, timeSpentMs, status, failureMessage });
  }
  recorded.sort((a, b) => a.work - b.work);
  let killers: Recorded[] = [];

  async function judge({ activeMutant, testFilter, mutantActivation }: MutantRunOptions) {
    probe.mutant = Number(activeMutant.id);
    probe.fuel = ENDLESS_FLOOR;
    let mutated = engine;
    try {
      if (mutantActivation === "static") mutated = create(probe);
    } catch (error) {
      return { status: "error", errorMessage: String(error) };
    }
    // Tests that never read what a module declares would repeat their trace, but fail if they ran.
    const describes = ({ name, level, extensions, sharesMemory }: Engine): string =>
      JSON.stringify([name, level, extensions, sharesMemory]);
    const looksTheSame = describes(mutated) === describes(engine);
    const covering = testFilter && new Set(testFilter);
    const covers = ({ id }: Recorded): boolean => covering?.has(id) ?? true;
    const queue = [
      ...killers.filter(covers).map((candidate) => ({ candidate, isGuess: true })),
      ...recorded.filter(covers).map((candidate) => ({ candidate, isGuess: false })),
    ];
    let nrOfTests = 0;
    for (const { candidate, isGuess } of queue) {
      const { id, trace, work } = candidate;
      probe.seed = candidate.seed;
      nrOfTests++;
      // A guess may be a long test, so an endless loop is left for the shortest one to prove.
      const allowance = isGuess ? 4 * work : ENDLESS_FLOOR + ENDLESS_FACTOR * work;
      probe.fuel = allowance;
      if (looksTheSame && repeats(mutated, trace)) continue;
      let failureMessage;
      if (probe.fuel >= 0) {
        probe.fuel = allowance;
        failureMessage = await problemOf(candidate, mutated);
      }
      if (probe.fuel < 0 && !isGuess) return { status: "timeout", reason: id };
      if (probe.fuel < 0 || failureMessage === undefined) continue;
      killers = [...new Set([candidate, ...killers])].slice(0, REMEMBERED_KILLERS);
      return { status: "killed", killedBy: [id], failureMessage, nrOfTests };
    }
    return { status: "survived", nrOfTests };
  }

  return { baseline: { status: "complete", tests, mutantCoverage }, judge };
}
