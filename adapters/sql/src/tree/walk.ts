/** Reads trees, and makes changed copies of them. */
import { item, node } from "./build.ts";
import type { ColumnNode, Node, NodeOf, QueryNode, SelectNode, SortNode, Sql } from "./nodes.ts";

const none = (): readonly Node[] => [];

const CHILDREN: { readonly [Kind in Node["kind"]]: (parent: NodeOf<Kind>) => readonly Node[] } = {
  column: none,
  name: none,
  literal: none,
  call: ({ args }) => args,
  operator: ({ operands }) => operands,
  case: ({ condition, value, otherwise }) => [condition, value, otherwise],
  cast: ({ operand }) => [operand],
  lambda: ({ body }) => [body],
  sort: ({ value }) => [value],
  window: ({ call, partitionBy, orderBy }) => [call, ...partitionBy, ...orderBy],
  template: ({ holes }) => holes.map((hole) => hole.node),
  scalar: ({ query }) => [query],
  reference: none,
  table: none,
  subquery: ({ query }) => [query],
  join: ({ left, right, on }) => [left, right, ...on],
  select: ({ items, from, where, groupBy, orderBy }) => [
    ...items.map(({ value }) => value),
    ...(from ? [from] : []),
    ...where,
    ...groupBy,
    ...orderBy,
  ],
  union: ({ branches }) => branches,
  cte: ({ query }) => [query],
  statement: ({ ctes, body }) => [...ctes, body],
};

export function childrenOf(parent: Node): readonly Node[] {
  return (CHILDREN[parent.kind] as (parent: Node) => readonly Node[])(parent);
}

/** The root and all beneath it, each as often as it is printed. */
export function nodesIn(root: Node): Node[] {
  const found = [root];
  for (const parent of found) for (const child of childrenOf(parent)) found.push(child);
  return found;
}

/** The columns and other identifiers that are read, each as often as it is. */
export function namesIn(root: Node): string[] {
  return nodesIn(root).flatMap((one) =>
    one.kind === "column" || one.kind === "name" ? one.name : [],
  );
}

export function depthOf(root: Node): number {
  return 1 + childrenOf(root).reduce((most, child) => Math.max(most, depthOf(child)), 0);
}

/** What a node adds to its children and its own words: quotes, brackets, spaces or a keyword. */
const PUNCTUATION = { case: 26, cast: 10, other: 3 };

function ownLength(one: Node): number {
  if (one.kind === "literal") return one.spelling.length;
  if (one.kind === "template") return one.parts.reduce((sum, part) => sum + part.length, 0);
  if (one.kind === "cast") return one.type.length + PUNCTUATION.cast;
  if (one.kind === "case") return PUNCTUATION.case;
  return ("name" in one ? one.name.length : 1) + PUNCTUATION.other;
}

/** About how many characters an expression takes, in any dialect. */
export function lengthOf(root: Sql): number {
  return nodesIn(root).reduce((sum, one) => sum + ownLength(one), 0);
}

export function itemsOf(query: QueryNode): SelectNode["items"] {
  return (query.kind === "union" ? query.branches[0]! : query).items;
}

type Change = (child: Sql) => Sql;

function changedTerms(terms: readonly SortNode[], change: Change): SortNode[] {
  return terms.map((term) => node({ ...term, value: change(term.value) }));
}

/** A query within an expression has its own columns, and is left as it is. */
function withChildren(parent: Sql, change: Change): Sql {
  switch (parent.kind) {
    case "column":
    case "name":
    case "literal":
    case "scalar":
      return parent;
    case "call":
      return node({ ...parent, args: parent.args.map(change) });
    case "operator":
      return node({ ...parent, operands: parent.operands.map(change) });
    case "case":
      return node({
        ...parent,
        condition: change(parent.condition),
        value: change(parent.value),
        otherwise: change(parent.otherwise),
      });
    case "cast":
      return node({ ...parent, operand: change(parent.operand) });
    case "lambda":
      return node({ ...parent, body: change(parent.body) });
    case "sort":
      return node({ ...parent, value: change(parent.value) });
    case "window":
      return node({
        ...parent,
        call: change(parent.call),
        partitionBy: parent.partitionBy.map(change),
        orderBy: changedTerms(parent.orderBy, change),
      });
    case "template":
      return node({
        ...parent,
        holes: parent.holes.map((hole) => Object.freeze({ ...hole, node: change(hole.node) })),
      });
  }
}

/** Replaces the columns of expressions. A node that stands in several places stays one node. */
export function replacingColumns(replace: (read: ColumnNode) => Sql): Change {
  const done = new Map<Sql, Sql>();
  const change = (given: Sql): Sql => {
    if (given.kind === "column") return replace(given);
    if (!done.has(given)) done.set(given, withChildren(given, change));
    return done.get(given)!;
  };
  return change;
}

export function withExpressions(query: SelectNode, change: Change): SelectNode {
  return node({
    ...query,
    items: query.items.map(({ value, alias }) => item(change(value), alias)),
    where: query.where.map(change),
    groupBy: query.groupBy.map(change),
    orderBy: changedTerms(query.orderBy, change),
  });
}

/** Whether they are one node, or read one column. */
export function isSame(a: Sql, b: Sql): boolean {
  if (a.kind !== "column" || b.kind !== "column") return a === b;
  return a.name === b.name && a.table === b.table;
}
