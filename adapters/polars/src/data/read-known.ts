/** Columns that have a dtype. `toArray` loses 64-bit integers, so numbers cross as typed arrays. */
import { allocate, type ColumnData } from "@isoframe/standard/data/column-data";
import type { Dtype } from "@isoframe/standard/dtypes/dtype";
import { isList, isStruct } from "@isoframe/standard/dtypes/nested";
import { frameOf, type Series } from "../library/binding.ts";
import { nth } from "../library/expr.ts";
import { integer, text } from "../library/literals.ts";
import { selectFrom } from "../library/query.ts";
import { storageType } from "../library/types.ts";
import { listParts, structMembers } from "./nested.ts";

export function readValidity(series: Series): Uint8Array | null {
  if (series.nullCount() === 0) return null;
  const [mask] = selectFrom(frameOf([series]), [nth(0).isNotNull().cast("UInt8")]);
  const flags = mask!.rechunk(false).toTypedArray() as Uint8Array;
  const validity = new Uint8Array((flags.length + 7) >>> 3);
  for (let row = 0; row < flags.length; row++) validity[row >>> 3]! |= flags[row]! << (row & 7);
  return validity;
}

function readValues(series: Series, dtype: Dtype): ColumnData["values"] {
  if (series.len() === 0) return allocate(dtype, 0);
  const type = storageType(dtype);
  const filler = dtype === "string" ? text("") : integer(0, type as string);
  const [filled] = selectFrom(frameOf([series]), [nth(0).cast(type).fillNull(filler)]);
  return dtype === "string" ? filled!.toArray() : filled!.rechunk(false).toTypedArray();
}

export function readKnown(series: Series, dtype: Dtype): ColumnData {
  const column = { dtype, length: series.len(), validity: readValidity(series) };
  if (isList(dtype)) {
    const { offsets, elements } = listParts(series);
    return { ...column, values: offsets, children: [readKnown(elements, dtype.inner)] };
  }
  if (!isStruct(dtype)) return { ...column, values: readValues(series, dtype) };
  const children = structMembers(dtype, series).map((member, at) =>
    readKnown(member, dtype.fields[at]!.dtype),
  );
  return { ...column, values: [], children };
}
