/**
 * What the elementwise functions share. An operand has either a value for each row or just one,
 * which stands for all of them; no operand is empty.
 */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { Call, FunctionName } from "@isoframe/standard/plan/expression";
import { intersect, type Mask, spreadMask } from "../column/null-mask.ts";

/** A function reads as many of these as it has operands. */
export type Operands = readonly [ColumnData, ColumnData, ColumnData];

export type Kernel<Name extends FunctionName> = (
  operands: Operands,
  call: Call<Name>,
) => ColumnData;

export type Kernels<Names extends FunctionName> = { readonly [Name in Names]: Kernel<Name> };

export function resultLength(...operands: readonly ColumnData[]): number {
  return Math.max(...operands.map(({ length }) => length));
}

/** `values[row & rowMask(values)]` reads either kind of operand, so one loop serves for both. */
export function rowMask({ length }: { readonly length: number }): number {
  return length === 1 ? 0 : -1;
}

/** The rows on which neither operand is null. */
export function bothValid(left: ColumnData, right: ColumnData): Mask {
  const length = resultLength(left, right);
  return intersect(spreadMask(left, length), spreadMask(right, length));
}
