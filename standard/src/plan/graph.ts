/**
 * Every node that can be reached from `roots`, once each and after all of its children. It keeps
 * its own stack, so the depth of the graph is no concern.
 */
export function postOrder<Node>(
  roots: readonly Node[],
  childrenOf: (node: Node) => readonly Node[],
): Node[] {
  const order: Node[] = [];
  const seen = new Set<Node>();
  const stack: { node?: Node; children: readonly Node[]; next: number }[] = [
    { children: roots, next: 0 },
  ];
  for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
    const child = top.children[top.next++];
    if (child === undefined) {
      stack.pop();
      if (top.node !== undefined) order.push(top.node);
    } else if (!seen.has(child)) {
      seen.add(child);
      stack.push({ node: child, children: childrenOf(child), next: 0 });
    }
  }
  return order;
}

/** Maps a graph from its leaves up, each node once, and gives the results for `roots`. */
export function foldGraph<Node, Result>(
  roots: readonly Node[],
  childrenOf: (node: Node) => readonly Node[],
  visit: (node: Node, children: Result[]) => Result,
): Result[] {
  const results = new Map<Node, Result>();
  const resultOf = (node: Node): Result => results.get(node)!;
  for (const node of postOrder(roots, childrenOf)) {
    results.set(node, visit(node, childrenOf(node).map(resultOf)));
  }
  return roots.map(resultOf);
}

/** How many times each node is used, as a root or as a child. */
export function countUses<Node>(
  roots: readonly Node[],
  nodes: readonly Node[],
  childrenOf: (node: Node) => readonly Node[],
): Map<Node, number> {
  const uses = new Map<Node, number>();
  const count = (node: Node): void => void uses.set(node, (uses.get(node) ?? 0) + 1);
  roots.forEach(count);
  for (const node of nodes) childrenOf(node).forEach(count);
  return uses;
}

/** Gathers items under their keys, in order of first appearance. */
export function groupItems<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}
