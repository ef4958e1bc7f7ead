/** The dtypes of a user's columns, found without running their query. */
import { type Dtype, isDatetime } from "@isoframe/standard/dtypes/dtype";
import { LimitError, ValueError } from "@isoframe/standard/basics/errors";
import { MAX_DTYPE_DEPTH } from "@isoframe/standard/basics/limits";
import { listDtype, structDtype } from "@isoframe/standard/dtypes/nested";
import { frameOf, type LazyFrame, type Series, toRust } from "../library/binding.ts";
import { col, type Expr } from "../library/expr.ts";
import type { Json } from "../library/json.ts";
import { polarsName } from "../library/names.ts";
import { asTicks, dtypeOfDisplayed, isCategoricalType } from "../library/types.ts";

export interface NativeType {
  /** As Polars displays it. */
  readonly type: string;
  readonly dtype: Dtype;
  /** Whether it is the type in which the adapter holds that dtype. */
  readonly isAsHeld: boolean;
  /** Whether its dtype alone would give another type back. */
  readonly saysMore: boolean;
  /** The type with the same lists, arrays and structs, around the leaves as they are stored. */
  readonly stored: Json;
  readonly hasArray: boolean;
}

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

export function displayedType(series: Series): string {
  const frame = frameOf([series]);
  return displayedTypes(frame.lazy(), frame.columns)[0]!;
}

/** All of a series' type, as a cast takes it. Only the serialized plan of a frame tells it. */
export function exactType(series: Series): Json {
  const plan = frameOf([series.slice(0, 0)])
    .lazy()
    .serialize("json");
  const { DataFrameScan } = JSON.parse(plan.toString()) as {
    DataFrameScan: { schema: { fields: Record<string, Json> } };
  };
  return Object.values(DataFrameScan.schema.fields)[0]!;
}

/** The outer width in "array[f64, 2]" or "array[f64, (2, 3)]". */
export function widthOf(displayed: string): number {
  return Number(/, \(?(\d+)(?:, \d+)*\)?\]$/.exec(displayed)![1]);
}

function unknownType(type: string, hasArray = false): NativeType {
  return { type, dtype: "unknown", isAsHeld: true, saysMore: false, stored: "Null", hasArray };
}

function leafType(type: string): NativeType {
  const dtype = dtypeOfDisplayed(type);
  const saysMore = type === "enum" || type === "null" || isCategoricalType(type);
  const isZoned = isDatetime(dtype) && dtype.timeZone !== undefined;
  return {
    type,
    dtype,
    isAsHeld: !saysMore && !isZoned,
    saysMore,
    stored: asTicks(dtype),
    hasArray: false,
  };
}

/** A struct is displayed without its fields, so the planner is asked to take it apart. */
function nativeType(frame: LazyFrame, name: string, type: string, depth: number): NativeType {
  const kind = /^(list|array|struct)\[/.exec(type)?.[1];
  if (kind === undefined || depth === MAX_DTYPE_DEPTH) return leafType(type);
  // The binding's unnest may put the column's name before that of each field.
  const only = (column: Expr): LazyFrame => frame.select([toRust(column.alias("").inline())]);
  const inside = kind === "struct" ? only(col(name)).unnest([""]) : only(col(name).elements());
  const names = inside.columns;
  const members = nativeTypes(inside, depth + 1);
  const hasArray = kind === "array" || members.some((member) => member.hasArray);
  if (members.length === 0 || members.some(({ dtype }) => dtype === "unknown"))
    return unknownType(type, hasArray);
  const isAsHeld = members.every((member) => member.isAsHeld) && !hasArray;
  const saysMore = members.some((member) => member.saysMore) || hasArray;
  if (kind !== "struct") {
    const inner = members[0]!;
    const stored =
      kind === "list" ? { List: inner.stored } : { Array: [inner.stored, widthOf(type)] };
    return { type, dtype: listDtype(inner.dtype), isAsHeld, saysMore, stored, hasArray };
  }
  return {
    type,
    dtype: structDtype(names.map((field, at) => ({ name: field, dtype: members[at]!.dtype }))),
    isAsHeld: isAsHeld && names.every((field) => polarsName(field) === field),
    saysMore,
    hasArray,
    stored: { Struct: names.map((field, at) => ({ name: field, dtype: members[at]!.stored })) },
  };
}

/** A list or a struct has a dtype if every leaf has one. */
export function nativeTypes(frame: LazyFrame, depth = 0): NativeType[] {
  const names = frame.columns;
  if (names.length === 0) return [];
  return displayedTypes(frame, names).map((type, at) => {
    try {
      return nativeType(frame, names[at]!, type, depth);
    } catch (error) {
      // No dtype has so many fields, or this zone.
      if (error instanceof LimitError || error instanceof ValueError) return unknownType(type);
      throw error;
    }
  });
}
