/**
 * A case is plain data: input tables, and a tree of calls of the public API. Running, printing,
 * storing and shrinking know no operation by name, so a new one needs only a rule in the oracle.
 */
import type { Dtype } from "@isoframe/standard";

/** A value in the form that `{ exact: true }` gives. */
export type Value = null | boolean | number | bigint | string;

/** A value of any dtype: a list is an array, and a struct an object with every one of its fields. */
export type NestedValue =
  Value | readonly NestedValue[] | { readonly [field: string]: NestedValue };

export interface InputColumn {
  readonly name: string;
  readonly dtype: Dtype;
  readonly values: readonly NestedValue[];
}

export type Table = readonly InputColumn[];

/** The frame made from one of the case's tables. */
export interface Source {
  readonly kind: "source";
  readonly table: number;
}

/** A method such as `add` or `str.trim`, or without a receiver an export such as `col`. */
export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly receiver?: Node;
  readonly args: readonly Argument[];
}

/** A parameter of the nearest callback that has one of this name. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
}

export type Node = Source | Call | Variable;

/** An arrow function. */
export interface Callback {
  readonly kind: "callback";
  readonly parameters: readonly string[];
  readonly body: Node | Value;
}

export interface Options {
  readonly [key: string]: Argument;
}

export type Argument = Value | Date | Dtype | Node | Callback | Options | readonly Argument[];

export interface Case {
  readonly tables: readonly Table[];
  readonly program: Node;
  /** What the program gives, if not a frame. */
  readonly gives?: "column" | "scalar";
  /** Whether each table goes out through `toNative` and in through `fromNative` first. */
  readonly native?: boolean;
  /** How often to run it, where the result could depend on scheduling. Once by default. */
  readonly repeats?: number;
}

/** A method and its arguments. */
export type Step = readonly [name: string, ...args: Argument[]];

export const df: Source = { kind: "source", table: 0 };
export const other: Source = { kind: "source", table: 1 };

export function call(receiver: Node, name: string, ...args: Argument[]): Call {
  return { kind: "call", name, receiver, args };
}

export function callExport(name: string, ...args: Argument[]): Call {
  return { kind: "call", name, args };
}

export function chain(start: Node, ...steps: readonly Step[]): Node {
  return steps.reduce<Node>((receiver, step) => call(receiver, ...step), start);
}

export function col(name: string): Call {
  return callExport("col", name);
}

/** @example callback("x y", (x, y) => call(x, "add", y)) */
export function callback(names: string, bodyOf: (...variables: Node[]) => Node | Value): Callback {
  const parameters = names.split(" ");
  const body = bodyOf(...parameters.map((name): Variable => ({ kind: "variable", name })));
  return { kind: "callback", parameters, body };
}

export function isList(argument: unknown): argument is readonly Argument[] {
  return Array.isArray(argument);
}

export function isNode(argument: unknown): argument is Node {
  if (typeof argument !== "object" || argument === null) return false;
  const { kind, args, table, name } = argument as Record<string, unknown>;
  if (kind === "variable") return typeof name === "string";
  return (kind === "call" && isList(args)) || (kind === "source" && typeof table === "number");
}

export function isCallback(argument: unknown): argument is Callback {
  const { kind, parameters } = (argument ?? {}) as Record<string, unknown>;
  return kind === "callback" && isList(parameters);
}

export function isOptions(argument: unknown): argument is Options {
  if (typeof argument !== "object" || argument === null) return false;
  return (
    !(argument instanceof Date) && !isList(argument) && !isNode(argument) && !isCallback(argument)
  );
}

export function rowCount(table: Table): number {
  return table[0]?.values.length ?? 0;
}

export function pickRows(table: Table, rows: readonly number[]): Table {
  return table.map((column) => ({ ...column, values: rows.map((row) => column.values[row]!) }));
}

export function range(length: number): number[] {
  const positions = new Array<number>(Math.max(0, Math.ceil(length)));
  for (let at = 0; at < length; at++) positions[at] = at;
  return positions;
}

/** The argument and everything within it. */
export function* partsOf(argument: Argument): Generator<Argument> {
  yield argument;
  if (isList(argument)) {
    for (const item of argument) yield* partsOf(item);
  } else if (isCallback(argument)) {
    yield* partsOf(argument.body);
  } else if (isOptions(argument)) {
    for (const entry of Object.entries(argument)) yield* partsOf(entry);
  } else if (isNode(argument) && argument.kind === "call") {
    if (argument.receiver !== undefined) yield* partsOf(argument.receiver);
    yield* partsOf(argument.args);
  }
}
