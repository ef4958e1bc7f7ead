/** Makes a statement of as few SELECTs as will do, each listing only what is read of it. */
import type { Dialect } from "./dialect.ts";
import { fused, withOrderResolved } from "./fusion.ts";
import { node, passed, select, subquery } from "./tree/build.ts";
import type { CteNode, QueryNode, SelectNode, StatementNode } from "./tree/nodes.ts";
import { itemsOf, nodesIn } from "./tree/walk.ts";

/** The query of one block, as its step wrote it. */
export interface Draft extends Omit<CteNode, "kind"> {
  readonly mayFail: boolean;
}

/** Without the safeguard for names, it is left to the database what to make of bad ones. */
function hasSoundAliases(query: QueryNode, dialect: Dialect): boolean {
  const aliases = itemsOf(query).map(({ alias }) => alias.toLowerCase());
  return (
    new Set(aliases).size === aliases.length && aliases.every((alias) => dialect.canName(alias))
  );
}

function pruned(query: QueryNode, read: ReadonlySet<string>): QueryNode {
  const prune = (one: SelectNode): SelectNode => {
    if (one.shape === "expanded") return one;
    const items = one.items.filter(({ alias }) => read.has(alias));
    return node({ ...one, items: items.length > 0 ? items : one.items.slice(0, 1) });
  };
  return query.kind === "select"
    ? prune(query)
    : node({ ...query, branches: query.branches.map(prune) });
}

function behindFence(query: QueryNode): QueryNode {
  if (query.kind === "select" && !query.range) return node({ ...query, isFenced: true });
  const items = passed(itemsOf(query).map(({ alias }) => alias));
  return select(items, subquery(query, "rows"), { isFenced: true });
}

/** Each draft comes after those that it reads. One that has several readers has an `evaluation`. */
export function statementOf(
  drafts: readonly Draft[],
  last: SelectNode,
  dialect: Dialect,
): StatementNode {
  const byName = new Map(drafts.map((draft) => [draft.name, draft]));
  /** For each draft that is still read: the names of all columns in its readers. */
  const reads = new Map<string, Set<string>>();

  const absorbing = (given: SelectNode, isLast: boolean): SelectNode => {
    let outer = given;
    while (outer.from?.kind === "reference") {
      const { query, evaluation, mayFail } = byName.get(outer.from.name)!;
      if (evaluation || query.kind !== "select" || !hasSoundAliases(query, dialect)) break;
      const both = fused(outer, query, { mayFail, isLast, limits: dialect.limits });
      if (both === undefined) break;
      outer = both;
    }
    return withOrderResolved(outer);
  };

  const noteReads = (query: QueryNode): void => {
    for (const branch of query.kind === "union" ? query.branches : [query]) {
      const parts = nodesIn(branch);
      const columns = parts.flatMap((part) => (part.kind === "column" ? part.name : []));
      for (const part of parts) {
        if (part.kind === "reference")
          reads.set(part.name, new Set([...(reads.get(part.name) ?? []), ...columns]));
      }
    }
  };

  const body = absorbing(last, true);
  noteReads(body);
  const ctes: CteNode[] = [];
  for (const { name, query: whole, evaluation } of drafts.toReversed()) {
    const read = reads.get(name);
    if (read === undefined) continue;
    const isKeptWhole = evaluation === "once" || !hasSoundAliases(whole, dialect);
    const needed = isKeptWhole ? whole : pruned(whole, read);
    const query = needed.kind === "select" ? absorbing(needed, false) : needed;
    noteReads(query);
    // The fence keeps the filters of its readers out.
    ctes.push(
      node({
        kind: "cte",
        name,
        evaluation,
        query: evaluation === "once" ? behindFence(query) : query,
      }),
    );
  }
  return node({ kind: "statement", ctes: ctes.reverse(), body });
}
