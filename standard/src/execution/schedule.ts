/** What `explain()` and an execution have in common: the plans that will run, lowered. */
import type { Engine, Lowering, Run } from "../contract/contract.ts";
import { inputsOf, source, withInputs } from "../plan/build.ts";
import type { Call } from "../plan/expression.ts";
import { countUses, foldGraph, postOrder } from "../plan/graph.ts";
import { callsOfStep } from "../plan/inspect.ts";
import type { Plan, Step, StepKind } from "../plan/plan.ts";
import { EmulationRequest, orEmulation, type Recorder } from "./recorder.ts";
import type { Runtime } from "./runtime.ts";

export interface LoweredStep {
  readonly recorder: Recorder;
  /** Absent for a step that is known to be emulated. */
  readonly run?: Run<unknown>;
}

export interface Schedule {
  readonly roots: readonly Plan[];
  /** Every node, after its inputs. */
  readonly nodes: readonly Plan[];
  readonly uses: Map<Plan, number>;
  readonly lowered: ReadonlyMap<Plan, LoweredStep>;
  /** The results that a lazy engine must compute and keep, because several queries read them. */
  readonly materialized: ReadonlySet<Plan>;
}

/** The inputs that still have to be computed: none, for a result that has been persisted. */
export function pendingInputs(runtime: Runtime): (plan: Plan) => readonly Plan[] {
  return (plan) => (plan.kind === "persist" && runtime.held.has(plan.key) ? [] : plan.inputs);
}

export function lowerStep(engine: Engine, step: Step, recorder: Recorder): Run<unknown> {
  const { context } = recorder;
  const lowering = engine.steps[step.kind] ?? context.emulate(`no ${step.kind} step`);
  return (lowering as Lowering<StepKind, unknown>)(step, context);
}

/** Such a column holds JS values, which no library can be expected to make or to write as text. */
function castOfMixedValues(step: Step): Call | undefined {
  return callsOfStep(step).find(
    ({ fn, dtype, args }) =>
      fn === "cast" &&
      (dtype === "unknown" || (dtype === "string" && args[0]!.dtype === "unknown")),
  );
}

/**
 * A lazy engine runs one query for each root, persisted result and input of an emulated step. A
 * step or a user's query that two of them share would run twice. So might one that a query reads
 * twice, which is harmless unless rows are matched by position.
 */
function findMaterialized(
  { held, settings }: Runtime,
  { roots, nodes, uses, lowered }: Omit<Schedule, "materialized">,
): Set<Plan> {
  const isQuery = (plan: Plan): boolean => {
    const table = plan.kind === "source" ? held.get(plan.key)?.table : undefined;
    return table !== undefined && settings.engine.lazy?.isQuery?.(table) === true;
  };
  const isPositional = nodes.some((plan) => plan.kind === "zip" || plan.kind === "take");
  const queries = new Map<Plan, Set<Plan>>(roots.map((root) => [root, new Set([root])]));
  const materialized = new Set<Plan>();
  for (const plan of nodes.toReversed()) {
    const runsInLibrary = lowered.get(plan)?.run !== undefined;
    const readers = queries.get(plan)!;
    const isShared = readers.size > 1 || (isPositional && uses.get(plan)! > 1);
    const onlyRenames =
      plan.kind === "select" && "key" in plan.inputs[0] && !isQuery(plan.inputs[0]);
    if ((runsInLibrary || isQuery(plan)) && isShared && !onlyRenames) materialized.add(plan);
    for (const input of plan.inputs) {
      const query = runsInLibrary ? (isShared ? plan : [...readers][0]!) : input;
      queries.set(input, (queries.get(input) ?? new Set<Plan>()).add(query));
    }
  }
  return materialized;
}

export function schedule(runtime: Runtime, built: readonly Plan[]): Schedule {
  const { engine, fallback, prepare } = runtime.settings;
  const roots = prepare(
    foldGraph<Plan, Plan>(built, pendingInputs(runtime), (plan, inputs) =>
      plan.kind === "persist" && inputs.length === 0
        ? source(plan.fields, plan.order, plan.key)
        : withInputs(plan, inputs),
    ),
  );
  const nodes = postOrder(roots, inputsOf);
  const lowered = new Map<Plan, LoweredStep>();
  for (const plan of nodes) {
    if ("key" in plan) continue;
    const recorder = runtime.recorder(plan);
    const mixed = fallback && castOfMixedValues(plan);
    const run = orEmulation(() =>
      mixed
        ? recorder.context.within(mixed).emulate("no cast of a column that mixes kinds of value")
        : lowerStep(engine, plan, recorder),
    );
    if (run instanceof EmulationRequest) recorder.emulated = run.message;
    lowered.set(plan, run instanceof EmulationRequest ? { recorder } : { recorder, run });
  }
  const planned = { roots, nodes, uses: countUses(roots, nodes, inputsOf), lowered };
  return { ...planned, materialized: engine.lazy ? findMaterialized(runtime, planned) : new Set() };
}
