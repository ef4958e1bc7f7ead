/**
 * Merges a SELECT into the one that reads it, wherever that gives the same rows and errors for no
 * more work. A database that spreads a query over shards may otherwise send every row across.
 */
import type { Limits } from "./dialect.ts";
import { column, node } from "./tree/build.ts";
import type { Node, SelectNode, SortNode, Sql } from "./tree/nodes.ts";
import {
  childrenOf,
  depthOf,
  isSame,
  lengthOf,
  nodesIn,
  replacingColumns,
  withExpressions,
} from "./tree/walk.ts";

/** One place where a SELECT reads a column of its input. */
interface Read {
  readonly clause: "item" | "where" | "key";
  /** How many nodes lie above it. */
  readonly depth: number;
  /** Whether it may be skipped for some rows, as a branch of a CASE is. */
  readonly isConditional: boolean;
  readonly isInLambda: boolean;
  /** Whether it is a key that repeats an item, and so is not computed again. */
  readonly isEcho: boolean;
}

/** The kinds of node that cost next to nothing to compute twice. */
const CHEAP: readonly Node["kind"][] = ["column", "literal", "operator", "cast"];

/** A database computes equal expressions in aggregates once, unless they lie in a branch. */
function isSharedByAggregates(part: Node): boolean {
  if (part.kind === "template") return !part.hasBranches;
  return part.kind !== "case" && part.kind !== "lambda";
}

const isCheap = ({ kind }: Node): boolean => CHEAP.includes(kind);

function computesAllChildren(parent: Node): boolean {
  if (parent.kind === "operator") return parent.operator !== "AND" && parent.operator !== "OR";
  return parent.kind === "cast";
}

function readsOf(query: SelectNode): Map<string, Read[]> {
  const reads = new Map<string, Read[]>();
  const visit = (one: Node, read: Read): void => {
    if (one.kind === "column") {
      if (!reads.has(one.name)) reads.set(one.name, []);
      reads.get(one.name)!.push(read);
    }
    for (const child of childrenOf(one)) {
      visit(child, {
        ...read,
        depth: read.depth + 1,
        isConditional: read.isConditional || !computesAllChildren(one),
        isInLambda: read.isInLambda || one.kind === "lambda",
      });
    }
  };
  const top = { depth: 0, isConditional: false, isInLambda: false, isEcho: false };
  for (const { value } of query.items) visit(value, { ...top, clause: "item" });
  for (const condition of query.where) visit(condition, { ...top, clause: "where" });
  for (const key of [...query.groupBy, ...query.orderBy.map(({ value }) => value)]) {
    const isEcho = query.items.some(({ value }) => isSame(value, key));
    visit(key, { ...top, clause: "key", isEcho });
  }
  return reads;
}

/** What is known of a SELECT and its reader, beyond their nodes. */
export interface Pairing {
  /** Whether an item of the inner one can raise an error. */
  readonly mayFail: boolean;
  /** Whether the outer one ends the statement, so that no filter lies above it. */
  readonly isLast: boolean;
  readonly limits: Limits;
}

/** Whether a computed column's definition can stand in each place that reads it. */
function canInline(
  definition: Sql,
  reads: readonly Read[],
  outer: SelectNode,
  { mayFail, limits }: Pairing,
): boolean {
  if (reads.length === 1 && reads[0]!.clause === "item" && reads[0]!.depth === 0) return true;
  if (outer.shape === "windowed") return false;
  const parts = nodesIn(definition);
  // A constant is typed and folded by other rules than a column, and as a key it is a position.
  if (!parts.some(({ kind }) => kind === "column")) return false;
  const isGroupKey = outer.shape === "grouped" && reads.some(({ clause }) => clause === "key");
  if (isGroupKey && parts.some(({ kind }) => kind === "lambda")) return false;

  const depth = depthOf(definition);
  if (reads.some((read) => read.depth + depth > limits.maxFusedDepth)) return false;
  if ((reads.length - 1) * lengthOf(definition) > limits.maxCopiedLength) return false;
  // An optimizer copies a definition into the filters that read it in any case.
  const computed = reads.filter(({ clause, isEcho }) => clause !== "where" && !isEcho);
  const isFreeToCopy = parts.every(outer.shape === "grouped" ? isSharedByAggregates : isCheap);
  if (computed.length > 1 && !isFreeToCopy) return false;
  // An error must not be lost in a branch that is not taken. An aggregate reads every row.
  const isSkippable = computed.length > 0 && computed.every(({ isConditional }) => isConditional);
  return !(mayFail && isSkippable && outer.shape !== "grouped");
}

