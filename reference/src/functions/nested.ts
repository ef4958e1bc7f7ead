import type { ColumnData } from "@isoframe/standard/data/column-data";
import { isNested } from "@isoframe/standard/dtypes/nested";
import type { Call } from "@isoframe/standard/plan/expression";
import type { LambdaFunctions, NestedFunctionName } from "@isoframe/standard/plan/nested-functions";
import type { Operands } from "./kernel.ts";
import { access } from "./nested/access.ts";
import { assemble } from "./nested/assemble.ts";
import { choices } from "./nested/choose.ts";
import { listCombinations } from "./nested/combinations.ts";
import type { Lambda, NestedKernels } from "./nested/kernel.ts";
import { loops } from "./nested/loops.ts";
import { perElement } from "./nested/per-element.ts";
import { listReductions } from "./nested/reduce.ts";
import { structs } from "./nested/structs.ts";

type Name = Exclude<NestedFunctionName, keyof LambdaFunctions> | keyof typeof choices;

const KERNELS: NestedKernels<Name> = {
  ...structs,
  ...choices,
  ...access,
  ...assemble,
  ...listReductions,
  ...perElement,
  ...loops,
  listCombinations,
};

export type NestedCall = Call<Name>;

export function isNestedCall(call: Call): boolean {
  return call.fn in choices ? isNested(call.dtype) : call.fn in KERNELS;
}

export function applyNested<Fn extends Name>(
  call: Call<Fn>,
  operands: readonly ColumnData[],
  lambdas: readonly Lambda[],
): ColumnData {
  return KERNELS[call.fn](operands as Operands, call, lambdas as [Lambda, Lambda]);
}
