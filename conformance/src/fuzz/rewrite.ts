/** Fits a piece of a program to other columns and other arguments. */
import {
  type Argument,
  type Call,
  isList,
  isNode,
  type Node,
  partsOf,
  range,
} from "../case/case.ts";
import { rewritten } from "../case/rewrite.ts";
import type { Dice } from "./dice.ts";

/** In an expression, a string is a name if it is given to a function, or is a key of `over`. */
function takesNames(call: Call | undefined): boolean {
  return call !== undefined && (call.receiver ? call.name === "over" : call.name !== "lit");
}

export function namesIn(expression: Node): Set<string> {
  const names = new Set<string>();
  rewritten(expression, (part, within) => {
    if (typeof part === "string" && takesNames(within)) names.add(part);
    return undefined;
  });
  return names;
}

/** The expression with each of these columns replaced by another expression. */
export function withColumns(expression: Node, columns: ReadonlyMap<string, Node>): Node {
  return rewritten(expression, (part, within) => {
    if (typeof part === "string") return takesNames(within) ? columns.get(part) : undefined;
    const isColumn = isNode(part) && part.kind === "call" && part.name === "col";
    return isColumn ? (columns.get(part.args[0] as string) ?? part) : undefined;
  }) as Node;
}

export function countOf(program: Node, isCounted: (node: Node) => boolean): number {
  return [...partsOf(program)].filter((part) => isNode(part) && isCounted(part)).length;
}

function isPlain(argument: Argument): boolean {
  return typeof argument !== "object" || argument === null;
}

/** Others of the same kind, and then the items that there were, where a cut would lose them. */
function lengthened(items: readonly Argument[], count: number): Argument[] {
  const [model] = items;
  const fresh = (at: number): Argument => {
    if (typeof model === "number") return Number.isInteger(model) ? 20 + at : model + at;
    if (typeof model === "bigint") return BigInt(20 + at);
    return typeof model === "string" ? `${model}${at}` : model!;
  };
  return [...range(count).map(fresh), ...items];
}

/** The same calls with some of their arguments changed, and the largest size that it has put in. */
export function varied(node: Node, dice: Dice): { node: Node; size: number } {
  let largest = 0;
  const size = (): number => {
    const drawn = dice.size(dice.chance(0.8) ? 5 : 11);
    largest = Math.max(largest, drawn);
    return drawn;
  };
  const changed = rewritten(node, (part, within) => {
    // `at` is JavaScript's own, and only picks one of the two results of `divmod`.
    if (within === undefined || within.name === "at" || !dice.chance(0.35)) return undefined;
    if (typeof part === "boolean") return !part;
    if (isList(part) && part.length > 0 && part.every(isPlain) && dice.chance(0.5))
      return lengthened(part, size());
    if (typeof part !== "number") return undefined;
    if (part > 0 && part < 1) return dice.between(0, 1000) / 1000;
    return Number.isInteger(part)
      ? part < 0 || dice.chance(0.15)
        ? 0 - size()
        : size()
      : undefined;
  });
  return { node: changed as Node, size: largest };
}
