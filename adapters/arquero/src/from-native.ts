import type { Field } from "@isoframe/standard/data/column-data";
import { inferDtype, isNull, typedArrayDtype } from "@isoframe/standard/data/from-values";
import { columnFromAnyValues, inferNestedDtype } from "@isoframe/standard/data/nested-values";
import {
  type Dtype,
  isBigintBacked,
  isDatetime,
  isTemporal,
  sameDtype,
} from "@isoframe/standard/dtypes";
import { DTypeError, ShapeError, show } from "@isoframe/standard/errors";
import { isNested } from "@isoframe/standard/nested-dtypes";
import { SideTable } from "@isoframe/standard/side-table";
import type { ColumnTable } from "arquero";
import { isArrowColumn, readArrowColumn } from "./arrow-columns.ts";
import { type Column, narrowedColumn } from "./column.ts";
import { columnFromData } from "./data.ts";
import { reify, type Relation, tableOf, valuesAt } from "./relation.ts";
import type { ArqueroContext } from "./value.ts";

export interface Adopted {
  readonly table: Relation;
  readonly fields: readonly Field[];
}

/**
 * What has been learned of a table, or was known when `toNative` made it. Arquero itself takes a
 * table's columns to stay as they are, and so does this.
 */
export const knownTables = new SideTable<Adopted>();

/** Duck typing lets in the tables of a second copy of Arquero. */
function checkTable(native: unknown): void {
  const table = native as Partial<ColumnTable> | null | undefined;
  if (typeof table?.reify === "function" && typeof table.columnNames === "function") return;
  throw new DTypeError(
    `arquero.fromNative needs an Arquero table, but got ${show(native)}.`,
    "Make one with aq.table() or aq.from(), or use fromColumns, fromRows or from.",
  );
}

function adoptColumn(
  native: ColumnTable,
  name: string,
  rows: Uint32Array | undefined,
  declared: Dtype | undefined,
  context: ArqueroContext,
): [Field, Column] {
  const source = native.column(name) as unknown as ArrayLike<unknown> & Pick<unknown[], "at">;
  if (source?.length !== native.totalRows()) {
    throw new ShapeError(
      `column ${show(name)} has ${source?.length ?? "no"} values, but its table has ${native.totalRows()} rows.`,
    );
  }
  const arrow = isArrowColumn(source) ? readArrowColumn(source) : undefined;
  let values = arrow?.values ?? source;
  if (!Array.isArray(values) && typedArrayDtype(values) === undefined) {
    // The iterator of a dictionary column is Arrow's own; its `at` misplaces nulls between batches.
    values =
      Symbol.iterator in source
        ? Array.from(source)
        : Array.from({ length: source.length }, (_, row) => source.at(row));
  }
  if (rows) values = valuesAt(tableOf([{ values }]).reify(rows as never), 0);

  // Ticks and decimals mean nothing without their type, so those are cast to what was declared.
  const keepsType =
    arrow !== undefined &&
    (isTemporal(arrow.dtype) || isNested(arrow.dtype) || arrow.native !== undefined);
  if (declared !== undefined && !keepsType) {
    return [
      { name, dtype: declared },
      columnFromData(columnFromAnyValues(name, values, declared), context),
    ];
  }
  const dtype = arrow?.dtype ?? inferDtype(name, values);
  const nested = !arrow && dtype === "unknown" ? inferNestedDtype(values) : undefined;
  if (nested)
    return [
      { name, dtype: nested },
      columnFromData(columnFromAnyValues(name, values, nested), context),
    ];
  const field = { name, dtype, ...(arrow?.native && { native: arrow.native }) };
  if (arrow && isBigintBacked(dtype)) return [field, narrowedColumn(values)];
  const original = rows || !Array.isArray(source) ? undefined : source;
  if (isDatetime(dtype)) {
    const instants = Array.from(values, (date) => (isNull(date) ? null : Number(date)));
    const isClean = original?.every((date, row) => date === null || instants[row] !== null);
    return [field, { values: instants, big: false, native: isClean ? original : undefined }];
  }
  if (Array.isArray(values) && values.findIndex((value) => value !== null && isNull(value)) >= 0) {
    values = Array.from(values, (value) => (isNull(value) ? null : value));
  }
  return [field, { values, big: isBigintBacked(dtype) }];
}

/** The table's visible rows, in its order. Its groups are no part of its rows, and are dropped. */
export function fromNative(
  native: ColumnTable,
  declared: readonly Field[],
  context: ArqueroContext,
): Adopted {
  checkTable(native);
  const known = knownTables.get(native);
  const wanted = new Map(declared.map(({ name, dtype }) => [name, dtype]));
  const isAsWanted = ({ name, dtype }: Field): boolean =>
    sameDtype(dtype, wanted.get(name) ?? dtype);
  if (known?.fields.every(isAsWanted)) return known;

  // A copy is asked for the rows, since a table keeps the answer.
  const isRearranged = native.isFiltered() || native.isOrdered();
  const rows = isRearranged ? native.create({}).indices() : undefined;
  const visible = known && reify(known.table);
  const adopted = native.columnNames().map((name, at): [Field, Column] => {
    const field = known?.fields[at];
    if (field && isAsWanted(field)) return [field, visible!.columns.get(name)!];
    return adoptColumn(native, name, rows, wanted.get(name), context);
  });
  const columns = new Map(adopted.map(([{ name }, column]) => [name, column]));
  const result = {
    table: { columns, total: native.numRows(), mask: null },
    fields: adopted.map(([field]) => field),
  };
  if (declared.length === 0) knownTables.set(native, result);
  return result;
}
