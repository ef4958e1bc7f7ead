/** Reads the calls of a case's program, whose arguments the API takes in several forms. */
import {
  type Argument,
  type Call,
  col,
  isList,
  isNode,
  isOptions,
  type Node,
  type Options,
  partsOf,
} from "../case/case.ts";
import { notCompared } from "./phrasebook.ts";

/** One column of a `select`, an `assign` or an `aggregate`. */
export interface Output {
  readonly name: string;
  readonly expression: Argument;
}

export interface SortKey {
  readonly expression: Argument;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface JoinKeys {
  readonly how: string;
  readonly other: Node;
  readonly left: readonly string[];
  readonly right: readonly string[];
}

export const REDUCTIONS: ReadonlySet<string> = new Set([
  ...["len", "count", "nullCount", "nUnique", "any", "all", "first", "last", "min", "max"],
  ...["sum", "prod", "mean", "median", "var", "std", "quantile"],
]);

export function isCall(argument: Argument | undefined): argument is Call;
export function isCall<Name extends string>(
  argument: Argument | undefined,
  name: Name,
): argument is Call & { readonly name: Name };
export function isCall(argument: Argument | undefined, name?: string): boolean {
  return isNode(argument) && argument.kind === "call" && (name ?? argument.name) === argument.name;
}

export function callsIn(argument: Argument): Call[] {
  return [...partsOf(argument)].filter((part) => isCall(part));
}

/** The trailing object of a call's arguments. */
export function optionsOf({ args }: Call): Options {
  const last = args.at(-1);
  return isOptions(last) && !("kind" in last) ? last : {};
}

/** The arguments before the options, with lists of them spread. */
export function itemsOf(call: Call): Argument[] {
  const options = optionsOf(call);
  return call.args.filter((argument) => argument !== options).flat();
}

/** An option that takes one name or several. */
export function namesOf(argument: Argument | undefined): string[] {
  const names = argument === undefined ? [] : [argument].flat();
  return names.map((name) => (typeof name === "string" ? name : notCompared("a computed name")));
}

/** Where the API takes a string as a column's name. */
export function asColumn(argument: Argument): Argument {
  return typeof argument === "string" ? col(argument) : argument;
}

/** The name of the column that the expression is, if it is no more than `col(name)`. */
export function columnNameOf(expression: Argument | undefined): string | undefined {
  const isPlain = isCall(expression, "col") && expression.receiver === undefined;
  return isPlain ? (expression.args[0] as string) : undefined;
}

/** Whether the expression gives one value for all the rows, or for each group. */
export function isSingleValue(expression: Argument | undefined): boolean {
  if (isList(expression) || isOptions(expression))
    return Object.values(expression).every(isSingleValue);
  if (!isCall(expression)) return !isNode(expression);
  if (REDUCTIONS.has(expression.name) || expression.name === "lit") return true;
  if (expression.name === "col" || expression.name === "over") return false;
  if (expression.name === "struct")
    return outputsOf(expression).every((field) => isSingleValue(field.expression));
  const operands = expression.receiver === undefined ? itemsOf(expression).map(asColumn) : [];
  return [expression.receiver, ...expression.args, ...operands].every(isSingleValue);
}

function outputOf(expression: Argument): Output {
  if (isCall(expression, "rename"))
    return { name: expression.args[0] as string, expression: expression.receiver! };
  let leftmost: Argument = expression;
  while (isCall(leftmost) && leftmost.receiver !== undefined) leftmost = leftmost.receiver;
  const name = isCall(leftmost, "len") ? "len" : columnNameOf(leftmost);
  return { name: name ?? notCompared("a column that is named by default"), expression };
}

export function outputsOf({ args }: Call): Output[] {
  return args.flat().flatMap((argument) => {
    if (!isOptions(argument)) return outputOf(asColumn(argument));
    return Object.entries(argument).map(([name, expression]) => ({
      name,
      expression: asColumn(expression),
    }));
  });
}

/** The keys of `sort` or `sortedIndices`, of a frame or of the column that it is called on. */
export function sortKeysOf(call: Call): SortKey[] {
  const { ascending = true, nullsPosition } = optionsOf(call);
  const given = itemsOf(call);
  return (given.length > 0 ? given : [call.receiver!]).map((key, at) => ({
    expression: asColumn(key),
    descending: !(isList(ascending) ? ascending[at] : ascending),
    nullsFirst: (isList(nullsPosition) ? nullsPosition[at] : nullsPosition) === "first",
  }));
}

export function joinKeysOf(call: Call): JoinKeys {
  const { how = "inner", on, leftOn = on, rightOn = on } = optionsOf(call);
  const other = call.args[0] as Node;
  return { how: how as string, other, left: namesOf(leftOn), right: namesOf(rightOn) };
}
