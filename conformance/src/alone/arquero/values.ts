/** Arquero's columns hold JavaScript's values, and have no dtypes. */
import type { Dtype } from "@isoframe/standard";
import type { NestedValue, Table } from "../../case/case.ts";
import { print, printValues } from "../../case/print.ts";
import { isDuration, isNested, isPointInTime, zoneOf } from "../../oracle/values/dtypes.ts";
import { arrayOf, dateOf, nestedLiteral, objectOf } from "../literals.ts";
import { absent } from "../phrasebook.ts";

export function requireDtype(dtype: Dtype): void {
  if (dtype === "float32") absent("Arquero computes with JavaScript's numbers, not in float32.");
  if (isDuration(dtype)) absent("Arquero has no durations.");
  if ((zoneOf(dtype) ?? "UTC") !== "UTC") absent("Arquero's dates have no time zone.");
}

function leaf(value: NonNullable<NestedValue>, dtype: Dtype): string {
  requireDtype(dtype);
  if (!isPointInTime(dtype)) return print(value);
  return print(dateOf(value as number, dtype) ?? absent("A Date cannot hold this time."));
}

export function literal(value: NestedValue, dtype: Dtype): string {
  return nestedLiteral(value, dtype, leaf);
}

export function tableLiteral(table: Table): string {
  const columns = table.map(({ name, dtype, values }) => {
    requireDtype(dtype);
    const isPlain = !isPointInTime(dtype) && !isNested(dtype);
    const each = (value: NestedValue): string => literal(value, dtype);
    return [name, isPlain ? printValues(values) : arrayOf(values.map(each))] as const;
  });
  return `aq.table(${objectOf(columns)})`;
}
