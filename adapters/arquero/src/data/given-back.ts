/** A column whose rows have only moved goes back as the values that Arquero itself read from it. */
import { areOfOneType, valuesAtRows } from "@isoframe/standard/backend/carried-column";
import type { ColumnOrigin, Field, OriginPart } from "@isoframe/standard/data/column-data";
import { type NativeColumn, Source } from "./source.ts";

function partValues(part: OriginPart): ArrayLike<unknown> | undefined {
  if (!(part instanceof Source)) return part.values;
  return part.givenAt(Int32Array.from({ length: part.length }, (_, row) => row));
}

/** `undefined` where the column has to be made from its converted values after all. */
export function givenBack(
  field: Field,
  { parts, rows }: ColumnOrigin,
): ArrayLike<unknown> | NativeColumn | undefined {
  const [only] = parts as Source[];
  if (parts.length === 1) return rows === null ? only!.given() : only!.givenAt(rows);
  const all = parts.map(partValues);
  if (all.includes(undefined)) return undefined;
  const values = valuesAtRows(
    all.flatMap((part) => Array.from(part!)),
    rows!,
  );
  // One table may hold as a Date or a bigint what another holds as a number.
  return field.dtype === "unknown" || areOfOneType(values) ? values : undefined;
}
