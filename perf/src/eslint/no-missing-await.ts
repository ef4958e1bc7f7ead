import { defineRule } from "./define-rule.ts";
import {
  asNode,
  awaited,
  canAwait,
  is,
  isTestOf,
  methodCall,
  type Node,
  parentOf,
  usesOfConstant,
  wrapped,
} from "./syntax.ts";

const PROMISE_METHODS = ["then", "catch", "finally"];
/** These take anything, so the compiler does not object to a promise. */
const TAKES_VALUES = /^(?:console\.\w+|JSON\.stringify|String|Number|Boolean)$/;

export const noMissingAwait = defineRule({
  description: "Require await on the bool() and value() of a Scalar",
  messages: {
    missing: "{{method}}() gives a promise, which is used here as if it were the value. Add await.",
  },
  rewrites: "fixes",
  listen({ source, types, report }) {
    const textOf = (node: Node): string => source.getText(asNode(node));

    /** Handing a promise on, as to `Promise.all` or to the caller, is no mistake. */
    function isUsedAsValue(promise: Node): boolean {
      const node = wrapped(promise);
      const parent = parentOf(node);
      if (
        isTestOf(node) ||
        is(parent, "ExpressionStatement", "BinaryExpression", "SwitchStatement")
      )
        return true;
      if (is(parent, "TemplateLiteral")) return !is(parent.parent, "TaggedTemplateExpression");
      if (is(parent, "UnaryExpression")) return parent.operator !== "void";
      if (is(parent, "AssignmentExpression"))
        return !["=", "??=", "||=", "&&="].includes(parent.operator);
      if (is(parent, "LogicalExpression")) return parent.left === node || isUsedAsValue(parent);
      if (is(parent, "ConditionalExpression")) return isUsedAsValue(parent);
      if (is(parent, "MemberExpression")) return !PROMISE_METHODS.includes(textOf(parent.property));
      if (is(parent, "Property") || is(parent, "ArrayExpression")) {
        const container = is(parent, "Property") ? parent.parent : parent;
        return is(parentOf(container), "CallExpression") && isUsedAsValue(container);
      }
      return is(parent, "CallExpression") && TAKES_VALUES.test(textOf(parent.callee));
    }

    return {
      CallExpression(node) {
        const call = methodCall(node);
        if (call === undefined || (call.name !== "bool" && call.name !== "value")) return;
        if (types.receiverClass(call.receiver) !== "Scalar") return;
        const uses = usesOfConstant(source, wrapped(node));
        const isMisused =
          uses === undefined ? isUsedAsValue(node) : uses.length === 0 || uses.some(isUsedAsValue);
        if (!isMisused) return;
        const whole = is(node.parent, "ChainExpression") ? node.parent : node;
        const isSafe = (uses ?? []).every(
          (use) => isUsedAsValue(use) || !is(parentOf(use), "MemberExpression"),
        );
        const rewrite = { node: whole, text: awaited(whole, textOf(whole)), isSafe };
        report(node, "missing", { method: call.name }, canAwait(node) ? rewrite : undefined);
      },
    };
  },
});
