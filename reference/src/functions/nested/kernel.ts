/** What the functions on lists and structs share. Their operands are all of one length, never 0. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { AnyFunctionName, Call } from "@isoframe/standard/plan/expression";
import type { Operands } from "../kernel.ts";

/**
 * Runs a lambda's body once, over whole columns of arguments. `rows` gives the row that each entry
 * belongs to, and is asked only if the body reads something from outside.
 */
export type Lambda = (rows: () => Int32Array, ...args: ColumnData[]) => ColumnData;

/** A function reads as many of `lambdas` as it has. */
export type NestedKernel<Name extends AnyFunctionName> = (
  operands: Operands,
  call: Call<Name>,
  lambdas: readonly [Lambda, Lambda],
) => ColumnData;

export type NestedKernels<Names extends AnyFunctionName> = {
  readonly [Name in Names]: NestedKernel<Name>;
};
