/** Logic works on bits, eight rows at a time, which also puts values and nulls in the same form. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { LogicFunctions } from "@isoframe/standard/plan/expression";
import { bitsOf, fromBits } from "../column/bits.ts";
import { complement, explicitMask, intersect, type Mask, unite } from "../column/null-mask.ts";
import { type Kernel, type Kernels, resultLength } from "./kernel.ts";

export function negate(column: ColumnData): ColumnData {
  return fromBits(complement(bitsOf(column)), column.length, column.validity);
}

function connective(deciding: boolean): Kernel<"and" | "or"> {
  return ([left, right]) => {
    const length = resultLength(left, right);
    const [a, b] = [bitsOf(left, length), bitsOf(right, length)];
    let validity: Mask = null;
    if (left.validity !== null || right.validity !== null) {
      // A result is known where both operands are, or where one is known to be the deciding value.
      const [knownA, knownB] = [explicitMask(left, length), explicitMask(right, length)];
      const decides = (bits: Uint8Array, known: Uint8Array): Uint8Array =>
        intersect(known, deciding ? bits : complement(bits));
      validity = unite(intersect(knownA, knownB), unite(decides(a, knownA), decides(b, knownB)));
    }
    return fromBits(deciding ? unite(a, b) : intersect(a, b), length, validity);
  };
}

export const logic: Kernels<keyof LogicFunctions> = {
  and: connective(false),
  or: connective(true),
  not: ([column]) => negate(column),
};
