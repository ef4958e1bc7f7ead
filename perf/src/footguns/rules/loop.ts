/** Tells, from the plans that one line has run, what a loop was over. */
import { fieldNames } from "@isoframe/standard/plan/fields";
import { callsIn, columnsIn } from "@isoframe/standard/plan/inspect";
import type { Plan } from "@isoframe/standard/plan/plan";
import { expressionsOf, isLeaf, literalsIn } from "../plan-shapes.ts";
import type { Provenance } from "../provenance.ts";
import { LOOP_ITERATIONS } from "./rule.ts";

/** `"values"` are literals other than keys, such as thresholds. `"positions"` are rows or batches. */
export type LoopSubject = "columns" | "groups" | "positions" | "values" | "nothing";

function namesReadBy(plan: Plan): readonly (string | undefined)[] {
  switch (plan.kind) {
    case "select":
      return plan.columns;
    case "sort":
      return plan.keys.map(({ column }) => column.name);
    case "aggregate":
      return [
        ...plan.keys.map(({ name }) => name),
        ...plan.columns.map(({ input }) => input?.name),
      ];
    case "window":
      return [
        ...plan.partitionBy.map(({ name }) => name),
        ...plan.columns.map(({ input }) => input?.name),
      ];
    default:
      return expressionsOf(plan)
        .flatMap(columnsIn)
        .map(({ name }) => name);
  }
}

function keysSoughtBy(plan: Plan): string[] {
  return expressionsOf(plan)
    .flatMap(callsIn)
    .flatMap((call) => {
      if (call.fn === "isIn") return call.options.values.map(String);
      return call.fn === "eq" ? literalsIn(call) : [];
    });
}

/** Equal for plans that the same code could have built for other columns, dtypes or literals. */
export function outlineOf(nodes: readonly Plan[]): string {
  const kinds = nodes
    .map(({ kind }) => kind)
    .filter((kind) => kind !== "select" && kind !== "assign");
  return kinds.join();
}

export class Loop {
  iterations = 0;
  readonly #provenance: Provenance;
  readonly #seen = {
    columns: new Set<string>(),
    groups: new Set<string>(),
    positions: new Set<string>(),
    values: new Set<string>(),
  };

  constructor(provenance: Provenance) {
    this.#provenance = provenance;
  }

  /** `nodes` are those of `roots`, down to their leaves. */
  add(roots: readonly Plan[], nodes: readonly Plan[]): void {
    const provenance = this.#provenance;
    const leaves = nodes.filter(isLeaf);
    const stored = new Set(leaves.flatMap(({ fields }) => fieldNames(fields)));
    const groups = leaves.filter((leaf) => provenance.originOf(leaf)?.groupOf !== undefined);
    const aspects = {
      columns: nodes.flatMap(namesReadBy).filter((name) => stored.has(name!)),
      groups: [...groups.map((leaf) => provenance.printOf(leaf)), ...nodes.flatMap(keysSoughtBy)],
      positions: nodes.flatMap((plan) => {
        if (plan.kind === "slice") return `${plan.start}`;
        return plan.kind === "take" ? provenance.printOf(plan.inputs[1]) : [];
      }),
      values: roots.map((root) => provenance.printOf(root)),
    };
    for (const [aspect, seen] of Object.entries(this.#seen)) {
      if (seen.size < LOOP_ITERATIONS)
        seen.add(JSON.stringify(aspects[aspect as keyof typeof aspects]));
    }
    this.iterations++;
  }

  get subject(): LoopSubject {
    const varied = (["columns", "groups", "positions"] as const).find(
      (aspect) => this.#seen[aspect].size >= LOOP_ITERATIONS,
    );
    return varied ?? (this.#seen.values.size > 1 ? "values" : "nothing");
  }
}
