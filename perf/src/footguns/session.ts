/** Listens to the API and the executor, keeps track of where rows come from, and tells the rules. */
import { FOOTGUN_RULES, type FootgunRule } from "@isoframe/reports/footguns";
import { relationOf } from "@isoframe/standard/api/recipes/internal";
import type { TableData } from "@isoframe/standard/data/column-data";
import type { Collected, ExecutionTracer, ResultForm } from "@isoframe/standard/execution/execute";
import type { Held, Runtime } from "@isoframe/standard/execution/runtime";
import type { Schedule } from "@isoframe/standard/execution/schedule";
import { fieldNames } from "@isoframe/standard/plan/fields";
import type { Plan, Source } from "@isoframe/standard/plan/plan";
import type { Tracer } from "@isoframe/standard/terms/observers";
import type { BindingScope, FrameRelation, Term, TermRows } from "@isoframe/standard/terms/term";
import { Execution } from "./execution.ts";
import { type Finding, mergeSightings, unsilenced } from "./findings.ts";
import { standInMaker } from "./lend.ts";
import { isCostly, nodesAboveLeaves } from "./plan-shapes.ts";
import {
  type Collection,
  type Content,
  onlyValueOf,
  type Origin,
  Provenance,
} from "./provenance.ts";
import { RULES } from "./rules/index.ts";
import type { Rule } from "./rules/rule.ts";
import { isWideEnough } from "./rules/unused-columns.ts";
import { traced } from "./scopes.ts";
import { captureSite, type Site } from "./site.ts";
import { SourceFiles } from "./source-files.ts";

/** Beyond this many values, stand-ins for rows would slow the program down too much. */
const MOST_VALUES_FOLLOWED = 5_000_000;

function isObject(value: unknown): value is object {
  return Object(value) === value;
}

function* counting<Row>(rows: Iterable<Row>, progress: { rows: number }): Generator<Row> {
  for (const row of rows) {
    progress.rows++;
    yield row;
  }
}

export class Session implements Tracer {
  readonly #provenance = new Provenance();
  readonly #files = new SourceFiles();
  readonly #rules: ReadonlyMap<FootgunRule, Rule>;
  readonly #fallback: Site;
  /** Results that may be about to become collected frames. */
  readonly #results = new WeakMap<TableData, { collection: Collection; content: Content }>();
  /** Rows, columns and native tables that the user has been given. */
  readonly #exports = new WeakMap<object, Content>();
  #nextOrigin: ((held: Held) => Origin) | undefined;
  #call = 0;

  /** What no line of the user's led to is put down to the caller, or else to the start of `entry`. */
  constructor(ignored: readonly FootgunRule[], entry: string) {
    const active = FOOTGUN_RULES.filter((name) => !ignored.includes(name));
    this.#rules = new Map(active.map((name) => [name, RULES[name](this.#provenance)]));
    this.#fallback = captureSite(this.#files, () => ({ file: entry, line: 1, column: 1 }));
  }

  findings(): Finding[] {
    return unsilenced(
      [...this.#rules].flatMap(([name, rule]) => mergeSightings(name, rule.sightings())),
    );
  }

  readonly #here = (): Site => captureSite(this.#files, this.#fallback);

  #tell(notify: (rule: Rule) => void): void {
    this.#rules.forEach((rule) => notify(rule));
  }

  built(plan: Plan): void {
    this.#call++;
    const isNew = this.#provenance.siteOf(plan) === undefined;
    this.#provenance.stamp(plan, this.#here);
    if (isNew && plan.kind === "persist")
      this.#tell((rule) => rule.persisted?.(plan, this.#provenance.siteOf(plan)!));
  }

  bound(term: Term): void {
    if (term.kind === "column") this.built(term.plan);
    else this.#call++;
  }

  persisted(plan: Plan): void {
    this.#provenance.markPersisted(plan);
  }

  #contentOf(input: object, method: string): Content | undefined {
    const relation = relationOf(input);
    if (relation !== undefined) return this.#provenance.contentOf(relation.plan, relation.runtime);
    if (this.#exports.has(input) || method !== "from") return this.#exports.get(input);
    return { print: this.#provenance.identityOf(input), runtime: undefined, visited: new Set() };
  }

  converting(target: Runtime, input: unknown): () => void {
    const site = this.#here();
    return () => this.importing(target, input, "from", site);
  }

  importing(
    target: Runtime,
    input: unknown,
    method: "from" | "fromNative" | "fromValues",
    site = this.#here(),
  ): void {
    this.#nextOrigin = ({ data }) => {
      if (!isObject(input)) return {};
      const content = this.#contentOf(input, method);
      // Wrapping one table twice gives two sources of the same rows.
      const print =
        method === "fromNative"
          ? this.#provenance.identityOf(input) + this.#provenance.identityOf(target)
          : undefined;
      if (content === undefined || content.runtime === target || data === undefined)
        return { print, content };
      const conversion = { content, target, rows: data.length, site };
      this.#tell((rule) => rule.converted?.(conversion));
      return {
        print,
        content: { ...content, runtime: target, visited: new Set([...content.visited, target]) },
      };
    };
  }

