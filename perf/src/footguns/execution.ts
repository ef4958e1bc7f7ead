/** One execution as the rules see it, with row counts that are worked out only when asked for. */
import { collectPlans, type ResultForm } from "@isoframe/standard/execution/execute";
import type { Held, Runtime } from "@isoframe/standard/execution/runtime";
import type { Schedule } from "@isoframe/standard/execution/schedule";
import { optimize } from "@isoframe/standard/optimizer/optimize";
import { aggregate } from "@isoframe/standard/plan/build";
import type { Aggregation } from "@isoframe/standard/plan/expression";
import { postOrder } from "@isoframe/standard/plan/graph";
import type { Plan } from "@isoframe/standard/plan/plan";
import { isLeaf, marksOf } from "./plan-shapes.ts";
import type { Site } from "./site.ts";

const LENGTH: Aggregation = { name: "len", dtype: "int64", fn: "len", input: null, options: {} };

/** A count does not change, and on a lazy engine it takes a query. */
const counts = new WeakMap<Held, Promise<number | undefined>>();

export class Execution {
  readonly runtime: Runtime;
  /** The plans as they were built. */
  readonly roots: readonly Plan[];
  readonly form: ResultForm;
  readonly site: Site;
  /** The plans as they ran. This and the next two are set when it finishes. */
  schedule!: Schedule;
  /** The nodes of `roots` that had to be computed, and the leaves below them, inputs first. */
  nodes!: readonly Plan[];
  milliseconds!: number;
  readonly #steps = new Map<Plan, { held: Held; milliseconds: number }>();
  readonly #start = performance.now();
  #latest = this.#start;

  constructor(runtime: Runtime, roots: readonly Plan[], form: ResultForm, site: Site) {
    this.runtime = runtime;
    this.roots = roots;
    this.form = form;
    this.site = site;
  }

  stepped(plan: Plan, held: Held): void {
    const now = performance.now();
    this.#steps.set(plan, { held, milliseconds: now - this.#latest });
    this.#latest = now;
  }

  finish(schedule: Schedule, results: readonly unknown[]): void {
    this.milliseconds = performance.now() - this.#start;
    this.schedule = schedule;
    for (const [at, root] of this.form === "data" ? schedule.roots.entries() : [])
      this.#steps.get(root)!.held = results[at] as Held;
    // Only now is it known which persisted frames a concurrent execution has computed instead.
    const computed = new Set(
      schedule.nodes.flatMap((plan) => (plan.kind === "persist" ? plan.key : [])),
    );
    this.nodes = postOrder(this.roots, (plan) =>
      isLeaf(plan) && !computed.has(plan.key) ? [] : plan.inputs,
    );
  }

  /** The node that was built for a step of the schedule. */
  builtFor(step: Plan): Plan | undefined {
    const marks = new Set(marksOf(step));
    const alike = this.nodes.filter(({ kind }) => kind === step.kind);
    return alike.find((plan) => marksOf(plan).some((mark) => marks.has(mark))) ?? alike[0];
  }

  /** For a step of the schedule. A lazy engine spends its time elsewhere, unless the step is emulated. */
  millisecondsOf(step: Plan): number {
    return this.#steps.get(step)!.milliseconds;
  }

  /** The rows of a step of the schedule, or of any plan that was built. */
  async rowsOf(plan: Plan): Promise<number | undefined> {
    const held =
      this.#steps.get(plan)?.held ?? (isLeaf(plan) ? this.runtime.held.get(plan.key) : undefined);
    if (held === undefined) return this.#count(() => plan);
    if (held.data !== undefined) return held.data.length;
    if (!counts.has(held))
      counts.set(
        held,
        this.#count((runtime) => runtime.hold(held)),
      );
    return counts.get(held);
  }

  /** Runs on a twin of the runtime that nobody observes. A count that fails is no fault of the user's. */
  async #count(planOn: (runtime: Runtime) => Plan): Promise<number | undefined> {
    const twin = Object.create(this.runtime, {
      observers: { value: new Set() },
      settings: { value: { ...this.runtime.settings, prepare: optimize } },
    }) as Runtime;
    try {
      const { results } = await collectPlans(twin, [aggregate(planOn(twin), [], [LENGTH])]);
      return Number((results[0]!.data.columns[0]!.values as BigInt64Array)[0]);
    } catch {
      return undefined;
    }
  }
}
