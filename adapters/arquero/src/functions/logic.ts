import type { LogicFunctions } from "@isoframe/standard/plan/expression";
import type { ArqueroContext } from "../corrections.ts";
import { truthOf, whole } from "../library/code.ts";
import { computed, type Value } from "../library/scope.ts";
import { type Functions, propagatingNulls } from "../library/value.ts";

function connect(
  operator: "&&" | "||",
  [a, b]: readonly Value[],
  context: ArqueroContext,
  kleene: (left: string, right: string) => string,
): Value {
  const { scope } = a!;
  if (!a!.nullable && !b!.nullable) return computed([a!, b!], `${a!.code} ${operator} ${b!.code}`);
  // The operators go wrong only by reading a null on the left as false.
  const code =
    a!.nullable && context.corrects("kleene-logic")
      ? kleene(scope.share(a!).code, scope.share(b!).code)
      : `${whole(a!)} ${operator} ${whole(b!)}`;
  return { ...scope.local(code, true), truth: `(${truthOf(a!)} ${operator} ${truthOf(b!)})` };
}

export const logic: Functions<keyof LogicFunctions> = {
  and: (args, _, context) =>
    connect("&&", args, context, (a, b) => `${b} === false ? false : ${a} && ${b}`),
  or: (args, _, context) =>
    connect("||", args, context, (a, b) => `${a} || (${b} === false ? ${a} : ${b})`),
  ...propagatingNulls<"not">({ not: (args) => computed(args, `!${args[0]!.code}`) }),
};
