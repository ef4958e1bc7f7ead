/** From Arquero's columns to the standard's data. */
import {
  type ColumnData,
  type ColumnOrigin,
  type Field,
  keepUnpacked,
  mayStayUnpacked,
  packColumn,
  type TableData,
} from "@isoframe/standard/data/column-data";
import { typedArrayDtype } from "@isoframe/standard/data/from-values";
import { stackedOrigin, withOrigin } from "@isoframe/standard/data/origin";
import type { Column } from "../library/column.ts";
import { columnsOf, reify, type Relation } from "../library/relation.ts";
import { Source, ValuesSource } from "./source.ts";

/** Shares an array that is already in the standard's form. */
function dataFromColumn({ dtype, native }: Field, { values, carried }: Column): ColumnData {
  const isAsItIs =
    dtype === "string"
      ? Array.isArray(values) && !values.includes(null) && !values.includes(undefined)
      : typedArrayDtype(values) === dtype && !(values instanceof Uint8ClampedArray);
  if (isAsItIs)
    return { dtype, length: values.length, values: values as unknown[], validity: null };
  // The array may be the user's own, so the result keeps a copy. A carried column has made one.
  const kept =
    Array.isArray(values) && mayStayUnpacked(dtype)
      ? keepUnpacked(dtype, carried ? values : values.slice())
      : undefined;
  if (kept !== undefined) return kept;
  const asText = (value: unknown): unknown => (value as object | null)?.toString();
  return packColumn(dtype, native?.decimal ? Array.from(values, asText) : values);
}

function readColumn(field: Field, column: Column): ColumnData {
  const origin = column.carried?.origin;
  if (origin === undefined) return dataFromColumn(field, column);
  return withOrigin(origin, () => dataFromColumn(field, column));
}

export function read(relation: Relation, fields: readonly Field[]): TableData {
  const visible = reify(relation);
  const columns = columnsOf(visible, fields).map((column, at) => {
    const parts = column.carried?.origin.parts ?? [];
    // Plain values are their own origin, and go on fastest without one.
    if (column.carried && parts.every((part) => part instanceof ValuesSource && part.isPlain()))
      return dataFromColumn(fields[at]!, column.carried.form);
    for (const part of parts) if (part instanceof ValuesSource) part.detach();
    return readColumn(fields[at]!, column);
  });
  return { fields, columns, length: visible.total };
}

/** The origin of one column of relations that are put one after another, if its values need one. */
export function originOfAll(field: Field, inputs: readonly Relation[]): ColumnOrigin | undefined {
  const { name } = field;
  const parts = inputs.flatMap(({ columns }) => columns.get(name)!.carried?.origin.parts ?? []);
  if (parts.every((part) => part instanceof Source && part.isAsItCame())) return undefined;
  return stackedOrigin(
    inputs.map((input) => {
      const { columns } = reify({ ...input, columns: new Map([[name, input.columns.get(name)!]]) });
      return readColumn(field, columns.get(name)!);
    }),
  );
}
