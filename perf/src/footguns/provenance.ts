/** Where each plan node was written, where its rows came from, and which nodes are the same. */
import { createHash } from "node:crypto";
import type { TableData } from "@isoframe/standard/data/column-data";
import type { Runtime } from "@isoframe/standard/execution/runtime";
import { stepSignature } from "@isoframe/standard/optimizer/share-steps";
import { postOrder } from "@isoframe/standard/plan/graph";
import type { Plan, Source } from "@isoframe/standard/plan/plan";
import { isLeaf } from "./plan-shapes.ts";
import type { Site } from "./site.ts";

/** What is known of rows that have left an execution, in whatever form they now are. */
export interface Content {
  /** Equal for the same rows. */
  readonly print: string;
  readonly runtime: Runtime | undefined;
  /** The backends that they, or the rows that they were computed from, have been moved to. */
  readonly visited: ReadonlySet<Runtime>;
}

/** A frame or a column that was collected, and what has become of it since. */
export interface Collection {
  readonly site: Site;
  readonly rows: number;
  readonly names: readonly string[];
  readonly milliseconds: number;
  /** It was aggregated or cut short, as a result for display is. */
  readonly isSummary: boolean;
  /** Computing it took a costly step, which whatever reads it is spared. */
  readonly wasCostly: boolean;
  readonly isUnordered: boolean;
  /** The columns that JS or a later execution has read. */
  readonly used: Set<string>;
  /** Something was done with it that only a collected frame allows. */
  hadToBeCollected: boolean;
}

/** A source that was made while the tracer looked on. */
export interface Origin {
  readonly print?: string;
  readonly content?: Content | undefined;
  readonly collection?: Collection;
  /** For one group of a frame: the print of that frame. */
  readonly groupOf?: string;
  /** For a source of one integer, which may be a position: that integer. */
  readonly onlyValue?: string;
}

export function onlyValueOf(data: TableData | undefined): string | undefined {
  const column = data?.length === 1 && data.columns.length === 1 ? data.columns[0] : undefined;
  return column?.dtype === "int64" ? String((column.values as BigInt64Array)[0]) : undefined;
}

export class Provenance {
  readonly #sites = new WeakMap<Plan, Site>();
  readonly #prints = new WeakMap<Plan, string>();
  readonly #origins = new WeakMap<object, Origin>();
  readonly #identities = new WeakMap<object, string>();
  readonly #persisted = new WeakSet<object>();
  #identityCount = 0;

  /** Gives the site to each node that has none yet. */
  stamp(plan: Plan, capture: () => Site): void {
    if (this.#sites.has(plan)) return;
    const site = capture();
    const unstamped = (node: Plan): Plan[] =>
      node.inputs.filter((input) => !this.#sites.has(input));
    for (const node of postOrder([plan], unstamped)) this.#sites.set(node, site);
  }

  siteOf(plan: Plan): Site | undefined {
    return this.#sites.get(plan);
  }

  setOrigin(source: Source, origin: Origin): void {
    this.#origins.set(source.key, origin);
  }

  originOf(plan: Plan): Origin | undefined {
    return isLeaf(plan) ? this.#origins.get(plan.key) : undefined;
  }

  collectionOf(plan: Plan): Collection | undefined {
    return this.originOf(plan)?.collection;
  }

  /** `persist()` leaves a source as it is, so the request is remembered here. */
  markPersisted(plan: Plan): void {
    if (plan.kind === "source") this.#persisted.add(plan.key);
  }

  /** Whether the user has persisted or collected it. A source older than the tracer may be either. */
  isKept(plan: Plan): boolean {
    if (plan.kind !== "source") return plan.kind === "persist";
    const origin = this.originOf(plan);
    return origin === undefined || origin.content !== undefined || this.#persisted.has(plan.key);
  }

  identityOf(object: object): string {
    if (!this.#identities.has(object)) this.#identities.set(object, `#${this.#identityCount++}`);
    return this.#identities.get(object)!;
  }

  /** Text that is equal for plans that do the same to the same sources, however they were built. */
  printOf(root: Plan): string {
    const unknown = (plan: Plan): readonly Plan[] => (this.#prints.has(plan) ? [] : plan.inputs);
    for (const plan of postOrder([root], unknown)) {
      if (!this.#prints.has(plan)) this.#prints.set(plan, this.#print(plan));
    }
    return this.#prints.get(root)!;
  }

  #print(plan: Plan): string {
    if (plan.kind === "source") return this.originOf(plan)?.print ?? this.identityOf(plan.key);
    const inputs = plan.inputs.map((input) => this.#prints.get(input)!);
    if (plan.kind === "persist") return inputs[0]!;
    return createHash("sha256")
      .update(`${inputs.join()} ${stepSignature(plan)}`)
      .digest("base64");
  }

  contentOf(plan: Plan, runtime: Runtime): Content {
    const visited = postOrder([plan], (node) => node.inputs).flatMap((node) => [
      ...(this.originOf(node)?.content?.visited ?? []),
    ]);
    const print = this.originOf(plan)?.content?.print ?? this.printOf(plan);
    return { print, runtime, visited: new Set(visited) };
  }

  /** Whether the order of the rows goes back to a step that defines none. Collecting mends nothing. */
  isUnordered(root: Plan): boolean {
    const orderedBy = (plan: Plan): readonly Plan[] => {
      if (plan.order !== "source") return [];
      return plan.kind === "concat" ? plan.inputs : plan.inputs.slice(0, 1);
    };
    return postOrder([root], orderedBy).some(
      (plan) => plan.order === "none" || this.collectionOf(plan)?.isUnordered === true,
    );
  }
}
