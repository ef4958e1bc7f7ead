import type { Scope } from "eslint";
import { defineRule } from "./define-rule.ts";
import {
  asNode,
  callTaking,
  is,
  isFunction,
  linkBefore,
  methodCall,
  type Node,
  parentOf,
  unwrapped,
  variableOf,
} from "./syntax.ts";

const ITERATES = ["map", "flatMap", "forEach", "filter", "reduce", "some", "every", "find"];

function contains(outer: Node, inner: Node): boolean {
  const [[start, end], [position]] = [asNode(outer).range!, asNode(inner).range!];
  return start <= position && position < end;
}

export const noCollectInLoop = defineRule({
  description: "Disallow collect() and persist() in a loop over one and the same frame",
  messages: {
    collect:
      "This starts an execution in each iteration. Build the frames in the loop and collectAll() them, or persist() what they share before it.",
    persist: "This stores a result in each iteration. Call persist() once, outside the loop.",
  },
  listen({ source, types, report }) {
    function loopAround(node: Node): Node | undefined {
      const parent = parentOf(node);
      if (parent === undefined) return undefined;
      if (is(parent, "ForOfStatement", "ForInStatement") && parent.body === node) return parent;
      if (is(parent, "ForStatement") && parent.init !== node) return parent;
      if (is(parent, "WhileStatement", "DoWhileStatement")) return parent;
      if (!isFunction(parent)) return loopAround(parent);
      const call = callTaking(parent);
      return call && ITERATES.includes(call.name) && types.isArray(call.receiver)
        ? parent
        : undefined;
    }

    /** The frames and columns from outside the loop that a node is built on. One read in the loop has none. */
    function outerOrigins(given: Node, loop: Node, followed: Set<Scope.Variable>): Node[] {
      const node = unwrapped(given);
      const follow = (next: Node): Node[] => outerOrigins(next, loop, followed);
      if (is(node, "AwaitExpression")) return follow(node.argument);
      if (is(node, "MemberExpression") && types.isOurs(node)) {
        let root: Node = node;
        while (is(root, "MemberExpression") && !root.computed) root = root.object;
        const [definition] = is(root, "Identifier")
          ? (variableOf(source, root)?.identifiers ?? [])
          : [];
        return is(root, "ThisExpression") || (definition && !contains(loop, definition))
          ? [node]
          : [];
      }
      if (!is(node, "Identifier")) {
        const before = linkBefore(node);
        if (before !== undefined) return follow(before);
        return is(node, "CallExpression") ? node.arguments.flatMap(follow) : [];
      }
      const variable = variableOf(source, node);
      if (variable === undefined) return [];
      const own = types.isOurs(node) ? [node] : [];
      if (followed.has(variable)) return own;
      followed.add(variable);
      const writes = variable.references.flatMap(({ identifier, writeExpr }) =>
        writeExpr && contains(loop, identifier) ? writeExpr : [],
      );
      if (writes.length > 0) return writes.flatMap(follow);
      return variable.identifiers.some((each) => contains(loop, each)) ? [] : own;
    }

    function isKept(origin: Node): boolean {
      if (types.isCollected(origin)) return true;
      const writes = is(origin, "Identifier")
        ? variableOf(source, origin)?.references.flatMap(({ writeExpr }) => writeExpr ?? [])
        : [];
      const latest = writes?.at(-1);
      return latest !== undefined && methodCall(unwrapped(latest))?.name === "persist";
    }

    return {
      CallExpression(node) {
        const call = methodCall(node);
        if (call === undefined || (call.name !== "collect" && call.name !== "persist")) return;
        const loop = loopAround(node);
        if (loop === undefined || !types.isOurs(call.receiver)) return;
        const origins = outerOrigins(call.receiver, loop, new Set());
        if (origins.some((origin) => call.name === "persist" || !isKept(origin)))
          report(call.property, call.name);
      },
    };
  },
});
