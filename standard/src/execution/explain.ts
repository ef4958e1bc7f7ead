import type { StepRecord } from "../contract/contract.ts";
import { emptyTable } from "../data/column-data.ts";
import { describeStep } from "../plan/describe.ts";
import type { Plan } from "../plan/plan.ts";
import { EmulationRequest, orEmulation } from "./recorder.ts";
import type { Runtime, TableLease } from "./runtime.ts";
import type { Schedule } from "./schedule.ts";

function describeWay({ emulated, operations }: StepRecord): string {
  if (emulated !== null) return `emulated: ${emulated}`;
  const corrections = new Set(operations.flatMap((operation) => operation.corrections));
  const ways = [
    ...(operations.some(({ way }) => way === "composed") ? ["composed"] : []),
    ...(corrections.size > 0 ? [`corrected: ${[...corrections].join(", ")}`] : []),
  ];
  return ways.join(", ") || "native";
}

/** The text of each query of a lazy engine. Tables that do not exist yet are stood in for. */
function describeQueries(
  runtime: Runtime,
  planned: Schedule,
  lease?: TableLease,
): Map<Plan, string> {
  const { engine } = runtime.settings;
  const queries = new Map<Plan, string>();
  const { lazy } = engine;
  if (lazy === undefined) return queries;
  const { context } = runtime.recorder("read");
  const tables = new Map<Plan, unknown>();
  const computed = new Set<Plan>();
  const endQueryAt = (plan: Plan): void => {
    if (computed.has(plan))
      queries.set(plan, lazy.describe(tables.get(plan), plan.fields, context));
  };

  for (const plan of planned.nodes) {
    const { run, recorder } = planned.lowered.get(plan) ?? {};
    let table = plan.kind === "source" ? runtime.held.get(plan.key)?.table : undefined;
    if (run !== undefined && recorder !== undefined && recorder.emulated === null) {
      const inputs = plan.inputs.map((input) => tables.get(input));
      const result =
        inputs.find((input) => input instanceof EmulationRequest) ??
        orEmulation(() => run(...inputs));
      if (result instanceof EmulationRequest) recorder.emulated = result.message;
      else {
        table = result;
        lease?.made({ fields: plan.fields, table }, inputs);
      }
    }
    if (table === undefined) plan.inputs.forEach(endQueryAt);
    else if (plan.kind !== "source") computed.add(plan);
    tables.set(plan, table);
    if (planned.materialized.has(plan)) {
      endQueryAt(plan);
      computed.delete(plan);
    }
    if (!computed.has(plan) && (table === undefined || plan.kind !== "source")) {
      const standIn = orEmulation(() => engine.load(emptyTable(plan.fields), context));
      tables.set(plan, standIn);
      if (!(standIn instanceof EmulationRequest))
        lease?.made({ fields: plan.fields, table: standIn });
    }
  }
  planned.roots.forEach(endQueryAt);
  return queries;
}

/** The steps in the order that they run, and the way that each runs. */
export function explainSteps(runtime: Runtime, planned: Schedule): string {
  const { name, libraryVersion } = runtime.settings.engine;
  const numbers = new Map(planned.nodes.map((plan, at) => [plan, at + 1]));
  const lines = planned.nodes.map((plan, at) => {
    const followsItsInput = plan.inputs.length === 1 && numbers.get(plan.inputs[0]) === at;
    const inputs = plan.inputs.map((input) => numbers.get(input)).join(", ");
    const from = followsItsInput || inputs === "" ? "" : `  <- ${inputs}`;
    const record = planned.lowered.get(plan)?.recorder.record();
    const way = record === undefined ? "" : `  [${describeWay(record)}]`;
    return `${String(at + 1).padStart(3)}. ${describeStep(plan)}${from}${way}`;
  });
  return [`Plan on ${name} ${libraryVersion}`, ...lines].join("\n");
}

/** The steps of a schedule that has not run, followed by the queries of a lazy engine. */
export function explainSchedule(runtime: Runtime, planned: Schedule): string {
  const lease = runtime.settings.ledger?.lease();
  try {
    const queries = [...describeQueries(runtime, planned, lease)].map(
      ([plan, text]) => `Query for step ${planned.nodes.indexOf(plan) + 1}:\n${text}`,
    );
    return [explainSteps(runtime, planned), ...queries].join("\n\n");
  } finally {
    void lease?.close();
  }
}
