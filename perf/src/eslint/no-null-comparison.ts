import { defineRule } from "./define-rule.ts";
import { asNode, methodCall, unwrapped } from "./syntax.ts";

const TESTS = new Map([
  ["null", "isNull"],
  ["lit(null)", "isNull"],
  ["NaN", "isNaN"],
  ["Number.NaN", "isNaN"],
  ["lit(NaN)", "isNaN"],
]);

export const noNullComparison = defineRule({
  description: "Disallow eq() and ne() with null or NaN",
  messages: {
    isNull: "{{method}}(null) is null for every value. Use isNull().",
    isNaN:
      "Nothing equals NaN, not even NaN, so {{method}}(NaN) tells no values apart. Use isNaN().",
  },
  rewrites: "fixes",
  listen: ({ source, types, report }) => ({
    CallExpression(node) {
      const call = methodCall(node);
      const [value] = node.arguments;
      if (call === undefined || value === undefined || (call.name !== "eq" && call.name !== "ne"))
        return;
      const test = TESTS.get(source.getText(asNode(unwrapped(value)))) as
        "isNull" | "isNaN" | undefined;
      if (test === undefined || !types.isOurs(call.receiver)) return;
      const before = source.text.slice(node.range![0], asNode(call.property).range![0]);
      const text = `${before}${test}()${call.name === "ne" ? ".not()" : ""}`;
      report(call.property, test, { method: call.name }, { node, text, isSafe: true });
    },
  }),
});
