import { defineRule } from "./define-rule.ts";
import {
  asNode,
  callTaking,
  is,
  linkBefore,
  methodCall,
  type Node,
  unwrapped,
  variableOf,
} from "./syntax.ts";

export const noDiscardedResult = defineRule({
  description: "Disallow dropping the result of an operation, which changes nothing in place",
  messages: { discarded: "{{method}}() changes nothing in place, and its result is dropped here." },
  rewrites: "suggestions",
  listen({ source, types, report }) {
    /** From the receiver of a call back to the start of its chain. */
    function chainOf(receiver: Node | undefined): Node[] {
      return receiver === undefined ? [] : [receiver, ...chainOf(linkBefore(receiver))];
    }

    function isReassignable(node: Node): boolean {
      const [definition] = is(node, "Identifier") ? (variableOf(source, node)?.defs ?? []) : [];
      return (
        definition?.type === "Parameter" ||
        (definition?.type === "Variable" && definition.parent.kind !== "const")
      );
    }

    function check(expression: Node): void {
      const inner = unwrapped(expression);
      if (is(inner, "AwaitExpression")) return check(inner.argument);
      if (is(inner, "LogicalExpression")) return check(inner.right);
      if (is(inner, "ConditionalExpression"))
        return [inner.consequent, inner.alternate].forEach(check);
      const call = methodCall(inner);
      // The function given to pipe may be there for its effects.
      if (call === undefined || call.name === "pipe") return;
      const chain = chainOf(call.receiver);
      // A namespace such as str, or a GroupBy, stands one link after a frame or an operand.
      if (!chain.slice(0, 2).some((link) => types.isOurs(link)) || !types.isOurs(inner)) return;
      const start = chain.at(-1)!;
      const [name, text] = [start, inner].map((node) => source.getText(asNode(node)));
      const canAssign =
        isReassignable(start) &&
        types.isFrame(start) &&
        types.isFrame(inner) &&
        is(asNode(inner).parent, "ExpressionStatement", "ArrowFunctionExpression");
      report(
        call.property,
        "discarded",
        { method: call.name },
        canAssign ? { node: inner, text: `${name} = ${text}`, isSafe: false } : undefined,
      );
    }

    return {
      ExpressionStatement: ({ expression }) => check(expression),
      ArrowFunctionExpression(node) {
        if (node.expression && callTaking(node)?.name === "forEach") check(node.body);
      },
    };
  },
});
