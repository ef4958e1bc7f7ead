/** A user's DataFrame or LazyFrame in, and a DataFrame out. */
import type { Field } from "@isoframe/standard/data/column-data";
import { type DatetimeDtype, formatDtype, isDatetime } from "@isoframe/standard/dtypes";
import { show, UnsupportedError, ValueError } from "@isoframe/standard/errors";
import type { DataFrame } from "nodejs-polars";
import {
  type Frame,
  frameOf,
  type LazyFrame,
  type Series,
  toRust,
  unwrapFrame,
  wrapFrame,
} from "../library/binding.ts";
import { col, type Expr, nth } from "../library/expr.ts";
import { requireWellFormed } from "../library/literals.ts";
import { polarsName } from "../library/names.ts";
import { selectFrom } from "../library/query.ts";
import { datetimeType, dtypeOfDisplayed, polarsType } from "../library/types.ts";
import { polarsZone } from "../library/zones.ts";
import type { ForeignValues, Table } from "../table.ts";
import { isDecimal } from "./load.ts";
import { restoreDecimals, restoreNativeValues, WIDE_INTEGERS } from "./native-values.ts";
import { readColumn } from "./read.ts";

/**
 * The type of each column as Polars displays it. The binding's `dtype` panics on a Binary column
 * and a LazyFrame has none, but the planner folds these names into constants without running.
 */
function displayedTypes(frame: LazyFrame, names: readonly string[]): string[] {
  const types = names.map((name, at) =>
    col(name)
      .wrap((input) => ({ DataTypeFunction: { Display: { OfExpr: input } } }))
      .alias(String(at)),
  );
  const plan = frame.select(types.map((type) => toRust(type.inline()))).describePlan();
  const found = plan.slice(0, plan.indexOf("\n")).matchAll(/"([^"]*)"\.alias\("\d+"\)/g);
  return Array.from(found, (match) => match[1]!);
}

function fieldOf(name: string, type: string): Field {
  const dtype = dtypeOfDisplayed(type);
  if (dtype !== "unknown") return { name, dtype };
  const decimal = type.startsWith("decimal") || WIDE_INTEGERS.has(type);
  return { name, dtype, native: { type, decimal } };
}

function adoptedColumn({ name, dtype }: Field, type: string): Expr | undefined {
  const isZoned = isDatetime(dtype) && dtype.timeZone !== undefined;
  if (isZoned) return col(name).cast("Int64").cast(polarsType(dtype));
  return dtype === "string" && type !== "str" ? col(name).cast("String") : undefined;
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
  let types: string[];
  try {
    names = source.columns;
    types = displayedTypes(source, names);
  } catch (cause) {
    const reason = (cause as Error).message.split("\n")[0]!;
    throw new ValueError(`Polars cannot plan this LazyFrame: ${reason}`, undefined, { cause });
  }
  const fields = names.map((name, at) => fieldOf(name, types[at]!));
  const converted = fields.map((field, at) => adoptedColumn(field, types[at]!));
  if (names.some((name, at) => converted[at] !== undefined || polarsName(name) !== name)) {
    const columns = names.map((name, at) => (converted[at] ?? col(name)).alias(polarsName(name)));
    source = source.select(columns.map((column) => toRust(column.inline())));
  }
  return { fields, foreign: new Map(), source };
}

function withZone(series: Series, name: string, dtype: DatetimeDtype): Series {
  const zone = polarsZone(dtype.timeZone!);
  if (zone === undefined) {
    throw new UnsupportedError(
      `Polars has no time zone ${show(dtype.timeZone)}, which column ${show(name)} is in as ${formatDtype(dtype)}.`,
      'Cast the column to a named zone such as "UTC" first, which keeps its instants.',
    );
  }
  return selectFrom(frameOf([series]), [
    nth(0).cast("Int64").cast(datetimeType(dtype.unit, zone)),
  ])[0]!;
}

function naturalSeries(series: Series, field: Field, foreign: ForeignValues): Series {
  const { name, dtype } = field;
  if (isDatetime(dtype) && dtype.timeZone !== undefined) return withZone(series, name, dtype);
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
