/** A user's DataFrame or LazyFrame in, and a DataFrame out. */
import type { Field } from "@isoframe/standard/data/column-data";
import { type Dtype, formatDtype, isDatetime } from "@isoframe/standard/dtypes";
import { show, UnsupportedError, ValueError } from "@isoframe/standard/errors";
import type { DataFrame } from "nodejs-polars";
import {
  type Frame,
  frameOf,
  isOfOtherCopy,
  type Json,
  type LazyFrame,
  type Series,
  toRust,
  unwrapFrame,
  wrapFrame,
} from "../library/binding.ts";
import { col, type Expr, nth } from "../library/expr.ts";
import { requireWellFormed } from "../library/literals.ts";
import { polarsName } from "../library/names.ts";
import { computeFrom } from "../library/query.ts";
import {
  asTicks,
  datetimeType,
  isCategoricalType,
  isDecimalType,
  polarsType,
  shapedType,
  withoutArrays,
} from "../library/types.ts";
import { polarsZone } from "../library/zones.ts";
import type { ForeignValues, Table } from "../table.ts";
import { NULL_TYPE, SourceColumn, typeThatCame, withNullTypes } from "./came-as.ts";
import { withFieldNames } from "./field-names.ts";
import { isDecimal } from "./load.ts";
import { displayedType, type NativeType, nativeTypes } from "./native-types.ts";
import { restoreDecimals, restoreNativeValues } from "./native-values.ts";
import { readColumn } from "./read.ts";

function nativeField(source: LazyFrame, name: string, found: NativeType): Field {
  const { type, dtype } = found;
  if (dtype === "unknown") return { name, dtype, native: { type, decimal: isDecimalType(type) } };
  if (!found.saysMore) return { name, dtype };
  if (type === "null") return { name, dtype, untyped: true, cameAs: NULL_TYPE };
  const cameAs = new SourceColumn(source, name, dtype);
  if (type === "enum") return { name, dtype, cameAs, categories: cameAs.declaredCategories() };
  if (isCategoricalType(type)) return { name, dtype, cameAs, categories: cameAs.usedCategories() };
  return { name, dtype, cameAs };
}

function adoptedColumn(name: string, type: NativeType): Expr | undefined {
  const { dtype, isAsHeld, stored } = type;
  // Polars' joins panic on some arrays that lie in several chunks.
  if (dtype === "unknown" && type.hasArray) return col(name).call("Rechunk");
  if (isAsHeld) return undefined;
  const held = shapedType(dtype, polarsType, (field) => field);
  // One cast that changed both an array and its leaves would show a Categorical as its codes.
  const lists = col(name).cast(stored).cast(withoutArrays(stored));
  return withFieldNames(lists.cast(held), dtype, polarsName);
}

export function adoptNative(native: unknown): Table {
  const frame = unwrapFrame(native);
  if (frame === undefined && isOfOtherCopy(native)) {
    throw new ValueError(
      "this frame was made by another copy of nodejs-polars than the one that isoframe has loaded.",
      "Install one version only; npm ls nodejs-polars lists them.",
    );
  }
  if (frame === undefined) {
    throw new ValueError(
      `fromNative needs a nodejs-polars DataFrame or LazyFrame, not ${show(native)}.`,
      "Use fromRows or fromColumns for plain data, or await from() for another library's table.",
    );
  }
  let source = "lazy" in frame ? frame.lazy() : frame;
  let names: string[];
  let types: NativeType[];
  try {
    names = source.columns;
    types = nativeTypes(source);
  } catch (cause) {
    const reason = (cause as Error).message.split("\n")[0]!;
    throw new ValueError(`Polars cannot plan this LazyFrame: ${reason}`, undefined, { cause });
  }
  const fields = names.map((name, at) => nativeField(source, name, types[at]!));
  const converted = names.map((name, at) => adoptedColumn(name, types[at]!));
  if (names.some((name, at) => converted[at] !== undefined || polarsName(name) !== name)) {
    const columns = names.map((name, at) => (converted[at] ?? col(name)).alias(polarsName(name)));
    source = source.select(columns.map((column) => toRust(column.inline())));
  }
  return {
    fields,
    foreign: new Map(),
    source,
    mostRows: "lazy" in frame ? frame.height : Infinity,
  };
}

function naturalLeafType(name: string, dtype: Dtype): Json {
  if (!isDatetime(dtype) || dtype.timeZone === undefined) return polarsType(dtype);
  const zone = polarsZone(dtype.timeZone);
  if (zone !== undefined) return datetimeType(dtype.unit, zone);
  throw new UnsupportedError(
    `Polars has no time zone ${show(dtype.timeZone)}, which column ${show(name)} is in as ${formatDtype(dtype)}.`,
    'Cast the column to a named zone such as "UTC" first, which keeps its instants.',
  );
}

/** Puts back the zones, the names of fields and the type that the column came as. */
function withNaturalType(series: Series, field: Field): Series {
  const { name, dtype } = field;
  const held = nth(0);
  const type = shapedType(dtype, (leaf) => naturalLeafType(name, leaf));
  const hasZone = JSON.stringify(type) !== JSON.stringify(polarsType(dtype));
  const zoned = hasZone ? held.cast(shapedType(dtype, asTicks)).cast(type) : held;
  const original = typeThatCame(field);
  const named = withFieldNames(
    original === undefined ? zoned : withNullTypes(zoned, original),
    dtype,
    (member) => requireWellFormed(member, "the name of a field"),
  );
  const natural =
    original === undefined ? named : named.cast(withoutArrays(original), true).cast(original, true);
  return natural === held ? series : computeFrom(series, natural);
}

function naturalSeries(series: Series, field: Field, foreign: ForeignValues): Series {
  const { name, dtype } = field;
  if (dtype !== "unknown") return withNaturalType(series, field);
  if (foreign.has(name))
    return restoreNativeValues(readColumn(series, field, foreign).values as unknown[], field);
  const isText = isDecimal(field) && displayedType(series) === "str";
  return isText ? restoreDecimals(series, field) : series;
}

export function toNativeFrame(
  frame: Frame,
  fields: readonly Field[],
  foreign: ForeignValues,
): DataFrame {
  const columns = frame.getColumns().map((series, at) => {
    const field = fields[at]!;
    const natural = naturalSeries(series, field, foreign);
    natural.rename(requireWellFormed(field.name, "a column name"));
    return natural;
  });
  return wrapFrame(frameOf(columns));
}
