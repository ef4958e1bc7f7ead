import { defineRule, type Rewrite } from "./define-rule.ts";
import {
  asNode,
  asReceiver,
  awaited,
  callTaking,
  canAwait,
  functionReturning,
  is,
  isTestOf,
  type Node,
  type NodeOf,
  parentOf,
} from "./syntax.ts";

const COMPARISONS: Readonly<Record<string, readonly [method: string, mirrored: string]>> = {
  "===": ["eq", "eq"],
  "==": ["eq", "eq"],
  "!==": ["ne", "ne"],
  "!=": ["ne", "ne"],
  "<": ["lt", "gt"],
  "<=": ["le", "ge"],
  ">": ["gt", "lt"],
  ">=": ["ge", "le"],
};

const TAKES_PREDICATE = [
  "filter",
  "find",
  "findIndex",
  "findLast",
  "findLastIndex",
  "some",
  "every",
];

function isConnective(node: Node | undefined): boolean {
  if (is(node, "UnaryExpression")) return node.operator === "!";
  return is(node, "LogicalExpression") && node.operator !== "??";
}

/** The whole of the `!`, `&&` and `||` that the node is a part of. */
function formulaOf(node: Node): Node {
  const parent = parentOf(node);
  return isConnective(parent) ? formulaOf(parent!) : node;
}

export const noLazyCondition = defineRule({
  description: "Disallow a Scalar, Column or Expr where JS needs a truth value or compares",
  messages: {
    scalar: "A Scalar is an object, so it is always truthy. Compute it with await bool().",
    column:
      "This {{class}} is an object, so it is always truthy. Combine conditions with and(), or() and not(), or reduce it with any() or all() and await bool().",
    compared: "{{operator}} looks at the {{class}} object, not at its values. Use {{method}}().",
  },
  rewrites: "fixes",
  listen({ source, types, report }) {
    const textOf = (node: Node): string => source.getText(asNode(node));

    function isTested(node: Node): boolean {
      const formula = formulaOf(node);
      const parent = parentOf(formula);
      const call = callTaking(functionReturning(formula));
      return (
        isTestOf(formula) ||
        (is(parent, "CallExpression") && textOf(parent.callee) === "Boolean") ||
        (call !== undefined && TAKES_PREDICATE.includes(call.name) && types.isArray(call.receiver))
      );
    }

    /** There, an expression is what was meant. */
    function isGivenToIsoframe(node: Node): boolean {
      const formula = formulaOf(node);
      const call = callTaking(functionReturning(formula) ?? formula);
      return call !== undefined && call.name !== "pipe" && types.isOurs(call.receiver);
    }

    function asExpression(node: Node): Rewrite | undefined {
      const parent = parentOf(node);
      const isSafe = isGivenToIsoframe(node) && types.isBool(node);
      const receiver = asReceiver(source, node);
      if (is(parent, "UnaryExpression")) return { node: parent, text: `${receiver}.not()`, isSafe };
      if (!is(parent, "LogicalExpression")) return undefined;
      const method = parent.operator === "&&" ? "and" : "or";
      return { node: parent, text: `${receiver}.${method}(${textOf(parent.right)})`, isSafe };
    }

    function asComputed(node: Node): Rewrite | undefined {
      if (types.operandClass(node) !== "Scalar" || !canAwait(node)) return undefined;
      const isBool = types.isBool(node);
      return {
        node,
        text: awaited(node, `${asReceiver(source, node)}.${isBool ? "bool" : "value"}()`),
        isSafe: isBool,
      };
    }

    function checkCondition(node: Node): void {
      if (is(node, "LogicalExpression") && isConnective(node)) return checkCondition(node.right);
      const found = types.operandClass(node);
      if (found === undefined) return;
      const rewrite = isTested(node) ? asComputed(node) : asExpression(node);
      report(node, found === "Scalar" ? "scalar" : "column", { class: found }, rewrite);
    }

    /** In `a && b && c` given to isoframe, mending `a && b` leaves `c` for the next pass. */
    function checkOperand(node: Node): void {
      if (isTested(node) || !isConnective(node)) checkCondition(node);
    }

    function checkComparison(node: NodeOf<"BinaryExpression">): void {
      const { left, right, operator } = node;
      const methods = COMPARISONS[operator];
      if (methods === undefined) return;
      const isMirrored = types.operandClass(left) === undefined;
      const [operand, other] = isMirrored ? [right, left] : [left, right];
      const found = types.operandClass(operand);
      const value = textOf(other);
      // Whatever its type says, an element of an array may be missing.
      if (found === undefined || value === "undefined") return;
      const method = methods[Number(isMirrored)]!;
      const receiver = asReceiver(source, operand);
      const test = { null: "isNull", NaN: "isNaN" }[value];
      const call =
        typeof test === "string"
          ? `${test}()${method === "ne" ? ".not()" : ""}`
          : `${method}(${value})`;
      const rewrite = isTested(node)
        ? types.operandClass(other) === undefined && found === "Scalar" && canAwait(node)
          ? { node: operand, text: `(await ${receiver}.value())`, isSafe: false }
          : undefined
        : { node, text: `${receiver}.${call}`, isSafe: isGivenToIsoframe(node) };
      report(
        node,
        "compared",
        { operator, class: found, method: typeof test === "string" ? test : method },
        rewrite,
      );
    }

    const checkReturned = (node: Node | null | undefined): void => {
      if (node && isTested(node)) checkCondition(node);
    };
    return {
      "IfStatement, WhileStatement, DoWhileStatement, ForStatement, ConditionalExpression"({
        test,
      }: {
        test: Node | null;
      }) {
        if (test !== null) checkCondition(test);
      },
      UnaryExpression: (node) => void (isConnective(node) && checkOperand(node.argument)),
      LogicalExpression: (node) => void (isConnective(node) && checkOperand(node.left)),
      "CallExpression[callee.name='Boolean']": (node: NodeOf<"CallExpression">) =>
        checkReturned(node.arguments[0]),
      ReturnStatement: (node) => checkReturned(node.argument),
      ArrowFunctionExpression: (node) => checkReturned(node.expression ? node.body : null),
      BinaryExpression: checkComparison,
    };
  },
});
