/**
 * A case is plain data: input tables, and a tree of calls of the public API. Running, printing,
 * storing and shrinking know no operation by name, so a new one needs only a rule in the oracle.
 */
import type { Dtype } from "@isoframe/standard";

/** A value in the form that `{ exact: true }` gives. */
export type Value = null | boolean | number | bigint | string;

export interface InputColumn {
  readonly name: string;
  readonly dtype: Dtype;
  readonly values: readonly Value[];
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

export type Node = Source | Call;

export interface Options {
  readonly [key: string]: Argument;
}

export type Argument = Value | Date | Dtype | Node | Options | readonly Argument[];

export interface Case {
  readonly tables: readonly Table[];
  readonly program: Node;
  /** What the program gives, if not a frame. */
  readonly gives?: "column" | "scalar";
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

export function isList(argument: unknown): argument is readonly Argument[] {
  return Array.isArray(argument);
}

export function isNode(argument: unknown): argument is Node {
  if (typeof argument !== "object" || argument === null) return false;
  const { kind, args, table } = argument as Record<string, unknown>;
  return (kind === "call" && isList(args)) || (kind === "source" && typeof table === "number");
}

export function isOptions(argument: unknown): argument is Options {
  if (typeof argument !== "object" || argument === null) return false;
  return !(argument instanceof Date) && !isList(argument) && !isNode(argument);
}

export function rowCount(table: Table): number {
  return table[0]?.values.length ?? 0;
}

export function pickRows(table: Table, rows: readonly number[]): Table {
  return table.map((column) => ({ ...column, values: rows.map((row) => column.values[row]!) }));
}

export function range(length: number): number[] {
  const positions: number[] = [];
  for (let at = 0; at < length; at++) positions.push(at);
  return positions;
}

/** The argument and everything within it. */
export function* partsOf(argument: Argument): Generator<Argument> {
  yield argument;
  if (isList(argument)) {
    for (const item of argument) yield* partsOf(item);
  } else if (isOptions(argument)) {
    for (const entry of Object.entries(argument)) yield* partsOf(entry);
  } else if (isNode(argument) && argument.kind === "call") {
    if (argument.receiver !== undefined) yield* partsOf(argument.receiver);
    yield* partsOf(argument.args);
  }
}
