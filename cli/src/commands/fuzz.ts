import { randomInt } from "node:crypto";
import { availableParallelism } from "node:os";
import { caseFromJson } from "@isoframe/conformance/case/json";
import { Campaign } from "@isoframe/conformance/fuzz/campaign";
import {
  type Finding,
  FUZZ_FORMAT,
  type FuzzedTarget,
  type FuzzReport,
  parseFuzzReport,
} from "@isoframe/conformance/fuzz/findings";
import type { Offer } from "@isoframe/conformance/fuzz/write-case";
import { checkWritable, readBytes, writeAtomically } from "@isoframe/conformance/runner/node/files";
import { Pool } from "@isoframe/conformance/runner/node/pool";
import type { Description, Host } from "@isoframe/conformance/tasks";
import { decodeText } from "@isoframe/reports/decode-text";
import { InputError } from "@isoframe/reports/input-error";
import { stoppingAfter } from "../child-processes.ts";
import { Progress } from "../progress.ts";
import { LOAD_SECONDS, testWorker } from "../run-isolated.ts";
import { chooseTargets, describeCopies } from "../targets/choose.ts";
import type { TargetSpec } from "../targets/resolve.ts";
import type { FuzzOptions } from "./fuzz-options.ts";
import { formatConclusion, formatFinding, formatProgress } from "./fuzz-text.ts";

const LARGEST_FILE = 256 * 2 ** 20;
/** How long after its time is up a target may go on shrinking what it has found. */
const GRACE_SECONDS = 30;
/** Programs that wait for each process. With fewer, the pool would start no second one. */
const PROGRAMS_PER_JOB = 10;
/** A worker gathers the fuzzer's vocabulary before its first program. */
const WARM_UP = { seed: 0, index: 0 };

interface Plan extends FuzzOptions {
  readonly seed: number;
  readonly stored: readonly Finding[] | undefined;
  /** Is told of the target as it stands, after each finding and at the end. */
  readonly save: (fuzzed: FuzzedTarget) => void;
}

function readFindings(file: string): FuzzReport {
  const report = parseFuzzReport(decodeText(readBytes(file, LARGEST_FILE), file), file);
  try {
    for (const { findings } of report.targets)
      for (const { counterexample } of findings) caseFromJson(counterexample);
  } catch (error) {
    throw new InputError(`${file}: ${(error as Error).message}`);
  }
  return report;
}

async function describe(host: Host, label: string): Promise<Description & Offer> {
  const loaded = await host.describe();
  if ("status" in loaded) throw new InputError(`${label} could not be loaded: ${loaded.message}`);
  if (loaded.adapted.protocolOnly)
    throw new InputError(`${label} has only the interchange protocol, so it can run no program.`);
  return loaded.adapted as Description & Offer;
}

async function fuzz(
  host: Host,
  spec: TargetSpec,
  plan: Plan,
  progress: Progress,
): Promise<FuzzedTarget> {
  const { label } = spec;
  const workingCopy = spec.kind === "shipped" ? spec.workingCopy?.given : undefined;
  const { seed, seconds, stored, program, jobs = availableParallelism() } = plan;
  const description = await describe(host, label);
  const isTimed = stored === undefined && program === undefined;
  if (isTimed) await host.perform({ kind: "fuzz", program: WARM_UP });
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const campaign = new Campaign(
    host,
    description,
    () => !isTimed || elapsed() < seconds + GRACE_SECONDS,
  );
  const result = (): FuzzedTarget => {
    const { backend, libraryVersion } = description;
    const { tally, findings } = campaign;
    return {
      target: label,
      backend,
      libraryVersion,
      ...(workingCopy !== undefined && { workingCopy }),
      seconds: elapsed(),
      ...tally,
      findings,
    };
  };
  const tell = (finding: Finding | undefined): void => {
    progress.status(
      `${label}: ${formatProgress(campaign.tally, campaign.findings.length)}`,
      elapsed() / seconds,
    );
    if (finding === undefined) return;
    const replay = plan.replay
      ? ["--replay", plan.replay]
      : ["--seed", String(seed), "--program", String(finding.index)];
    if (workingCopy !== undefined) replay.unshift("--library", `${label}=${workingCopy}`);
    progress.above(() => process.stdout.write(formatFinding(finding, label, replay)));
    plan.save(result());
  };

  for (const finding of stored ?? []) tell(await campaign.retry(finding));
  if (program !== undefined) tell(await campaign.try(seed, program));
  let next = 0;
  const lane = async (): Promise<void> => {
    while (isTimed && elapsed() < seconds) tell(await campaign.try(seed, next++));
  };
  await Promise.all(Array.from({ length: jobs === 1 ? 2 : jobs * PROGRAMS_PER_JOB }, lane));
  return result();
}

function fuzzIsolated(spec: TargetSpec, plan: Plan): Promise<FuzzedTarget> {
  const pool = new Pool(testWorker(), plan.jobs ?? availableParallelism());
  const progress = new Progress();
  const host = pool.host({
    targets: [spec],
    taskSeconds: plan.timeout,
    loadSeconds: plan.timeout + LOAD_SECONDS[spec.kind],
    expectedTasks: 0,
    onOutput: spec.kind === "shipped" ? () => {} : progress.outputOf(spec.label),
  });
  return stoppingAfter(
    () => fuzz(host, spec, plan, progress),
    () => {
      pool.close();
      progress.stop();
    },
  );
}

export async function run(labels: readonly string[], options: FuzzOptions): Promise<number> {
  const { out, replay, program } = options;
  if (program !== undefined && options.seed === undefined)
    throw new InputError("--program needs the --seed of the run that numbered it.");
  if (out !== undefined) checkWritable(out);
  const earlier = replay === undefined ? undefined : readFindings(replay);
  const seed = earlier?.seed ?? options.seed ?? randomInt(1_000_000);
  const stored = earlier?.targets.flatMap(({ findings }) => findings);
  const done: FuzzedTarget[] = [];
  const save = (current: FuzzedTarget): void => {
    const report: FuzzReport = { ...FUZZ_FORMAT, seed, targets: [...done, current] };
    if (out !== undefined) writeAtomically(out, `${JSON.stringify(report, null, 2)}\n`);
  };
  for (const spec of chooseTargets(labels, options)) {
    process.stderr.write(describeCopies([spec]));
    const fuzzed = await fuzzIsolated(spec, { ...options, seed, stored, save });
    save(fuzzed);
    done.push(fuzzed);
    process.stdout.write(formatConclusion(fuzzed, seed));
    if (fuzzed.programs === 0 && fuzzed.unsupported > 0)
      throw new InputError(
        `${spec.label} refused every program as unsupported, so nothing was checked.`,
      );
  }
  return done.some(({ findings }) => findings.length > 0) ? 1 : 0;
}
