import { asRows } from "@isoframe/standard/backend/carried-column";
import type { Field } from "@isoframe/standard/data/column-data";
import { fieldOf, lazyField } from "@isoframe/standard/data/field";
import { wholeOrigin } from "@isoframe/standard/data/origin";
import { type Dtype, sameDtype } from "@isoframe/standard/dtypes/dtype";
import { DTypeError, ShapeError, show } from "@isoframe/standard/basics/errors";
import { SideTable } from "@isoframe/standard/basics/side-table";
import type { ColumnTable } from "arquero";
import { sourceOf } from "./arrow-source.ts";
import { carriedColumn } from "../library/carried.ts";
import { prefersKnownTable } from "../choices.ts";
import { type Column, withoutNaN } from "../library/column.ts";
import type { ArqueroContext } from "../corrections.ts";
import { columnFromData } from "./load.ts";
import { reify, type Relation } from "../library/relation.ts";
import { type NativeColumn, Source, type SourceOptions } from "./source.ts";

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
  table: ColumnTable,
  options: SourceOptions,
  declared: Dtype | undefined,
): [Field, Column] {
  const { name } = options;
  const native = table.column(name) as NativeColumn | undefined;
  if (native?.length !== table.totalRows()) {
    throw new ShapeError(
      `column ${show(name)} has ${native?.length ?? "no"} values, but its table has ${table.totalRows()} rows.`,
    );
  }
  const source = sourceOf(native, options);
  const field = lazyField(name, () => source.type());
  const isAsDeclared =
    declared === undefined || (!field.untyped && sameDtype(field.dtype, declared));
  const data = isAsDeclared ? undefined : source.declaredAs(declared);
  return data === undefined
    ? [field, carriedColumn(wholeOrigin(source), source, null)]
    : [fieldOf(name, { dtype: data.dtype }), options.fromData(data)];
}

/** Such a column goes back with its NaNs, so what is known of it is not what the table holds. */
function hidesNaN({ carried }: Column): boolean {
  return !!carried?.origin.parts.some((part) => part instanceof Source && part.options.nanAsNull);
}

/** The table's visible rows, in its order. Its groups are no part of its rows, and are dropped. */
export function fromNative(
  native: ColumnTable,
  declared: readonly Field[],
  context: ArqueroContext,
  { nanAsNull } = { nanAsNull: false },
): Adopted & { readonly readsNanAsNull?: boolean } {
  checkTable(native);
  const isDeclared = declared.length === native.numCols();
  const known = !isDeclared || prefersKnownTable() ? knownTables.get(native) : undefined;
  const wanted = new Map(declared.map(({ name, dtype }) => [name, dtype]));
  const serves = (field: Field): boolean => {
    const { name } = field;
    const column = known!.table.columns.get(name)!;
    if (hidesNaN(column) || (nanAsNull && column.carried)) return false;
    return !wanted.has(name) || (!field.untyped && sameDtype(field.dtype, wanted.get(name)!));
  };
  if (!nanAsNull && known?.fields.every(serves)) return known;

  // A copy is asked for the rows, since a table keeps the answer.
  const isRearranged = native.isFiltered() || native.isOrdered();
  const rows = isRearranged ? asRows(native.create({}).indices()) : null;
  const fromData: SourceOptions["fromData"] = (data) => columnFromData(data, context);
  const visible = known && reify(known.table);
  const adopted = native.columnNames().map((name, at): [Field, Column] => {
    const field = known?.fields[at];
    if (field && serves(field)) {
      const column = visible!.columns.get(name)!;
      return [field, nanAsNull ? withoutNaN(column, field.dtype) : column];
    }
    return adoptColumn(native, { name, rows, nanAsNull, fromData }, wanted.get(name));
  });
  const columns = new Map(adopted.map(([{ name }, column]) => [name, column]));
  const result = {
    table: { columns, total: native.numRows(), mask: null },
    fields: adopted.map(([field]) => field),
  };
  if (declared.length === 0 && !nanAsNull) knownTables.set(native, result);
  return { ...result, readsNanAsNull: true };
}