/** Whether it only picks, renames, orders and limits what its input has computed. */
function onlyArranges({ shape, items, where }: SelectNode): boolean {
  return (
    shape === "rowwise" && where.length === 0 && items.every(({ value }) => value.kind === "column")
  );
}

function isSameOrder(a: readonly SortNode[], b: readonly SortNode[]): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Whether the clauses of both can be those of one SELECT, whatever their expressions are. */
function clausesCombine(outer: SelectNode, inner: SelectNode, { isLast }: Pairing): boolean {
  if (inner.from === undefined || inner.shape === "expanded") return false;
  // A fence keeps an expression that may fail from being tested beside an earlier filter.
  if (inner.isFenced && !(isLast && outer.where.length === 0 && outer.shape !== "windowed"))
    return false;
  if (inner.range) return onlyArranges(outer) && !outer.range && !outer.isFenced;
  return inner.shape === "rowwise" || onlyArranges(outer);
}

/** One SELECT for `outer` and for `inner`, which is all that it reads, if there is such a one. */
export function fused(
  outer: SelectNode,
  inner: SelectNode,
  pairing: Pairing,
): SelectNode | undefined {
  if (!clausesCombine(outer, inner, pairing)) return undefined;
  const definitions = new Map(inner.items.map(({ alias, value }) => [alias, value]));
  for (const [name, reads] of readsOf(outer)) {
    const definition = definitions.get(name)!;
    // In a lambda it would be computed for each element, and a parameter could hide another name.
    if (reads.some(({ isInLambda }) => isInLambda) && !isSame(definition, column(name)))
      return undefined;
    if (definition.kind === "column") continue;
    const canMove =
      inner.shape === "rowwise"
        ? canInline(definition, reads, outer, pairing)
        : reads.filter(({ isEcho }) => !isEcho).length === 1 || inner.shape === "grouped";
    if (!canMove) return undefined;
  }

  const merged = withExpressions(
    outer,
    replacingColumns(({ name }) => definitions.get(name)!),
  );
  const { items, orderBy } = merged;
  if (inner.range) {
    const keepsOrder = orderBy.length === 0 || isSameOrder(orderBy, inner.orderBy);
    return keepsOrder ? node({ ...inner, items }) : undefined;
  }
  const { shape, groupBy } = inner.shape === "rowwise" ? merged : inner;
  return node({
    ...merged,
    shape,
    groupBy,
    from: inner.from,
    where: [...inner.where, ...merged.where],
  });
}

/**
 * An ORDER BY prefers an item to a column of the same name. So a key that is an item goes by its
 * alias, and a column that an alias hides is qualified.
 */
export function withOrderResolved(query: SelectNode): SelectNode {
  const { from, items } = query;
  if (query.orderBy.length === 0 || from === undefined) return query;
  const table =
    from.kind === "join" ? undefined : from.kind === "subquery" ? from.alias : from.name;
  const qualify = replacingColumns((read) => {
    const name = read.name.toLowerCase();
    const isHidden = items.some(
      ({ alias, value }) => alias.toLowerCase() === name && !isSame(value, read),
    );
    return isHidden ? column(read.name, read.table ?? table) : read;
  });
  const orderBy = query.orderBy.map((term) => {
    const listed = term.value.kind !== "column" && items.find(({ value }) => value === term.value);
    return node({ ...term, value: listed ? column(listed.alias) : qualify(term.value) });
  });
  return node({ ...query, orderBy });
}
