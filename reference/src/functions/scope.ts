/** What the names in an expression stand for: a table's columns, and within lambdas their variables. */
import type { ColumnData, TableData } from "@isoframe/standard/data/column-data";
import { once } from "../column/deferred.ts";
import { gatherer, gatherIntegers, Repeated } from "../column/gather.ts";
import { positions } from "../column/positions.ts";
import { viewRows } from "../column/view.ts";
import { columnOf } from "../column/table.ts";

type Key = string | number;

export interface ReferenceScope {
  readonly length: number;
  /** A column by its name, or a variable by its id, with a value for each row or just one for all. */
  read(key: Key): ColumnData;
  /** Only within a lambda. */
  readonly nesting?: Nesting | undefined;
}

/** How the entries that a lambda sees lie within the scope around it. */
export interface Nesting {
  readonly outer: ReferenceScope;
  /** The row of `outer` that each entry belongs to. They never fall. */
  readonly rows: () => Int32Array;
  /** The ids of the lambda's own variables. */
  readonly bound: ReadonlySet<number>;
}

/** Just one value, if the column is known to repeat it. */
export function singleOf(column: ColumnData): ColumnData {
  return column instanceof Repeated ? column.single : column;
}

/** An operand with a value for each of `length` rows. */
export function spread(operand: ColumnData, length: number): ColumnData {
  return operand.length === length ? operand : new Repeated(operand, length);
}

/** A scope that finds each value when it is first read, and nothing twice. */
function scopeOf(
  length: number,
  find: (key: Key) => ColumnData,
  nesting?: Nesting,
): ReferenceScope {
  const known = new Map<Key, ColumnData>();
  const read = (key: Key): ColumnData =>
    known.get(key) ?? known.set(key, singleOf(find(key))).get(key)!;
  return { length, read, nesting };
}

export function tableScope(table: TableData, start = 0, end = table.length): ReferenceScope {
  return scopeOf(end - start, (name) => viewRows(columnOf(table, name as string), start, end));
}

function readerAt(scope: ReferenceScope, rows: () => Int32Array): ReferenceScope["read"] {
  const gather = once(() => gatherer(positions(rows())));
  return (key) => {
    const column = scope.read(key);
    return column.length === 1 ? column : gather()(column);
  };
}

/** The scope of a lambda's body. `own` gives the variables that it binds. */
export function innerScope(
  nesting: Nesting,
  length: number,
  own: (id: number) => ColumnData,
): ReferenceScope {
  const bringIn = readerAt(nesting.outer, nesting.rows);
  const find = (key: Key): ColumnData =>
    typeof key === "number" && nesting.bound.has(key) ? own(key) : bringIn(key);
  return scopeOf(length, find, nesting);
}

/** Just these rows of the scope, which are distinct and in order. */
export function narrowScope(scope: ReferenceScope, rows: Int32Array): ReferenceScope {
  if (rows.length === scope.length) return scope;
  const { nesting } = scope;
  return scopeOf(
    rows.length,
    readerAt(scope, () => rows),
    nesting && { ...nesting, rows: once(() => gatherIntegers(nesting.rows(), rows)) },
  );
}
