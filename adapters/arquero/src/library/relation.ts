import { asRows } from "@isoframe/standard/backend/carried-column";
import type { Field } from "@isoframe/standard/data/column-data";
import type { BitSet, ColumnTable } from "arquero";
import { follower } from "./carried.ts";
import { type Column, movedColumn } from "./column.ts";
import { library } from "./binding.ts";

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

export function relationOf(
  fields: readonly Field[],
  columns: readonly Column[],
  total = columns[0]?.values.length ?? 0,
): Relation {
  return {
    columns: new Map(fields.map(({ name }, at) => [name, columns[at]!])),
    total,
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

/** Columns on their way through a verb that moves rows. */
export interface Cargo {
  /** What the verb is to move: each computed column, and row numbers in place of carried ones. */
  readonly columns: readonly Pick<Column, "values">[];
  /** The relation's columns, from what has become of each of `columns`. */
  readonly unload: (
    moved: (at: number) => ArrayLike<unknown>,
    gaps?: boolean,
  ) => [string, Column][];
}

export function cargoOf(entries: readonly [string, Column][], total: number): Cargo {
  const computed = entries.flatMap(([, column]) => (column.carried ? [] : column));
  const hasCarried = computed.length < entries.length;
  // Arquero reads any column through `at`, so the numbers need not be written out.
  const rowNumbers = { values: { length: total, at: (row: number) => row } };
  return {
    columns: hasCarried ? [...computed, rowNumbers] : computed,
    unload(moved, gaps = false) {
      const follow = hasCarried ? follower(asRows(moved(computed.length))) : undefined;
      let next = 0;
      return entries.map(([name, column]) => [
        name,
        column.carried ? follow!(column) : movedColumn(column, moved(next++), gaps),
      ]);
    },
  };
}

/** Runs a verb that picks or reorders rows, and gives a table that hides none. */
export function moveRows(relation: Relation, verb: (table: ColumnTable) => ColumnTable): Relation {
  const cargo = cargoOf([...relation.columns], relation.total);
  const table = verb(tableOf(cargo.columns, relation.mask));
  const columns = new Map(cargo.unload((at) => valuesAt(table, at)));
  return { columns, total: table.totalRows(), mask: null };
}

/** The rows at these positions. With `gaps`, one that is null or out of range gives nulls. */
export function pickRows(relation: Relation, rows: ArrayLike<number>, gaps = false): Relation {
  const { columns, unload } = cargoOf([...relation.columns], relation.total);
  const count = [...relation.columns.values()].filter(({ carried }) => !carried).length;
  // A typed array has no room for a gap.
  const inputs = columns.slice(0, count).map(({ values }) => ({
    values: gaps && !Array.isArray(values) ? Array.from(values) : values,
  }));
  const table = tableOf(inputs).reify(rows as number[]);
  const inRange = gaps ? Array.from(rows, (row) => (row < relation.total ? row : null)) : rows;
  const moved = unload((at) => (at < count ? valuesAt(table, at) : inRange), gaps);
  return { columns: new Map(moved), total: rows.length, mask: null };
}

export function reify(relation: Relation): Relation {
  const { mask, total } = relation;
  if (mask === null) return relation;
  if (mask.count() === total) return { ...relation, mask: null };
  return [...relation.columns.values()].some(({ carried }) => carried)
    ? pickRows(relation, tableOf([{ values: { length: total } }], mask).indices())
    : moveRows(relation, (table) => table.reify());
}
