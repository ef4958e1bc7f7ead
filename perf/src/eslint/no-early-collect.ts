import { defineRule } from "./define-rule.ts";
import {
  asNode,
  asReceiver,
  callOn,
  is,
  methodCall,
  type MethodCall,
  type Node,
  usesOfConstant,
} from "./syntax.ts";

export const noEarlyCollect = defineRule({
  description: "Disallow collect() that is followed at once by a filter",
  messages: {
    frame: "This collects rows that the filter then drops. Filter first, and collect after it.",
    rows: "This collects rows that JS then filters away. Filter the frame with an expression before collect().",
  },
  rewrites: "fixes",
  listen({ source, types, report }) {
    /** A mask that is a column of another frame can be matched only with collected rows. */
    const needsCollected = ({ node }: MethodCall): boolean =>
      node.arguments.some((mask) =>
        [types.operandClass(mask), types.returnedClass(mask)].includes("Column"),
      );

    return {
      AwaitExpression(node) {
        const collect = methodCall(node.argument);
        if (
          collect?.name !== "collect" ||
          !types.isOurs(collect.receiver) ||
          types.isCollected(collect.receiver)
        )
          return;
        const uses = usesOfConstant(source, node);
        const only: Node | undefined =
          uses === undefined ? node : uses.length === 1 ? uses[0] : undefined;
        const next = only && callOn(only);
        if (next === undefined) return;
        if (
          (next.name === "toRows" || next.name === "toValues") &&
          callOn(next.node)?.name === "filter"
        )
          return report(collect.property, "rows");
        if (next.name !== "filter" || needsCollected(next)) return;

        const lazy = asReceiver(source, collect.receiver);
        const isSafe = !next.node.arguments.some((mask) => is(mask, "SpreadElement"));
        // A constant may be used in a loop, or have a declared type.
        if (uses !== undefined)
          return report(collect.property, "frame", {}, { node, text: lazy, isSafe: false });
        const rest = source.text.slice(asNode(next.property).range![0], next.node.range![1]);
        report(collect.property, "frame", {}, { node: next.node, text: `${lazy}.${rest}`, isSafe });
      },
    };
  },
});
