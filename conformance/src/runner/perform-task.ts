/** Runs one task on subjects that are at hand. */
import { PAIR_TEST } from "@isoframe/reports/report";
import type { Backend } from "@isoframe/standard";
import { confirmBugs } from "../alone/bugs.ts";
import { hasOwnCalls, libraryNamed } from "../alone/index.ts";
import { runAlone } from "../alone/run-test.ts";
import type { CaseKind, ConformanceTest, Outcome, RunOptions } from "../conformance-test.ts";
import { roundTripTest } from "../interchange/index.ts";
import { backendTestsById, producerTestsById } from "./catalogue.ts";
import { isBackend, type Subject } from "./subject.ts";
import type { Observed, PairTask, Reply, Task, TestTask } from "../tasks.ts";
import { seedFor } from "../test-seed.ts";
import { WayLog } from "./ways.ts";

const LONGEST_MESSAGE = 4000;

function clip(text: string): string {
  return text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text;
}

/** Whatever was thrown, as text. The stack is left out: it differs from one machine to the next. */
export function describeError(error: unknown): string {
  try {
    return clip(String(error));
  } catch {
    return "a value that cannot be shown";
  }
}

async function attempt(run: () => Promise<Outcome>): Promise<Observed> {
  try {
    const outcome = await run();
    if (outcome.status === "pass") return outcome;
    if ("reason" in outcome) return { status: outcome.status, message: clip(outcome.reason) };
    const { expected, received } = outcome.failure;
    const failure = { ...outcome.failure, expected: clip(expected), received: clip(received) };
    return { ...outcome, failure };
  } catch (error) {
    return { status: "error", message: describeError(error) };
  }
}

/** Tries what the expectations file keeps, and then the cases of this run's seed. */
async function replayThenSample(
  id: string,
  { seed, runs, replay }: TestTask | PairTask,
  run: (options: RunOptions) => Promise<Outcome>,
  onCase: (kind: CaseKind) => void,
): Promise<Observed> {
  const options = { seed: seedFor(seed, id), runs, onCase };
  if (replay !== undefined && "counterexample" in replay) {
    const observed = await attempt(() => run({ ...options, replay: replay.counterexample }));
    // A case that this version of the test cannot read must not pose as the known failure.
    if (observed.status !== "error") return observed;
  } else if (replay !== undefined && (replay.seed !== seed || replay.runs !== runs)) {
    const observed = await attempt(() =>
      run({ seed: seedFor(replay.seed, id), runs: replay.runs, onCase: () => onCase("replayed") }),
    );
    if (observed.status !== "pass") return { ...observed, replayed: true };
  }
  return attempt(() => run(options));
}

/** Runs a test, and counts the cases that reach the target. */
async function sample(
  id: string,
  task: TestTask | PairTask,
  run: (options: RunOptions) => Promise<Outcome>,
): Promise<Observed> {
  const counts = { edge: 0, random: 0, replayed: 0 };
  const observed = await replayThenSample(id, task, run, (kind) => counts[kind]++);
  const { replayed, ...own } = counts;
  return { ...observed, tried: replayed === 0 ? own : counts };
}

function reasonUnclaimed(backend: Backend, test: ConformanceTest): string | undefined {
  if (test.level > backend.level)
    return `It needs level ${test.level}, and the backend is at level ${backend.level}.`;
  if (test.extension !== undefined && !backend.extensions?.includes(test.extension))
    return `The backend does not declare the ${test.extension} extension.`;
  return undefined;
}

async function testBackend(adapted: Backend, task: TestTask): Promise<Reply> {
  const test = backendTestsById.get(task.id)!;
  if (task.mode === "bare" && hasOwnCalls(adapted)) {
    const library = await libraryNamed(adapted.name);
    return { observed: await sample(test.id, task, (options) => runAlone(library, test, options)) };
  }
  let backend = adapted;
  if (task.mode === "bare") backend = adapted.withoutCorrections();
  else if (task.without !== undefined) backend = adapted.withoutCorrections([task.without]);

  const message = reasonUnclaimed(backend, test);
  if (message !== undefined) return { observed: { status: "unsupported", message } };
  const log = new WayLog(test);
  const stopObserving = log.watch(backend);
  const observed = await sample(test.id, task, (options) => test.run(backend, options));
  stopObserving();
  return { observed: { ...observed, ...log.summary }, operations: log.operations };
}

async function dispatch(subjects: readonly Subject[], task: Task): Promise<Reply> {
  if (task.kind === "fuzz")
    return (await import("../fuzz/perform.ts")).performFuzz(subjects[0] as Backend, task);
  if (task.kind === "bugs") {
    const bugs = await confirmBugs(await libraryNamed(subjects[0]!.name));
    return { observed: { status: "pass" }, bugs };
  }
  if (task.kind === "pair") {
    const [from, to] = [subjects[task.from] as Backend, subjects[task.to] as Backend];
    return {
      observed: await sample(PAIR_TEST.id, task, (options) => roundTripTest.run(from, to, options)),
    };
  }
  const subject = subjects[0]!;
  if (isBackend(subject)) return testBackend(subject, task);
  const test = producerTestsById.get(task.id)!;
  return { observed: await sample(test.id, task, (options) => test.run(subject, options)) };
}

/** Never rejects: what goes wrong is the task's result. */
export async function performTask(subjects: readonly Subject[], task: Task): Promise<Reply> {
  const start = performance.now();
  const reply = await dispatch(subjects, task).catch((error: unknown): Reply => ({
    observed: { status: "error", message: describeError(error) },
  }));
  return { ...reply, milliseconds: Math.round(performance.now() - start) };
}