  splitting(parent: Plan): void {
    this.#use(parent);
    this.#nextOrigin = () => ({ groupOf: `group of ${this.#provenance.printOf(parent)}` });
  }

  held(source: Source, held: Held): void {
    const result = held.data && this.#results.get(held.data);
    const origin = this.#nextOrigin?.(held) ?? result ?? { onlyValue: onlyValueOf(held.data) };
    this.#nextOrigin = undefined;
    this.#provenance.setOrigin(source, origin);
    if (origin === result) this.#tell((rule) => rule.collected?.(result.collection));
  }

  needsOrder(rows: TermRows, scope: BindingScope, operation: string): void {
    const site = this.#here();
    this.#tell((rule) => rule.needsOrder?.(rows, scope, operation, site, this.#call));
  }

  aligned(left: TermRows, right: TermRows): void {
    if (left.parent.plan === right.parent.plan) return;
    for (const { parent } of [left, right]) this.#use(parent.plan, []);
    const site = this.#here();
    this.#tell((rule) => rule.aligned?.(left, right, site, this.#call));
  }

  executing(runtime: Runtime, plans: readonly Plan[], form: ResultForm): ExecutionTracer {
    const execution = new Execution(runtime, plans, form, this.#here());
    return {
      stepped: (plan, held) => execution.stepped(plan, held),
      finished: async (schedule, results) => {
        execution.finish(schedule, results);
        this.#noteColumnsRead(schedule);
        await traced(undefined, async () => {
          for (const rule of this.#rules.values()) await rule.executed?.(execution);
        });
        plans.forEach((plan, at) => this.#noteResult(execution, plan, results[at]));
      },
    };
  }

  /** The optimizer puts a select on each source of which only some columns are needed. */
  #noteColumnsRead({ roots, nodes }: Schedule): void {
    const note = (source: Plan, reader?: Plan): void => {
      const collection = this.#provenance.collectionOf(source);
      const names = reader?.kind === "select" ? reader.columns : collection?.names;
      for (const name of collection === undefined ? [] : names!) collection!.used.add(name);
    };
    for (const root of roots) note(root);
    for (const plan of nodes) for (const input of plan.inputs) note(input, plan);
  }

  #noteResult({ form, site, runtime, milliseconds }: Execution, plan: Plan, result: unknown): void {
    const content = this.#provenance.contentOf(plan, runtime);
    if (form === "native") {
      if (isObject(result)) this.#exports.set(result, content);
      return;
    }
    const { data } = result as Collected;
    const nodes = nodesAboveLeaves([plan]);
    const collection: Collection = {
      site,
      rows: data.length,
      names: fieldNames(plan.fields),
      milliseconds,
      isSummary: nodes.some(
        (node) =>
          node.kind === "slice" ||
          (node.kind === "aggregate" && node.keys.length > 0) ||
          this.#provenance.collectionOf(node)?.isSummary,
      ),
      wasCostly: nodes.some(isCostly),
      isUnordered: this.#provenance.isUnordered(plan),
      used: new Set(),
      hadToBeCollected: false,
    };
    this.#results.set(data, { collection, content });
  }

  /** Notes that JS has read these columns of a collected frame, or all of them. */
  #use(plan: Plan, names?: readonly string[]): void {
    const collection = this.#provenance.collectionOf(plan);
    if (collection === undefined) return;
    collection.hadToBeCollected = true;
    for (const name of names ?? collection.names) collection.used.add(name);
  }

  read({ plan }: FrameRelation, name?: string): void {
    this.#use(plan, name === undefined ? undefined : [name]);
  }

  lend<Values>(
    { plan, runtime }: FrameRelation,
    form: "rows" | "columns" | "iterator",
    values: Values,
  ): Values {
    if (form === "iterator") {
      const [progress, site] = [{ rows: 0 }, this.#here()];
      this.#tell((rule) => rule.iterating?.(plan, progress, site));
      return counting(values as Iterable<unknown>, progress) as Values;
    }
    const collection = this.#provenance.collectionOf(plan);
    const isFollowed =
      collection !== undefined &&
      this.#rules.has("unused-columns") &&
      isWideEnough(collection) &&
      (form === "columns" || collection.rows * collection.names.length <= MOST_VALUES_FOLLOWED);
    this.#use(plan, isFollowed ? [] : undefined);
    let lent: unknown = values;
    if (isFollowed) {
      const standIn = standInMaker(collection.names, collection.used);
      lent = form === "rows" ? (values as never[]).map(standIn) : standIn(values as never);
    }
    this.#exports.set(lent as object, this.#provenance.contentOf(plan, runtime));
    return lent as Values;
  }
}
