/** The oracle's frames and columns, and the shapes of its rules. */
import type { Dtype } from "@isoframe/standard";
import { type Argument, type Call, isList, type Node, range, type Value } from "../../case/case.ts";
import { type Cell, type ErrorName, Undetermined } from "./cells.ts";

/** The rows of a frame or a column, and as much of their order as is defined. */
export interface Rows {
  /** A number for each row, never falling. Rows with the same number may come in any order. */
  readonly runs: readonly number[];
  readonly hasOrder: boolean;
  /** Set by an expression that changes the length, which then combines only with single values. */
  readonly isResized?: boolean;
}

export interface Series {
  readonly name: string | undefined;
  readonly dtype: Dtype;
  readonly cells: readonly Cell[];
  /** Absent for a single value, which broadcasts. */
  readonly rows?: Rows | undefined;
  /** Whether the values were only moved, never computed, so that the sign of a zero counts. */
  readonly keepsSign?: boolean | undefined;
  /** The JS value, while it can still adopt the dtype of whatever it meets. */
  readonly literal?: Value | Date | undefined;
}

export interface Frame {
  readonly columns: readonly Series[];
  readonly rows: Rows;
  /** Set between `groupBy` and its reduction. */
  readonly keys?: readonly string[];
}

export const NAN_PLACES = ["greatest", "least", "last", "first"] as const;
export type NanPlace = (typeof NAN_PLACES)[number];

/** The open choices that one evaluation assumes, and what it meets on its way. */
export interface World {
  readonly nanPlace: NanPlace;
  sortsNaN: boolean;
  wraps: boolean;
  /** The errors that a backend may throw in place of the result. */
  readonly permitted: Set<ErrorName>;
}

/** What an expression is evaluated with, besides its frame. */
export interface Context {
  readonly world: World;
  /** The parameters of the callbacks that it lies within. */
  readonly variables?: ReadonlyMap<string, Series> | undefined;
  /** Operands that are evaluated already. */
  readonly operands?: ReadonlyMap<Node, Series> | undefined;
  /** Set while one row is evaluated alone. Gives that row of an expression with no variables. */
  readonly inRow?: ((closed: Node) => Series) | undefined;
}

export interface OracleScope {
  readonly world: World;
  readonly context: Context;
  with(changes: Partial<Context>): OracleScope;
  /** The frame that `col` refers to. */
  readonly frame: Frame;
  /** Evaluates an operand, where a string is a value. */
  operand(argument: Argument | undefined): Series;
  /** Evaluates a column, where a string is a name. */
  column(argument: Argument | undefined): Series;
  frameOf(argument: Argument | undefined): Frame;
  within(frame: Frame): OracleScope;
}

/** A method of `Expr`, `Column` or `Scalar`. */
export type Method = (self: Series, args: readonly Argument[], scope: OracleScope) => Series;
/** An export such as `col`, or a method that decides for itself how to evaluate its receiver. */
export type Form = (call: Call, scope: OracleScope) => Series;
/** A method of a frame or of its groups. Its scope is that frame. */
export type FrameMethod = (frame: Frame, args: readonly Argument[], scope: OracleScope) => Frame;

export function orderedRows(length: number): Rows {
  return { runs: range(length), hasOrder: true };
}

export function unorderedRows(length: number): Rows {
  return { runs: new Array<number>(length).fill(0), hasOrder: false };
}

export function isTotallyOrdered({ runs, hasOrder }: Rows): boolean {
  return hasOrder && runs.every((run, row) => row === 0 || run !== runs[row - 1]);
}

export function requireTotalOrder(rows: Rows): void {
  if (!isTotallyOrdered(rows)) throw new Undetermined("the order of the rows is not defined");
}

export function requireRows(series: Series): Rows {
  if (series.rows === undefined) throw new Undetermined("a single value stands for a column");
  return series.rows;
}

/** The rows that the operands share, or `undefined` if each is a single value. */
export function sharedRows(all: readonly (Rows | undefined)[]): Rows | undefined {
  const first = all.find((rows) => rows !== undefined);
  for (const rows of all) {
    if (first === undefined || rows === undefined || rows === first) continue;
    requireTotalOrder(first);
    requireTotalOrder(rows);
    if (first.isResized || rows.isResized || rows.runs.length !== first.runs.length)
      throw new Undetermined("the columns do not line up");
  }
  return first;
}

export function cellAt(series: Series, row: number): Cell {
  return series.cells[series.rows === undefined ? 0 : row]!;
}

export function broadcast(series: Series, rows: Rows): Series {
  if (series.rows === rows) return series;
  sharedRows([rows, series.rows]);
  const { name, dtype, keepsSign } = series;
  return { name, dtype, rows, cells: rows.runs.map((_, at) => cellAt(series, at)), keepsSign };
}

export function renamed({ dtype, rows, cells, keepsSign, literal }: Series, name: string): Series {
  return { name, dtype, rows, cells, keepsSign, literal };
}

export function columnOf(frame: Frame, name: Argument | undefined): Series {
  const found = frame.columns.find((column) => column.name === name);
  if (found === undefined) throw new Undetermined("there is no such column");
  return found;
}

export function namesOf(frame: Frame): string[] {
  return frame.columns.map((column) => column.name!);
}

export function frameFrom(columns: readonly Series[], rows: Rows): Frame {
  if (columns.length === 0 || new Set(columns.map(({ name }) => name)).size < columns.length)
    throw new Undetermined("a frame needs columns with distinct names");
  return { columns: columns.map((column) => broadcast(column, rows)), rows };
}

/** The rows that remain of `rows`, in the order that they had. */
export function keptRows(rows: Rows, kept: readonly number[]): Rows {
  return { hasOrder: rows.hasOrder, runs: kept.map((row) => rows.runs[row]!) };
}

/** The values at these positions. A null position gives a null. */
export function pick(series: Series, positions: readonly (number | null)[], rows?: Rows): Series {
  const cells = positions.map((row) => (row === null ? null : series.cells[row]!));
  const { name, dtype, keepsSign } = series;
  return { name, dtype, rows, cells, keepsSign };
}

export function pickFrame(frame: Frame, positions: readonly (number | null)[], rows: Rows): Frame {
  return { rows, columns: frame.columns.map((column) => pick(column, positions, rows)) };
}

/** An argument that may be one item or a list of them. */
export function listOf(argument: Argument | undefined): Argument[] {
  if (argument === undefined) return [];
  return isList(argument) ? [...argument] : [argument];
}

/** The options of a call, which the tests write in the API's own types. */
export function optionsOf<Shape>(argument: Argument | undefined): Partial<Shape> {
  return (argument ?? {}) as Partial<Shape>;
}

/** The same rule for each of several names. */
export function rulesFor<Spec, Rule>(
  specs: Readonly<Record<string, Spec>>,
  rule: (spec: Spec, name: string) => Rule,
): Record<string, Rule> {
  return Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, rule(spec, name)]));
}
