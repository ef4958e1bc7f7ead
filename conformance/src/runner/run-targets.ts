/** Turns targets into tasks, and the replies into a report. Where tasks run is the host's affair. */
import { InputError } from "@isoframe/reports/input-error";
import { sumTallies } from "@isoframe/reports/operations";
import {
  type CorrectionReport,
  type Mode,
  type Pair,
  PAIR_TEST,
  type Report,
  REPORT_VERSION,
  type Run,
  type RunTiming,
} from "@isoframe/reports/report";
import type { Level } from "@isoframe/standard";
import {
  backendTestsById,
  factsOf,
  inShard,
  matchingIds,
  type Shard,
  summarizeSuite,
} from "./catalogue.ts";
import { checkCorrection } from "./corrections.ts";
import { type Expectations, replayFor } from "./expectations.ts";
import type { Description, Descriptions, Host, Mishap, Observed, Reply, Task } from "../tasks.ts";

export interface Target {
  /** How the command line names it. */
  readonly label?: string;
  /** The backend's name, where that is known before it loads. */
  readonly name?: string;
  readonly workingCopy?: string;
  /** With both modes, the bare run is only for comparison. */
  readonly modes: readonly Mode[];
  readonly noBareRun?: string;
}

export interface Settings {
  readonly seed: number;
  readonly runs: number;
  readonly level?: Level | undefined;
  readonly grep?: string | undefined;
  readonly shard?: Shard | undefined;
  /** Also find out whether each correction is needed. */
  readonly corrections?: boolean | undefined;
  /** Supplies the counterexamples to try first. */
  readonly expectations?: Expectations | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/** A target once it has been loaded, or has failed to load. */
interface Loaded<T> {
  readonly target: T;
  readonly host: Host;
  readonly description: Descriptions | Mishap;
  readonly name: string;
}

function withProgress(onProgress: Settings["onProgress"]): (host: Host) => Host {
  let done = 0;
  let total = 0;
  return (host) => ({
    describe: () => host.describe(),
    async perform(task: Task) {
      total++;
      const reply = await host.perform(task);
      onProgress?.(++done, total);
      return reply;
    },
  });
}

/** Gives each target a distinct name, in a way that does not depend on which loads first. */
function loadAll<T extends Target>(
  targets: readonly T[],
  hostOf: (targets: readonly T[]) => Host,
): Promise<Loaded<T>>[] {
  const taken = new Set(targets.flatMap(({ name }) => name ?? []));
  let earlier: Promise<unknown> = Promise.resolve();
  return targets.map((target, at) => {
    const host = hostOf([target]);
    if (target.name !== undefined) {
      const { name } = target;
      return host.describe().then((description) => ({ target, host, description, name }));
    }
    const loading = Promise.all([host.describe(), earlier]).then(([description]) => {
      const label = target.label ?? `target ${at + 1}`;
      const own = "adapted" in description ? description.adapted.backend : label;
      const name = taken.has(own) ? `${own} (${label})` : own;
      taken.add(name);
      return { target, host, description, name };
    });
    earlier = loading;
    return loading;
  });
}

function askTests(
  host: Host,
  ids: readonly string[],
  run: Pick<Run, "backend" | "mode">,
  { seed, runs, level = 2, expectations }: Settings,
): Promise<Reply[]> {
  return Promise.all(
    ids.map((id): Reply | Promise<Reply> => {
      if ((backendTestsById.get(id)?.level ?? 0) > level)
        return { observed: { status: "skip", message: `It is above level ${level}.` } };
      const replay = expectations && replayFor(expectations, run, id);
      return host.perform({ kind: "test", id, mode: run.mode, seed, runs, replay });
    }),
  );
}

async function checkCorrections(
  host: Host,
  corrections: readonly CorrectionReport[],
  results: readonly (Observed & { readonly id: string })[],
  { seed, runs, shard }: Settings,
): Promise<CorrectionReport[]> {
  const ran = results.filter(({ status }) => status !== "skip");
  const baseline = new Map(ran.map((result) => [result.id, Promise.resolve<Observed>(result)]));
  const mine = new Set(inShard(corrections, shard));
  return Promise.all(
    corrections.map((correction) =>
      mine.has(correction)
        ? checkCorrection(correction, { host, seed, runs, baseline })
        : correction,
    ),
  );
}

function describeMode({ target, description, name }: Loaded<Target>, mode: Mode): Description {
  if ("status" in description) return { backend: name, libraryVersion: "" };
  const described = description[mode];
  if (described !== undefined) return { ...described, backend: name };
  throw new InputError(
    `${target.label ?? name} has no withoutCorrections(), so it cannot run bare.`,
  );
}

async function runMode(
  loaded: Loaded<Target>,
  mode: Mode,
  selected: readonly string[],
  settings: Settings,
): Promise<[Run, RunTiming]> {
  const { target, host, description, name: backend } = loaded;
  const described = describeMode(loaded, mode);
  const facts = selected.flatMap((id) => factsOf(id, described.protocolOnly ?? false) ?? []);
  const ids = facts.map(({ id }) => id);
  const replies = await askTests(host, ids, { backend, mode }, settings);
  const results = replies.map(({ observed }, at) => ({ ...facts[at]!, ...observed }));
  const operations = sumTallies(replies.flatMap((reply) => reply.operations ?? []));
  const { shard, grep } = settings;
  const hasBugs = described.ownCalls && grep === undefined && (shard?.index ?? 1) === 1;
  const bugs = hasBugs ? (await host.perform({ kind: "bugs" })).bugs : undefined;
  const run: Run = {
    ...described,
    mode,
    ...(target.label !== undefined && { target: target.label }),
    ...(target.workingCopy !== undefined && { workingCopy: target.workingCopy }),
    ...(mode === "bare" && target.modes.length > 1 && { informational: true }),
    ...(target.noBareRun !== undefined && { noBareRun: target.noBareRun }),
    ...("status" in description && { loadFailure: description.message }),
    ...(shard !== undefined &&
      shard.count > 1 && { shards: { indices: [shard.index], count: shard.count } }),
    ...(settings.corrections &&
      described.corrections !== undefined && {
        corrections: await checkCorrections(host, described.corrections, results, settings),
      }),
    ...(bugs !== undefined && { bugs }),
    operations,
    results,
  };
  const milliseconds = Object.fromEntries(
    ids.map((id, at) => [id, replies[at]!.milliseconds ?? 0]),
  );
  return [run, { backend, mode, milliseconds }];
}

async function runPairs<T extends Target>(
  all: readonly Loaded<T>[],
  hostOf: (targets: readonly T[]) => Host,
  { seed, runs, level = 2, expectations }: Settings,
): Promise<Pair[]> {
  const ends = all.filter(
    ({ target, description }) =>
      target.modes.includes("adapted") &&
      "adapted" in description &&
      Math.min(level, description.adapted.level ?? 0) >= PAIR_TEST.level,
  );
  const shared = hostOf(ends.map(({ target }) => target));
  const runPair = async (from: number, to: number): Promise<Pair> => {
    const names = { from: ends[from]!.name, to: ends[to]!.name };
    const [replay] = Object.values(names).flatMap(
      (backend) =>
        (expectations && replayFor(expectations, { backend, mode: "adapted" }, PAIR_TEST.id)) ?? [],
    );
    const task = { kind: "pair", seed, runs, replay } as const;
    // With one target, its own host serves, and nothing has to be loaded again.
    const host = ends.length === 1 ? ends[0]!.host : shared;
    return { ...names, ...(await host.perform({ ...task, from, to })).observed };
  };
  return Promise.all(ends.flatMap((_, from) => ends.map((_, to) => runPair(from, to))));
}

function checkSomethingRan(report: Report, { shard }: Settings): void {
  const verdicts = [...report.runs.flatMap(({ results }) => results), ...(report.pairs ?? [])];
  if (verdicts.some(({ status }) => status !== "skip")) return;
  // A shard may be dealt nothing, and a target that did not load is a finding in itself.
  if (shard !== undefined || report.runs.some((run) => run.loadFailure !== undefined)) return;
  throw new InputError(
    "No test that matches applies to these targets at this level. See: isoframe list",
  );
}

/** Runs the selected tests on each target in each of its modes, and the round trips between them. */
export async function runTargets<T extends Target>(
  targets: readonly T[],
  createHost: (targets: readonly T[]) => Host,
  settings: Settings,
): Promise<Report> {
  const start = performance.now();
  const { seed, runs: cases, level, grep, shard } = settings;
  const selected = inShard(matchingIds(grep), shard);
  const track = withProgress(settings.onProgress);
  const hostOf = (group: readonly T[]): Host => track(createHost(group));

  const loading = loadAll(targets, hostOf);
  const running = loading.map(async (promise) => {
    const loaded = await promise;
    return Promise.all(
      loaded.target.modes.map((mode) => runMode(loaded, mode, selected, settings)),
    );
  });
  const [byTarget, pairs] = await Promise.all([
    Promise.all(running),
    selected.includes(PAIR_TEST.id)
      ? Promise.all(loading).then((loaded) => runPairs(loaded, hostOf, settings))
      : [],
  ]);
  const finished = byTarget.flat();
  const report: Report = {
    version: REPORT_VERSION,
    seed,
    cases,
    casesCounted: true,
    ...(level !== undefined && { level }),
    ...(grep !== undefined && { grep }),
    suite: summarizeSuite(),
    runs: finished.map(([run]) => run),
    pairs,
    timing: {
      seconds: Math.round(performance.now() - start) / 1000,
      runs: finished.map(([, timing]) => timing),
    },
  };
  checkSomethingRan(report, settings);
  return report;
}
