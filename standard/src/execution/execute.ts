import type { Context, Execution } from "../backend/contract.ts";
import { emptyTable, type TableData } from "../data/column-data.ts";
import { UnsupportedError } from "../errors.ts";
import { postOrder } from "../plan/graph.ts";
import type { Plan, Step } from "../plan/plan.ts";
import { type ExecutionTracer, type ResultForm, tracer } from "../tracing.ts";
import { type Crossing, EmulationRequest, Recorder } from "./recorder.ts";
import type { Held, Runtime } from "./runtime.ts";
import { type LoweredStep, lowerStep, pendingInputs, type Schedule, schedule } from "./schedule.ts";

/** One execution: runs the steps in order, and moves results across the library's boundary. */
class Executor {
  readonly recorders: Recorder[] = [];
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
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

  async tableOf(held: Held): Promise<unknown> {
    const { engine } = this.#runtime.settings;
    return (held.table ??= await this.#cross("load", (context) =>
      engine.load(held.data!, context),
    ));
  }

  /** Not kept in `held`: a user's own table may have changed by the next execution. */
  async read(held: Held): Promise<TableData> {
    const { engine } = this.#runtime.settings;
    const table = await this.tableOf(held);
    return this.#cross("read", (context) => engine.read(table, held.fields, context));
  }

  async toNative(held: Held): Promise<unknown> {
    const { engine } = this.#runtime.settings;
    const table = await this.tableOf(held);
    return this.#cross("toNative", (context) => engine.toNative(table, held.fields, context));
  }

  async #materialize(held: Held): Promise<Held> {
    const { lazy } = this.#runtime.settings.engine;
    if (lazy === undefined || held.data !== undefined) return held;
    const { fields } = held;
    const table = await this.#cross("materialize", (context) =>
      lazy.materialize(held.table, fields, context),
    );
    return { fields, table };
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
    const tables: unknown[] = [];
    if (run !== undefined) for (const input of inputs) tables.push(await this.tableOf(input));
    this.recorders.push(recorder);
    try {
      if (run !== undefined) return { fields: step.fields, table: await run(...tables) };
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
    const results = new Map<Plan, Held>();
    for (const plan of nodes) {
      const inputs = plan.inputs.map((input) => results.get(input)!);
      if (plan.kind === "persist") held.set(plan.key, await this.#materialize(inputs[0]!));
      const result =
        "key" in plan ? held.get(plan.key)! : await this.#runStep(plan, lowered.get(plan)!, inputs);
      results.set(plan, materialized.has(plan) ? await this.#materialize(result) : result);
      trace?.stepped(plan, results.get(plan)!);
      for (const input of plan.inputs) {
        uses.set(input, uses.get(input)! - 1);
        if (uses.get(input) === 0) results.delete(input);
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
  const trace = tracer()?.executing(runtime, plans, form);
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
      // A lazy table is a query, which would run again if it were kept.
      return {
        fields: held.fields,
        data,
        table: runtime.settings.engine.lazy ? undefined : held.table,
      };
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
