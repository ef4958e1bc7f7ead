import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { LogicFunctions } from "@isoframe/standard/plan/expression";
import { makeColumn } from "./column/lanes.ts";
import { explicitMask, type Mask, packBits } from "./column/null-mask.ts";
import { type Kernel, type Kernels, resultLength, rowMask } from "./kernel.ts";

export function negate({ values, validity, length }: ColumnData): ColumnData {
  const flags = values as Uint8Array;
  const negated = new Uint8Array(length);
  for (let row = 0; row < length; row++) negated[row] = flags[row]! ^ 1;
  return makeColumn("bool", negated, validity);
}

/** The bits of a bool operand's values, over `length` rows. */
function valueBits(column: ColumnData, length: number): Uint8Array {
  const values = column.values as Uint8Array;
  return explicitMask(
    { dtype: "bool", length: column.length, values, validity: packBits(values) },
    length,
  );
}

/** A result is known where both operands are, or where one is known to be the deciding value. */
function kleeneMask(left: ColumnData, right: ColumnData, deciding: boolean): Mask {
  if (left.validity === null && right.validity === null) return null;
  const length = resultLength(left, right);
  const [a, knownA] = [valueBits(left, length), explicitMask(left, length)];
  const [b, knownB] = [valueBits(right, length), explicitMask(right, length)];
  const flip = deciding ? 0 : 0xff;
  return a.map(
    (_, at) => (knownA[at]! & (knownB[at]! | (a[at]! ^ flip))) | (knownB[at]! & (b[at]! ^ flip)),
  );
}

function connective(deciding: boolean): Kernel<"and" | "or"> {
  return ([left, right]) => {
    const [a, b] = [left.values as Uint8Array, right.values as Uint8Array];
    const [i, j] = [rowMask(a), rowMask(b)];
    const out = new Uint8Array(resultLength(left, right));
    // Two flags add up to 2 if both are set; with 1 more, if either is.
    const extra = +deciding;
    for (let row = 0; row < out.length; row++) out[row] = (a[row & i]! + b[row & j]! + extra) >> 1;
    return makeColumn("bool", out, kleeneMask(left, right, deciding));
  };
}

export const logic: Kernels<keyof LogicFunctions> = {
  and: connective(false),
  or: connective(true),
  not: ([column]) => negate(column),
};
