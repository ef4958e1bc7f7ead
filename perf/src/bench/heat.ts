/** Measures one case on several seats: each answer is checked, and then they are timed in turns. */
import type { Measurement, Timing } from "@isoframe/reports/benchmarks";
import { differenceBetween, type Digest } from "../cases/digest.ts";
import type { Assignment } from "./player.ts";
import type { Mishap, Outcome, Seat } from "./seat.ts";

/** A first run that is this many times as long as a warm-up has been one itself. */
const SELF_WARMING = 5;
const WARM_UP_MILLISECONDS = 100;
/** A new process has also yet to optimize the code that all cases share, WebAssembly included. */
const FIRST_WARM_UP_MILLISECONDS = 1000;
/** A quick case is repeated within a sample, which then includes its share of garbage collection. */
const SAMPLE_MILLISECONDS = 25;
/** Beyond the least number of samples, a lane takes more until either of these is reached. */
const ENOUGH = { milliseconds: 500, samples: 15 };

export interface Sampling {
  /** The limit for any one run. */
  readonly timeoutSeconds: number;
  /** The least number of samples. With 0, answers are checked and nothing is timed. */
  readonly samples: number;
}

export interface Lane {
  readonly seat: Seat;
  readonly assignment: Assignment;
  readonly expected: Promise<Digest>;
}

interface State extends Lane {
  mishap?: Mishap;
  first?: { readonly milliseconds: number; readonly peakBytes: number };
  readonly samples: number[];
  spent: number;
}

export type LaneResult = Pick<Measurement, "status" | "message" | "milliseconds" | "peakBytes">;

export function timingOf(first: number, samples: readonly number[]): Timing {
  const sorted = samples.toSorted((left, right) => left - right);
  const quantile = (fraction: number): number => {
    const position = fraction * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(position)]!, sorted[Math.ceil(position)]!];
    return below + (above - below) * (position % 1);
  };
  return {
    first,
    median: quantile(0.5),
    lowerQuartile: quantile(0.25),
    upperQuartile: quantile(0.75),
    samples: samples.length,
  };
}

function replyOf<Reply>(state: State, outcome: Outcome<Reply>): Reply | undefined {
  if ("reply" in outcome) return outcome.reply;
  state.mishap = outcome.mishap;
  return undefined;
}

async function checkAnswer(state: State): Promise<void> {
  const answer = replyOf(state, await state.seat.call("answer", undefined));
  const message = answer && differenceBetween(await state.expected, answer);
  if (message !== undefined) state.mishap = { status: "wrong", message };
}

async function takeSamples(
  running: () => State[],
  { samples, timeoutSeconds }: Sampling,
): Promise<void> {
  const sample = async (
    state: State,
    least: number,
  ): Promise<{ milliseconds: number; runs: number } | undefined> =>
    replyOf(state, await state.seat.call("sample", least, timeoutSeconds + least / 1000));
  const wantsMore = ({ samples: { length }, spent }: State): boolean =>
    length < samples || (length < ENOUGH.samples && spent < ENOUGH.milliseconds);

  for (const state of running()) {
    const warmUp = async (least: number): Promise<boolean> =>
      state.mishap === undefined &&
      state.first!.milliseconds < SELF_WARMING * least &&
      (await sample(state, least)) !== undefined;
    // Later cases reuse the memory that earlier ones have freed, and this lets the first do so too.
    if (!state.seat.isWarm && (await warmUp(FIRST_WARM_UP_MILLISECONDS)))
      replyOf(state, await state.seat.call("collectGarbage", undefined));
    await warmUp(WARM_UP_MILLISECONDS);
  }
  for (let round = 0; running().some(wantsMore); round++) {
    const turns = running().filter(wantsMore);
    // Alternating the order cancels a steady drift in the machine's speed.
    for (const state of round % 2 === 0 ? turns : turns.reverse()) {
      const taken = await sample(state, SAMPLE_MILLISECONDS);
      if (taken === undefined) continue;
      state.samples.push(taken.milliseconds / taken.runs);
      state.spent += taken.milliseconds;
    }
  }
}

/** Untimed work runs on all seats at once. While one seat is timed, every other is idle. */
export async function runHeat(lanes: readonly Lane[], sampling: Sampling): Promise<LaneResult[]> {
  const states = lanes.map((lane): State => ({ ...lane, samples: [], spent: 0 }));
  const running = (): State[] => states.filter(({ mishap }) => mishap === undefined);

  await Promise.all([
    ...states.map(({ expected }) => expected),
    ...states.map(async (state) =>
      replyOf(state, await state.seat.call("prepare", state.assignment)),
    ),
  ]);
  for (const state of running())
    state.first = replyOf(
      state,
      await state.seat.call("runFirst", undefined, sampling.timeoutSeconds),
    );
  await Promise.all(running().map(checkAnswer));
  if (sampling.samples > 0) await takeSamples(running, sampling);

  return states.map(({ mishap, first, samples }): LaneResult => {
    if (mishap !== undefined) return mishap;
    if (samples.length === 0) return { status: "ok" };
    return {
      status: "ok",
      milliseconds: timingOf(first!.milliseconds, samples),
      peakBytes: first!.peakBytes,
    };
  });
}
