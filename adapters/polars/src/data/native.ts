/** A user's DataFrame or LazyFrame in, and a DataFrame out. */
import type { Field } from "@isoframe/standard/data/column-data";
import { type Dtype, formatDtype, isDatetime } from "@isoframe/standard/dtypes";
import { show, UnsupportedError, ValueError } from "@isoframe/standard/errors";
import type { DataFrame } from "nodejs-polars";
import {
  type Frame,
  frameOf,
  type Json,
  type Series,
  toRust,
  unwrapFrame,
  wrapFrame,
} from "../library/binding.ts";
import { col, type Expr, nth } from "../library/expr.ts";
import { requireWellFormed } from "../library/literals.ts";
import { polarsName } from "../library/names.ts";
import { selectFrom } from "../library/query.ts";
import { datetimeType, polarsType, shapedType } from "../library/types.ts";
import { polarsZone } from "../library/zones.ts";
import type { ForeignValues, Table } from "../table.ts";
import { withFieldNames } from "./field-names.ts";
import { isDecimal } from "./load.ts";
import { displayedTypes, type NativeType, nativeTypes } from "./native-types.ts";
import { restoreDecimals, restoreNativeValues, WIDE_INTEGERS } from "./native-values.ts";
import { readColumn } from "./read.ts";

function fieldOf(name: string, { type, dtype }: NativeType): Field {
  if (dtype !== "unknown") return { name, dtype };
  const decimal = type.startsWith("decimal") || WIDE_INTEGERS.has(type);
  return { name, dtype, native: { type, decimal } };
}

/** A datetime changes its zone by way of its ticks, which keeps the instant. */
function asTicks(leaf: Dtype): Json {
  return isDatetime(leaf) ? "Int64" : polarsType(leaf);
}

function adoptedColumn(name: string, { dtype, isAsHeld }: NativeType): Expr | undefined {
  if (isAsHeld) return undefined;
  const typeWith = (leafType: typeof asTicks): Json =>
    shapedType(dtype, leafType, (field) => field);
  return withFieldNames(
    col(name).cast(typeWith(asTicks)).cast(typeWith(polarsType)),
    dtype,
    polarsName,
  );
}

export function adoptNative(native: unknown): Table {
  const frame = unwrapFrame(native);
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
  const fields = names.map((name, at) => fieldOf(name, types[at]!));
  const converted = names.map((name, at) => adoptedColumn(name, types[at]!));
  if (names.some((name, at) => converted[at] !== undefined || polarsName(name) !== name)) {
    const columns = names.map((name, at) => (converted[at] ?? col(name)).alias(polarsName(name)));
    source = source.select(columns.map((column) => toRust(column.inline())));
  }
  return { fields, foreign: new Map(), source };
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

/** Puts back the zones and the names of fields, which the adapter does not hold as they are. */
function withNaturalType(series: Series, { name, dtype }: Field): Series {
  const held = nth(0);
  const type = shapedType(dtype, (leaf) => naturalLeafType(name, leaf));
  const hasZone = JSON.stringify(type) !== JSON.stringify(polarsType(dtype));
  const zoned = hasZone ? held.cast(shapedType(dtype, asTicks)).cast(type) : held;
  const natural = withFieldNames(zoned, dtype, (field) =>
    requireWellFormed(field, "the name of a field"),
  );
  return natural === held ? series : selectFrom(frameOf([series]), [natural])[0]!;
}

function naturalSeries(series: Series, field: Field, foreign: ForeignValues): Series {
  const { name, dtype } = field;
  if (dtype !== "unknown") return withNaturalType(series, field);
  if (foreign.has(name))
    return restoreNativeValues(readColumn(series, field, foreign).values as unknown[], field);
  if (!isDecimal(field)) return series;
  const alone = frameOf([series]);
  const isText = displayedTypes(alone.lazy(), alone.columns)[0] === "str";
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
