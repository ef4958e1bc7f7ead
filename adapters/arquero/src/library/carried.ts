/** The caller's own columns, for as long as steps only move their rows. */
import {
  CarriedColumn,
  type Convertible,
  valuesAtRows,
} from "@isoframe/standard/backend/carried-column";
import type { ColumnOrigin } from "@isoframe/standard/data/column-data";
import type { Column, Facts } from "./column.ts";

/** A column that is converted when its values are first asked for. */
class Deferred implements Column {
  readonly carried: CarriedColumn<Column>;

  constructor(carried: CarriedColumn<Column>) {
    this.carried = carried;
  }

  get values(): ArrayLike<unknown> {
    return this.carried.form.values;
  }

  get big(): boolean {
    return this.carried.form.big;
  }

  get facts(): Facts | undefined {
    return this.carried.form.facts;
  }

  set facts(facts: Facts | undefined) {
    this.carried.form.facts = facts;
  }
}

/** A typed array stays one, unless there is a gap. */
export function valuesAtRowsOf(values: ArrayLike<unknown>, rows: Int32Array): ArrayLike<unknown> {
  if (!ArrayBuffer.isView(values) || rows.includes(-1)) return valuesAtRows(values, rows);
  const kind = (values as Int32Array)[Symbol.toStringTag];
  const picked = new globalThis[kind](rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = values[rows[at]!] as number;
  return picked;
}

export function columnAtRows({ values, big, facts }: Column, rows: Int32Array): Column {
  const hasGap = facts?.nullable === false && rows.includes(-1);
  return {
    values: valuesAtRowsOf(values, rows),
    big,
    facts: hasGap ? { ...facts, nullable: true } : facts,
  };
}

export function carriedColumn(
  origin: ColumnOrigin,
  base: Convertible<Column>,
  rows: Int32Array | null,
): Column {
  return new Deferred(new CarriedColumn(origin, base, rows));
}

/** A column that has been converted already, as having come from `origin`. */
export function tracedColumn(column: Column, origin: ColumnOrigin): Column {
  return carriedColumn(
    origin,
    { whole: () => column, at: (rows) => columnAtRows(column, rows) },
    null,
  );
}

/** Moves carried columns to these rows, where -1 is a gap. */
export function follower(rows: Int32Array): (column: Column) => Column {
  const move = CarriedColumn.mover(rows);
  return ({ carried }) => new Deferred(move(carried!));
}
