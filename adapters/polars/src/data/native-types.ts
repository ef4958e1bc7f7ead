/** The dtypes of a user's columns, found without running their query. */
import { type Dtype, isDatetime } from "@isoframe/standard/dtypes";
import { MAX_DTYPE_DEPTH } from "@isoframe/standard/limits";
import { listDtype, structDtype } from "@isoframe/standard/nested-dtypes";
import { type LazyFrame, toRust } from "../library/binding.ts";
import { col, type Expr } from "../library/expr.ts";
import { polarsName } from "../library/names.ts";
import { dtypeOfDisplayed } from "../library/types.ts";

export interface NativeType {
  /** As Polars displays it. */
  readonly type: string;
  readonly dtype: Dtype;
  /** Whether it is the type in which the adapter holds that dtype. */
  readonly isAsHeld: boolean;
}

/**
 * The type of each column as Polars displays it. The binding's `dtype` panics on a Binary column
 * and a LazyFrame has none, but the planner folds these names into constants without running.
 */
export function displayedTypes(frame: LazyFrame, names: readonly string[]): string[] {
  const types = names.map((name, at) =>
    col(name)
      .wrap((input) => ({ DataTypeFunction: { Display: { OfExpr: input } } }))
      .alias(String(at)),
  );
  const plan = frame.select(types.map((type) => toRust(type.inline()))).describePlan();
  const found = plan.slice(0, plan.indexOf("\n")).matchAll(/"([^"]*)"\.alias\("\d+"\)/g);
  return Array.from(found, (match) => match[1]!);
}

/** A struct is displayed without its fields, so the planner is asked to take it apart. */
function nativeType(frame: LazyFrame, name: string, type: string, depth: number): NativeType {
  const kind = /^(list|array|struct)\[/.exec(type)?.[1];
  if (kind === undefined || depth === MAX_DTYPE_DEPTH) {
    const dtype = dtypeOfDisplayed(type);
    const isZoned = isDatetime(dtype) && dtype.timeZone !== undefined;
    return { type, dtype, isAsHeld: dtype === "string" ? type === "str" : !isZoned };
  }
  // The binding's unnest puts the column's name before that of each field.
  const only = (column: Expr): LazyFrame => frame.select([toRust(column.alias("").inline())]);
  const inside = kind === "struct" ? only(col(name)).unnest([""]) : only(col(name).elements());
  const names = inside.columns;
  const members = names.length === 0 ? [] : nativeTypes(inside, depth + 1);
  if (members.length === 0 || members.some(({ dtype }) => dtype === "unknown"))
    return { type, dtype: "unknown", isAsHeld: true };
  const isAsHeld = members.every((member) => member.isAsHeld);
  if (kind !== "struct")
    return { type, dtype: listDtype(members[0]!.dtype), isAsHeld: isAsHeld && kind === "list" };
  return {
    type,
    dtype: structDtype(names.map((field, at) => ({ name: field, dtype: members[at]!.dtype }))),
    isAsHeld: isAsHeld && names.every((field) => polarsName(field) === field),
  };
}

/** A list or a struct has a dtype if every leaf has one. */
export function nativeTypes(frame: LazyFrame, depth = 0): NativeType[] {
  const names = frame.columns;
  return displayedTypes(frame, names).map((type, at) => nativeType(frame, names[at]!, type, depth));
}
