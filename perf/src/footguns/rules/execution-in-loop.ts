import { postOrder } from "@isoframe/standard/plan/graph";
import type { Plan } from "@isoframe/standard/plan/plan";
import type { Execution } from "../execution.ts";
import type { Sighting } from "../findings.ts";
import { dataInputs, isLeaf, nodesAboveLeaves } from "../plan-shapes.ts";
import type { Provenance } from "../provenance.ts";
import { type Site, siteKey } from "../site.ts";
import { Loop, type LoopSubject, outlineOf } from "./loop.ts";
import { LOOP_ITERATIONS, type Rule, type RuleMaker } from "./rule.ts";

const ADVICE: Record<Exclude<LoopSubject, "positions">, Pick<Sighting, "message" | "rewrite">> = {
  columns: {
    message: "This starts an execution for each column.",
    rewrite:
      "Ask for all columns at once: await collectAll(names.map((name) => df.col(name).std())), or one select().",
  },
  groups: {
    message: "This starts an execution for each group.",
    rewrite: "Compute all groups at once with groupBy(key).aggregate(…), or with over(key).",
  },
  values: {
    message: "This starts an execution in each iteration, on a frame that is not persisted.",
    rewrite:
      "Build the results in the loop and collectAll() them after it. If each depends on the last, persist() the frame before the loop.",
  },
  nothing: {
    message: "This computes the same result in each iteration.",
    rewrite: "Compute it once, before the loop.",
  },
};

/** Equal for the same data, and for the groups of one frame. Each file of a loop has its own. */
function dataKey(provenance: Provenance, leaves: readonly Plan[]): string {
  const prints = leaves.map(
    (leaf) => provenance.originOf(leaf)?.groupOf ?? provenance.printOf(leaf),
  );
  return [...new Set(prints)].sort().join();
}

interface Tally {
  readonly site: Site;
  readonly loop: Loop;
  milliseconds: number;
}

function executionsInLoops(provenance: Provenance): Required<Pick<Rule, "executed" | "sightings">> {
  const tallies = new Map<string, Tally & { readonly isKept: boolean }>();
  return {
    executed({ roots, site, milliseconds }) {
      const nodes = nodesAboveLeaves(roots);
      const leaves = nodes.filter(isLeaf);
      if (leaves.length === 0) return;
      const key = `${siteKey(site)} ${dataKey(provenance, leaves)} ${outlineOf(nodes)}`;
      const isKept = leaves.some((leaf) => provenance.isKept(leaf));
      const tally = tallies.get(key) ?? {
        site,
        loop: new Loop(provenance),
        milliseconds: 0,
        isKept,
      };
      tallies.set(key, tally);
      tally.loop.add(roots, nodes);
      tally.milliseconds += milliseconds;
    },
    sightings: () =>
      [...tallies.values()].flatMap(
        ({ site, loop: { iterations, subject }, milliseconds, isKept }) => {
          // Batches are a way to bound memory, and single rows are another rule's business.
          if (iterations < LOOP_ITERATIONS || subject === "positions") return [];
          if (subject === "values" && isKept) return [];
          return { site, count: iterations, milliseconds, ...ADVICE[subject] };
        },
      ),
  };
}

interface PersistTally extends Tally {
  /** How many of its frames more than one execution has read. */
  reused: number;
  /** Each frame is built on the one before. */
  isChain: boolean;
}

function persistsInLoops(
  provenance: Provenance,
): Required<Pick<Rule, "persisted" | "executed" | "sightings">> {
  const requests = new WeakMap<Plan, Site>();
  const computed = new WeakMap<Plan, { tally: PersistTally; reads: number }>();
  const tallies = new Map<string, PersistTally>();

  function record(plan: Plan, site: Site): PersistTally {
    const sources = postOrder([plan], dataInputs).filter(({ kind }) => kind === "source");
    const key = `${siteKey(site)} ${dataKey(provenance, sources)}`;
    const tally = tallies.get(key) ?? {
      site,
      loop: new Loop(provenance),
      milliseconds: 0,
      reused: 0,
      isChain: false,
    };
    tallies.set(key, tally);
    const nodes = nodesAboveLeaves(plan.inputs);
    tally.loop.add(plan.inputs, nodes);
    tally.isChain ||= nodes.some((node) => computed.get(node)?.tally === tally);
    computed.set(plan, { tally, reads: 1 });
    return tally;
  }

  return {
    persisted: (plan, site) => void requests.set(plan, site),
    executed({ nodes, milliseconds }: Execution) {
      const involved = new Set<PersistTally>();
      for (const plan of nodes) {
        const site = plan.kind === "persist" ? requests.get(plan) : undefined;
        if (site === undefined) continue;
        const known = computed.get(plan);
        if (known === undefined) involved.add(record(plan, site));
        else if (++known.reads === 2) known.tally.reused++;
      }
      for (const tally of involved) tally.milliseconds += milliseconds;
    },
    sightings: () =>
      [...tallies.values()].flatMap(
        ({ site, loop: { iterations, subject }, milliseconds, reused, isChain }) => {
          const savesWork =
            !isChain && reused === iterations && (subject === "values" || subject === "positions");
          if (iterations < LOOP_ITERATIONS || savesWork) return [];
          return {
            site,
            count: iterations,
            milliseconds,
            message: "This persist() computes and stores a result in each iteration.",
            rewrite:
              "persist() once, before or after the loop, and collectAll() the results that the loop builds.",
          };
        },
      ),
  };
}

export const executionInLoop: RuleMaker = (provenance) => {
  const [executions, persists] = [executionsInLoops(provenance), persistsInLoops(provenance)];
  return {
    persisted: persists.persisted,
    executed(execution) {
      void executions.executed(execution);
      void persists.executed(execution);
    },
    sightings: () => [...executions.sightings(), ...persists.sightings()],
  };
};
