/** The values of Polars' own "unknown" columns as JS values. */
import { isValid, unpackColumn } from "@isoframe/standard/data/column-data";
import { recordMaker } from "@isoframe/standard/data/records";
import { columnToNaturalValues } from "@isoframe/standard/data/to-values";
import { tableFromIPC } from "@uwdata/flechette";
import { frameOf, type Series, toRust, wrapFrame } from "../library/binding.ts";
import { nth } from "../library/expr.ts";
import { collectFrame, computeFrom } from "../library/query.ts";
import { dtypeOfDisplayed, isDecimalType } from "../library/types.ts";
import { displayedType, widthOf } from "./native-types.ts";
import { listParts } from "./nested.ts";
import { readKnown, readValidity } from "./read-known.ts";

function withNulls(series: Series, valueAt: (row: number) => unknown): unknown[] {
  const validity = readValidity(series);
  return Array.from({ length: series.len() }, (_, row) =>
    isValid(validity, row) ? valueAt(row) : null,
  );
}

function decodeLists(series: Series): unknown[] {
  const { offsets, elements } = listParts(series);
  const all = decodeValues(elements);
  return withNulls(series, (row) => all.slice(offsets[row], offsets[row + 1]));
}

function decodeArrays(series: Series, width: number): unknown[] {
  const all = width === 0 ? [] : decodeValues(computeFrom(series, nth(0).elements()));
  let end = 0;
  return withNulls(series, () => all.slice(end, (end += width)));
}

function decodeStructs(series: Series): unknown[] {
  const only = frameOf([series])
    .lazy()
    .select([toRust(nth(0).alias("").inline())]);
  const members = collectFrame(only.unnest([""]));
  return withNulls(series, recordMaker(members.columns, members.getColumns().map(decodeValues)));
}

/** The binding panics if it is asked for bytes, so they cross as Arrow data. */
function decodeBytes(series: Series): unknown[] {
  const bytes = wrapFrame(frameOf([series])).writeIPCStream();
  const table = tableFromIPC(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
  return Array.from(table.getChildAt(0), (value: Uint8Array | null) => value?.slice() ?? null);
}

/**
 * At any depth a decimal or 128-bit integer is its text, and a time its nanoseconds as a bigint.
 * A leaf that has a dtype is its plain JS value, or its exact one where the plain would lose some.
 */
export function decodeValues(series: Series): unknown[] {
  if (series.nullCount() === series.len()) return new Array<null>(series.len()).fill(null);
  const type = displayedType(series);
  if (type.startsWith("list[")) return decodeLists(series);
  if (type.startsWith("array[")) return decodeArrays(series, widthOf(type));
  if (type === "struct[0]") return withNulls(series, () => ({}));
  if (type.startsWith("struct[")) return decodeStructs(series);
  if (isDecimalType(type)) return computeFrom(series, nth(0).cast("String")).toArray();
  if (type === "time") return unpackColumn(readKnown(series, "int64"));
  // An instant is the same in every zone, and JS may lack the one that Polars names.
  const dtype = type === "f16" ? "float64" : dtypeOfDisplayed(type.replace(/, .*\]$/, "]"));
  if (dtype === "unknown") return decodeBytes(series);
  return columnToNaturalValues(readKnown(series, dtype));
}
