import type { Context, Execution } from "../contract/contract.ts";
import { emptyTable, type TableData } from "../data/column-data.ts";
import { UnsupportedError } from "../basics/errors.ts";
import { postOrder } from "../plan/graph.ts";
import type { Plan, Step } from "../plan/plan.ts";
import { tracerOf } from "../basics/tracing.ts";
import { type Crossing, EmulationRequest, Recorder } from "./recorder.ts";
import type { Held, Runtime, TableLease } from "./runtime.ts";
import { type LoweredStep, lowerStep, pendingInputs, type Schedule, schedule } from "./schedule.ts";

export type ResultForm = "data" | "native";

export interface ExecutionTracer {
  stepped(plan: Plan, result: Held): void;
  /** Awaited before the caller goes on, and so while its database is still open. Never rejects. */
  finished(schedule: Schedule, results: readonly unknown[]): Promise<void>;
}

/** What the footgun tracer hears of an execution. */
export interface ExecutionEvents {
  executing(runtime: Runtime, plans: readonly Plan[], form: ResultForm): ExecutionTracer;
}

/** One execution: runs the steps in order, and moves results across the library's boundary. */
class Executor {
  readonly recorders: Recorder[] = [];
  readonly lease: TableLease | undefined;
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.lease = runtime.settings.ledger?.lease();
  }

  async #cross<Result>(
    kind: Crossing,
    action: (context: Context) => Result,
  ): Promise<Awaited<Result>> {
    const recorder = this.#runtime.recorder(kind);
    this.recorders.push(recorder);
    try {
      return await action(recorder.context);
    } catch (error) {
      if (!(error instanceof EmulationRequest)) throw error;
      throw this.#unsupported(kind, error.message);
    }
  }

  #unsupported(what: string, reason: string): UnsupportedError {
    return new UnsupportedError(`${this.#runtime.settings.engine.name} cannot ${what}: ${reason}.`);
  }

  /** Makes `held.table` if there is none yet, or says why the engine gives up on these rows. */
  async #load(held: Held): Promise<string | undefined> {
    if (held.table != null) return undefined;
    const recorder = this.#runtime.recorder("load");
    this.recorders.push(recorder);
    try {
      held.table = await this.#runtime.settings.engine.load(held.data!, recorder.context);
    } catch (error) {
      if (!(error instanceof EmulationRequest)) throw error;
      return (recorder.emulated = error.message);
    }
    this.lease?.made(held);
    return undefined;
  }

  /** Not kept in `held`: a user's own table may have changed by the next execution. */
  async read(held: Held): Promise<TableData> {
    const { engine, fallback } = this.#runtime.settings;
    const refusal = await this.#load(held);
    if (refusal === undefined)
      return this.#cross("read", (context) => engine.read(held.table, held.fields, context));
    if (fallback === undefined) throw this.#unsupported("load", refusal);
    return held.data!;
  }

  async toNative(held: Held): Promise<unknown> {
    const { engine } = this.#runtime.settings;
    const refusal = await this.#load(held);
    if (refusal !== undefined) throw this.#unsupported("load", refusal);
    return this.#cross("toNative", (context) => engine.toNative(held.table, held.fields, context));
  }

  async #materialize(held: Held): Promise<Held> {
    const { lazy } = this.#runtime.settings.engine;
    if (lazy === undefined || held.data !== undefined) return held;
    const { fields } = held;
    const table = await this.#cross("materialize", (context) =>
      lazy.materialize(held.table, fields, context),
    );
    const stored = { fields, table };
    this.lease?.made(stored);
    return stored;
  }

  async #emulate(step: Step, inputs: readonly Held[], reason: string): Promise<Held> {
    const { fallback } = this.#runtime.settings;
    if (fallback === undefined) throw this.#unsupported(`run this ${step.kind} by itself`, reason);
    const recorder = new Recorder(step, () => true);
    const tables: unknown[] = [];
    for (const input of inputs) {
      tables.push(await fallback.load(input.data ?? (await this.read(input)), recorder.context));
    }
    const table = await lowerStep(fallback, step, recorder)(...tables);
    return { fields: step.fields, data: await fallback.read(table, step.fields, recorder.context) };
  }

  async #runStep(
    step: Step,
    { run, recorder }: LoweredStep,
    inputs: readonly Held[],
  ): Promise<Held> {
    for (const input of inputs) {
      const refusal = run && (await this.#load(input));
      if (refusal !== undefined) [run, recorder.emulated] = [undefined, refusal];
    }
    this.recorders.push(recorder);
    // An engine may have the reference's lowering ready, and yet not use it on these tables.
    if (recorder.loan) recorder.loan.isTaken = false;
    try {
      if (run !== undefined) {
        const tables = inputs.map(({ table }) => table);
        const result = { fields: step.fields, table: await run(...tables) };
        this.lease?.made(result, tables);
        return result;
      }
    } catch (error) {
      if (!(error instanceof EmulationRequest)) throw error;
      recorder.emulated = error.message;
    }
    return this.#emulate(step, inputs, recorder.emulated!);
  }

  async run(
    { roots, nodes, uses, lowered, materialized }: Schedule,
    trace?: ExecutionTracer,
  ): Promise<Held[]> {
    const { held } = this.#runtime;
    const { lease } = this;
    // A tracer looks at the result of every step when the execution has ended.
    const early = trace === undefined ? lease : undefined;
    const results = new Map<Plan, Held>();
    for (const plan of nodes) {
      const inputs = plan.inputs.map((input) => results.get(input)!);
      if (plan.kind === "persist") held.set(plan.key, await this.#materialize(inputs[0]!));
      const result =
        "key" in plan ? held.get(plan.key)! : await this.#runStep(plan, lowered.get(plan)!, inputs);
      if ("key" in plan) lease?.keep(result);
      const stored = materialized.has(plan) ? await this.#materialize(result) : result;
      if (early && stored !== result) await early.done(result);
      results.set(plan, stored);
      trace?.stepped(plan, stored);
      for (const input of plan.inputs) {
        uses.set(input, uses.get(input)! - 1);
        if (uses.get(input) !== 0) continue;
        if (early) await early.done(results.get(input)!);
        results.delete(input);
      }
    }
    return roots.map((root) => results.get(root)!);
  }
}

declare const console: { error(...parts: unknown[]): void };

/**
 * Calls the observer at once. What it throws or rejects with is logged: thrown here it would take the
 * place of the result, and thrown later it would end a Node process.
 */
async function notify(
  observer: (execution: Execution) => unknown,
  execution: Execution,
): Promise<void> {
  try {
    await observer(execution);
  } catch (error) {
    console.error(
      "isoframe: a listener given to observe failed. The execution is unaffected.",
      error,
    );
  }
}

export interface Executed<Result> {
  readonly results: Result[];
  readonly schedule: Schedule;
}

async function execute<Result>(
  runtime: Runtime,
  plans: readonly Plan[],
  form: ResultForm,
  finish: (executor: Executor, held: Held, plan: Plan) => Promise<Result>,
): Promise<Executed<Result>> {
  const trace = tracerOf<ExecutionEvents>()?.executing(runtime, plans, form);
  // Two executions at once must not both compute a persisted result: the later one waits.
  let keys: object[];
  for (;;) {
    const nodes = postOrder(plans, pendingInputs(runtime));
    keys = nodes.flatMap((plan) =>
      plan.kind === "persist" && !runtime.held.has(plan.key) ? plan.key : [],
    );
    const busy = keys.find((key) => runtime.computing.has(key));
    if (busy === undefined) break;
    await runtime.computing.get(busy);
  }

  const executor = new Executor(runtime);
  try {
    const planned = schedule(runtime, plans);
    const running = executor.run(planned, trace);
    const release = (): void => keys.forEach((key) => runtime.computing.delete(key));
    const settled = running.then(release, release);
    for (const key of keys) runtime.computing.set(key, settled);

    const finished = new Map<Held, Result>();
    const outputs = await running;
    for (const [at, held] of outputs.entries()) {
      if (!finished.has(held)) finished.set(held, await finish(executor, held, planned.roots[at]!));
    }
    const results = outputs.map((held) => finished.get(held)!);
    if (trace !== undefined) await trace.finished(planned, results);
    return { results, schedule: planned };
  } finally {
    if (executor.lease) await executor.lease.close();
    if (runtime.observers.size > 0) {
      const execution: Execution = {
        steps: executor.recorders.map((recorder) => recorder.record()),
      };
      for (const observer of [...runtime.observers]) void notify(observer, execution);
    }
  }
}

export type Collected = Held & { readonly data: TableData };

/** Runs plans together, and gives each result as data. */
export async function collectPlans(
  runtime: Runtime,
  plans: readonly Plan[],
): Promise<Executed<Collected>> {
  const hasColumns = (plan: Plan): boolean => plan.fields.length > 0;
  const { results, schedule } = await execute(
    runtime,
    plans.filter(hasColumns),
    "data",
    async (executor, held, plan) => {
      // Even a frame with no steps goes through the library, so that its round trip can be tested.
      const data = (plan.kind === "source" ? undefined : held.data) ?? (await executor.read(held));
      // A lazy table is a query, which would run again if it were kept. A leased one is released.
      const keepsTable = !runtime.settings.engine.lazy && !executor.lease;
      return { fields: held.fields, data, table: keepsTable ? held.table : undefined };
    },
  );
  let next = 0;
  return {
    results: plans.map((plan) =>
      hasColumns(plan) ? results[next++]! : { fields: [], data: emptyTable([]) },
    ),
    schedule,
  };
}

/** Runs a plan, and gives the library's own table. */
export async function planToNative(runtime: Runtime, plan: Plan): Promise<unknown> {
  const giveBack = runtime.giveBackOf(plan);
  const finish = async (executor: Executor, held: Held): Promise<unknown> =>
    giveBack ? giveBack(held.data ?? (await executor.read(held))) : executor.toNative(held);
  if (plan.fields.length === 0)
    return finish(new Executor(runtime), { fields: [], data: emptyTable([]) });
  return (await execute(runtime, [plan], "native", finish)).results[0];
}
