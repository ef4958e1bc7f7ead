/** Runs a suite, with a process for each contestant and size, so that none disturbs another's heap or JIT. */
import type { Benchmark, BenchmarkSuite, Measurement } from "@isoframe/reports/benchmarks";
import type { Digest } from "../cases/digest.ts";
import { runHeat, type Sampling } from "./heat.ts";
import { describeMachine } from "./machine.ts";
import type { Assignment } from "./player.ts";
import { type Entrant, Seat } from "./seat.ts";
import { selectCases } from "./suites.ts";

export interface BenchmarkSettings extends Sampling {
  readonly suite: BenchmarkSuite;
  readonly rows: number;
  readonly seed: number;
  readonly grep?: string | undefined;
  readonly entrants: readonly Entrant[];
  /** The reference engine, in whose process the right answers are worked out. */
  readonly judge: Entrant;
  onProgress?(done: number, total: number): void;
}

/** Works out each right answer once, and one at a time. */
function answersFrom(judge: Seat): (assignment: Assignment) => Promise<Digest> {
  const known = new Map<string, Promise<Digest>>();
  let latest: Promise<unknown> = Promise.resolve();
  const ask = async (assignment: Assignment): Promise<Digest> => {
    const outcome = await judge.call("judge", assignment);
    if ("reply" in outcome) return outcome.reply;
    throw new Error(`Cannot work out the answer to ${assignment.case}. ${outcome.mishap.message}`);
  };
  return (assignment) => {
    const key = JSON.stringify(assignment);
    if (!known.has(key))
      known.set(key, (latest = latest.then(() => ask(assignment))) as Promise<Digest>);
    return known.get(key)!;
  };
}

export async function conduct(settings: BenchmarkSettings): Promise<Benchmark> {
  const { suite, rows, seed, grep, timeoutSeconds, entrants, onProgress } = settings;
  const cases = selectCases(suite, grep);
  const judge = new Seat(settings.judge);
  const expectedOf = answersFrom(judge);
  const steps = cases[0]!.shapes(rows).length;
  const teams = entrants.map((entrant) => Array.from({ length: steps }, () => new Seat(entrant)));
  // What is compared runs together: the sizes of one contestant, or else all the contestants.
  const fields = steps > 1 ? teams : [teams.flat()];
  const measurements: Measurement[] = [];

  try {
    for (const seats of fields) {
      for (const { id, axis, shapes } of cases) {
        onProgress?.(measurements.length, cases.length * steps * entrants.length);
        const lanes = seats.map((seat, at) => {
          const shape = shapes(Math.min(rows, seat.entrant.mostRows ?? rows))[at % steps]!;
          const assignment = { suite, case: id, shape, seed };
          return { seat, assignment, expected: expectedOf(assignment) };
        });
        const results = await runHeat(lanes, settings);
        lanes.forEach(({ seat: { entrant }, assignment: { shape } }, at) => {
          const { name, kind } = entrant;
          measurements.push({
            case: id,
            name,
            kind,
            ...shape,
            ...(axis && { axis }),
            ...results[at]!,
          });
        });
      }
      for (const seat of seats) seat.close();
    }
  } finally {
    for (const seat of [judge, ...teams.flat()]) seat.close();
  }

  const contestants = teams.map(([seat]) => {
    const { entrant, libraryVersion } = seat!;
    return { name: entrant.name, kind: entrant.kind, libraryVersion };
  });
  const machine = describeMachine();
  return {
    suite,
    seed,
    rows,
    ...(grep !== undefined && { grep }),
    timeoutSeconds,
    machine,
    contestants,
    measurements,
  };
}
