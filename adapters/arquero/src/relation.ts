import type { Field } from "@isoframe/standard/data/column-data";
import type { BitSet, ColumnTable } from "arquero";
import { type Column, movedColumn } from "./column.ts";
import { library } from "./library.ts";

/**
 * What passes from step to step: the parts of an Arquero table. Each verb runs on a table of just
 * the columns that it needs, under names of ours, so a user's names never reach generated code.
 */
export interface Relation {
  readonly columns: ReadonlyMap<string, Column>;
  /** The length of each column, hidden rows included. */
  readonly total: number;
  /** The rows that filters have kept. */
  readonly mask: BitSet | null;
}

export function rowCount({ mask, total }: Relation): number {
  return mask?.count() ?? total;
}

export function relationOf(fields: readonly Field[], columns: readonly Column[]): Relation {
  return {
    columns: new Map(fields.map(({ name }, at) => [name, columns[at]!])),
    total: columns[0]?.values.length ?? 0,
    mask: null,
  };
}

export function columnsOf(relation: Relation, fields: readonly { name: string }[]): Column[] {
  return fields.map(({ name }) => relation.columns.get(name)!);
}

/** The relation with these columns added, or put in the place of others. */
export function withColumns(relation: Relation, added: Iterable<[string, Column]>): Relation {
  const columns = new Map(relation.columns);
  for (const [name, column] of added) columns.set(name, column);
  return { ...relation, columns };
}

/** An Arquero table whose columns are named `c0`, `c1` and so on. */
export function tableOf(
  columns: readonly Pick<Column, "values">[],
  mask: BitSet | null = null,
  prefix = "c",
): ColumnTable {
  const data = Object.fromEntries(columns.map(({ values }, at) => [prefix + at, values]));
  return new library.ColumnTable(data as never, undefined, mask ?? undefined);
}

export function valuesAt(table: ColumnTable, index: number): unknown[] {
  return table.columnAt(index) as unknown[];
}

/** Runs a verb that picks or reorders rows, and gives a table that hides none. */
export function moveRows(
  relation: Relation,
  verb: (table: ColumnTable) => ColumnTable,
  gaps = false,
): Relation {
  const entries = [...relation.columns];
  // A typed array has no room for a gap.
  const inputs = entries.map(([, { values }]) => ({
    values: gaps && !Array.isArray(values) ? Array.from(values) : values,
  }));
  const table = verb(tableOf(inputs, relation.mask));
  const columns = new Map(
    entries.map(([name, column], at) => [name, movedColumn(column, valuesAt(table, at), gaps)]),
  );
  return { columns, total: table.totalRows(), mask: null };
}

export function reify(relation: Relation): Relation {
  return relation.mask === null ? relation : moveRows(relation, (table) => table.reify());
}
