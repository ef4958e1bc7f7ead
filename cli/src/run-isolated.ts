/** Wires the runner to a pool of worker processes, and sees that none outlives the command. */
import { availableParallelism } from "node:os";
import { inShard, matchingIds } from "@isoframe/conformance/runner/catalogue";
import { Pool } from "@isoframe/conformance/runner/node/pool";
import type { WorkerCommand } from "@isoframe/conformance/runner/node/worker-process";
import { runTargets, type Settings, type Target } from "@isoframe/conformance/runner/run-targets";
import type { Host } from "@isoframe/conformance/tasks";
import { InputError } from "@isoframe/reports/input-error";
import { DEFAULT_CASES, type Mode, type Report } from "@isoframe/reports/report";
import { stoppingAfter, workerCommand } from "./child-processes.ts";
import { Progress } from "./progress.ts";
import type { TargetSpec } from "./targets/resolve.ts";
import { shipped } from "./targets/shipped.ts";

export interface IsolatedSettings extends Settings {
  /** `"both"` adds a bare run, for comparison, to each shipped library that has one. */
  readonly mode: Mode | "both";
  readonly jobs?: number | undefined;
  readonly timeout?: number | undefined;
}

type Planned = Target & { readonly spec: TargetSpec };

const DEFAULT_TIMEOUT = 60;
/** What a target gets for loading, on top of the time for one test. */
export const LOAD_SECONDS = { shipped: 120, module: 10 };
/** Low enough that a backend which leaks is stopped before the machine starts to swap. */
const HEAP_LIMIT = "--max-old-space-size=2048";

/** The oracle makes many short-lived values, which a larger young heap collects less often. */
const YOUNG_HEAP = "--max-semi-space-size=64";

export function testWorker(): WorkerCommand {
  const isLimited = /max[-_]old[-_]space[-_]size/.test(process.env.NODE_OPTIONS ?? "");
  // On a machine in UTC, a backend that reads times in the local zone would pass unnoticed.
  return workerCommand("worker", isLimited ? [] : [HEAP_LIMIT, YOUNG_HEAP], {
    TZ: "Asia/Kathmandu",
  });
}

function planTarget(spec: TargetSpec, mode: IsolatedSettings["mode"]): Planned {
  const { label } = spec;
  if (spec.kind === "module") return { spec, label, modes: [mode === "both" ? "adapted" : mode] };
  const { noBareRun } = shipped(spec.label);
  const modes: Mode[] = mode === "both" ? ["adapted", "bare"] : [mode];
  return {
    spec,
    label,
    name: label,
    ...(spec.workingCopy !== undefined && { workingCopy: spec.workingCopy.given }),
    modes: modes.filter((each) => each === "adapted" || noBareRun === undefined),
    ...(noBareRun !== undefined && { noBareRun }),
  };
}

function planTargets(specs: readonly TargetSpec[], mode: IsolatedSettings["mode"]): Planned[] {
  const planned = specs.map((spec) => planTarget(spec, mode));
  const notes = planned
    .filter(({ modes }) => modes.length === 0)
    .map(({ label, noBareRun }) => `There is no bare run of ${label}: ${noBareRun}.`);
  if (notes.length === planned.length) throw new InputError(notes.join("\n  "));
  for (const note of notes) process.stderr.write(`${note}\n`);
  return planned.filter(({ modes }) => modes.length > 0);
}

export async function runIsolated(
  specs: readonly TargetSpec[],
  settings: IsolatedSettings,
): Promise<Report> {
  const targets = planTargets(specs, settings.mode);
  const expectedTasks = inShard(matchingIds(settings.grep), settings.shard).length;
  const taskSeconds =
    settings.timeout ?? DEFAULT_TIMEOUT * Math.ceil(settings.runs / DEFAULT_CASES);
  const pool = new Pool(testWorker(), settings.jobs ?? availableParallelism());
  const progress = new Progress();
  const createHost = (group: readonly Planned[]): Host =>
    pool.host({
      targets: group.map(({ spec }) => spec),
      taskSeconds,
      loadSeconds: group.reduce((sum, { spec }) => sum + LOAD_SECONDS[spec.kind], taskSeconds),
      expectedTasks,
      // What the shipped libraries print is banners, of no use to anyone.
      onOutput: group.every(({ spec }) => spec.kind === "shipped")
        ? () => {}
        : progress.outputOf(group.length === 1 ? group[0]!.spec.label : "round trips"),
    });
  const onProgress = (done: number, total: number): void => progress.update(done, total);
  return stoppingAfter(
    () => runTargets(targets, createHost, { ...settings, onProgress }),
    () => {
      pool.close();
      progress.stop();
    },
  );
}
