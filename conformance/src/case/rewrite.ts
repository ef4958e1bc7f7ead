/** Copies of a program with some of its parts replaced. */
import {
  type Argument,
  type Call,
  isCallback,
  isList,
  isNode,
  isOptions,
  type Node,
} from "./case.ts";

/** A dtype looks like options, but none of its parts can be changed by itself. */
function isDtype(argument: object): boolean {
  return "kind" in argument && ("unit" in argument || "inner" in argument || "fields" in argument);
}

/** `replace` is asked about each part from the outside in, with the call that it is an argument of. */
export function rewritten(
  argument: Argument,
  replace: (part: Argument, within: Call | undefined) => Argument | undefined,
  within?: Call,
): Argument {
  const replaced = replace(argument, within);
  if (replaced !== undefined) return replaced;
  const inner = (part: Argument): Argument => rewritten(part, replace, within);
  if (isList(argument)) return argument.map(inner);
  if (isCallback(argument)) return { ...argument, body: inner(argument.body) as Node };
  if (isOptions(argument) && !isDtype(argument))
    return Object.fromEntries(Object.entries(argument).map(([key, part]) => [key, inner(part)]));
  if (!isNode(argument) || argument.kind !== "call") return argument;
  const args = argument.args.map((part) => rewritten(part, replace, argument));
  const { receiver } = argument;
  return { ...argument, args, ...(receiver && { receiver: rewritten(receiver, replace) as Node }) };
}

export function withSources(program: Node, frameFor: (table: number) => Node): Node {
  return rewritten(program, (part) =>
    isNode(part) && part.kind === "source" ? frameFor(part.table) : undefined,
  ) as Node;
}
