import { totalmem } from "node:os";
import { checkWritable, writeAtomically } from "@isoframe/conformance/runner/node/files";
import {
  type WorkerCommand,
  WorkerProcess,
} from "@isoframe/conformance/runner/node/worker-process";
import { conduct } from "@isoframe/perf/bench/conduct";
import { type Channel, type Entrant, SETUP_SECONDS } from "@isoframe/perf/bench/seat";
import { SUITES } from "@isoframe/perf/bench/suites";
import { type Benchmark, type BenchmarkSuite, isFault } from "@isoframe/reports/benchmarks";
import { isYardstick } from "@isoframe/reports/benchmarks-ratios";
import { formatReport, type Reporter } from "@isoframe/reports/formats/index";
import { type Report, REPORT_VERSION } from "@isoframe/reports/report";
import { stoppingAfter, workerCommand } from "../child-processes.ts";
import { emit, wantsColour } from "../output.ts";
import { Progress } from "../progress.ts";
import { adviceOnMissing, resolveTargets, type TargetSpec } from "../targets/resolve.ts";
import type { Entry } from "./bench-side.ts";

interface BenchOptions {
  readonly suite: BenchmarkSuite;
  readonly rows?: number;
  readonly danfoRows: number;
  readonly grep?: string;
  readonly seed: number;
  readonly samples: number;
  readonly check?: boolean;
  readonly timeout: number;
  readonly reporter: Reporter;
  readonly out?: string;
  readonly json?: string;
}

function benchWorker(): WorkerCommand {
  const halfOfMemory = Math.floor(totalmem() / 2 ** 21);
  return workerCommand("bench-worker", ["--expose-gc", `--max-old-space-size=${halfOfMemory}`]);
}

/** Each target with its library's hand-written code, and the yardsticks that are installed. */
function entriesOf(suite: BenchmarkSuite, targets: readonly TargetSpec[]): Entry[] {
  const installed = resolveTargets([]);
  const backends = targets.map((target): Entry => ({
    name: target.label,
    kind: "backend",
    target,
  }));
  const handWritten = SUITES[suite].handWritten
    .filter((name) =>
      targets.some(({ label }) => label === name || isYardstick(suite, label, name)),
    )
    .map((name): Entry => ({
      name,
      kind: "hand-written",
      target: installed.find(({ label }) => label === name),
    }))
    .filter(({ name, target }) => target !== undefined || name === "loops");
  // Neighbours take their turns one after the other, and stand side by side in the tables.
  const names = [...new Set([...backends, ...handWritten].map(({ name }) => name))];
  return names.flatMap((name) =>
    [...backends, ...handWritten].filter((entry) => entry.name === name),
  );
}

async function measure(entries: readonly Entry[], options: BenchOptions): Promise<Benchmark> {
  const { suite, grep, seed, rows = SUITES[suite].defaultRows } = options;
  const progress = new Progress();
  const workers: WorkerProcess[] = [];

  const entrantOf = (entry: Entry): Entrant => {
    // What the shipped libraries print is banners, of no use to anyone.
    const onOutput = entry.target?.kind === "module" ? progress.outputOf(entry.name) : () => {};
    const open = (): Channel => {
      const worker = new WorkerProcess(benchWorker(), onOutput);
      const ask = (request: object, seconds: number): never =>
        worker.ask(request as never, seconds) as never;
      workers.push(worker);
      return { start: () => ask(entry, SETUP_SECONDS), call: ask, close: () => worker.kill() };
    };
    const mostRows = entry.name === "danfo" ? options.danfoRows : undefined;
    return { name: entry.name, kind: entry.kind, mostRows, open };
  };
  const stop = (): void => {
    for (const worker of workers) worker.kill();
    progress.stop();
  };
  const work = (): Promise<Benchmark> =>
    conduct({
      suite,
      rows,
      seed,
      grep,
      timeoutSeconds: options.timeout,
      samples: options.check ? 0 : options.samples,
      entrants: entries.map(entrantOf),
      judge: entrantOf({
        name: "reference",
        kind: "backend",
        target: resolveTargets(["reference"])[0],
      }),
      onProgress: (done, total) => progress.update(done, total),
    });
  return stoppingAfter(work, stop);
}

export async function run(labels: readonly string[], options: BenchOptions): Promise<number> {
  const { suite, seed, reporter, out, json } = options;
  for (const file of [out, json]) if (file !== undefined) checkWritable(file);
  const targets = resolveTargets(labels);
  const advice = labels.length === 0 ? adviceOnMissing(targets) : undefined;
  if (advice !== undefined) process.stderr.write(`${advice}\n`);

  const benchmark = await measure(entriesOf(suite, targets), options);
  const report: Report = { version: REPORT_VERSION, seed, runs: [], benchmarks: [benchmark] };
  emit(formatReport(report, reporter, { colour: wantsColour(out) }), out);
  if (json !== undefined) writeAtomically(json, formatReport(report, "json"));
  return benchmark.measurements.some(isFault) ? 1 : 0;
}
