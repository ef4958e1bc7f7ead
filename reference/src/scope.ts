/** What the names in an expression stand for: a table's columns, and within lambdas their variables. */
import type { ColumnData, TableData } from "@isoframe/standard/data/column-data";
import { gatherer, Repeated } from "./column/gather.ts";
import { positions } from "./column/positions.ts";
import { columnOf } from "./table.ts";

export interface Scope {
  readonly length: number;
  /** A column by its name, or a variable by its id, with a value for each row or just one for all. */
  read(key: string | number): ColumnData;
}

/** Just one value, if the column is known to repeat it. */
export function singleOf(column: ColumnData): ColumnData {
  return column instanceof Repeated ? column.single : column;
}

/** An operand with a value for each of `length` rows. */
export function spread(operand: ColumnData, length: number): ColumnData {
  return operand.length === length ? operand : new Repeated(operand, length);
}

export function tableScope(table: TableData): Scope {
  return { length: table.length, read: (name) => singleOf(columnOf(table, name as string)) };
}

/**
 * The scope of a lambda's body, whose entries belong to the `rows` of `outer`. `own` gives the
 * lambda's own variables. Whatever else is read is gathered from outside, and nothing twice.
 */
export function innerScope(
  outer: Scope,
  length: number,
  rows: () => Int32Array,
  own: (id: number) => ColumnData | undefined,
): Scope {
  const known = new Map<string | number, ColumnData>();
  let gather: ReturnType<typeof gatherer> | undefined;
  const bringIn = (column: ColumnData): ColumnData =>
    column.length === 1 ? column : (gather ??= gatherer(positions(rows())))(column);
  return {
    length,
    read(key) {
      if (!known.has(key)) {
        const variable = typeof key === "number" ? own(key) : undefined;
        known.set(key, singleOf(variable ?? bringIn(outer.read(key))));
      }
      return known.get(key)!;
    },
  };
}
