import type { ColumnData } from "@isoframe/standard/data/column-data";
import { isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import type { NullFunctions } from "@isoframe/standard/plan/expression";
import { fromBits, truthOf } from "../column/bits.ts";
import { Repeated } from "../column/gather.ts";
import { floatsOf, fromNumbers, makeColumn, numbersOf, wordsOf } from "../column/lanes.ts";
import { complement, explicitMask, intersect, type Mask, unite } from "../column/null-mask.ts";
import { rowsIn } from "../column/positions.ts";
import { type Kernels, resultLength, rowMask } from "./kernel.ts";

/** A copy of `base` over `length` rows, with the values of `patch` on the rows in `picks`. */
function overlay(
  base: ColumnData,
  patch: ColumnData,
  picks: Uint8Array,
  length: number,
  validity: Mask,
): ColumnData {
  const { dtype } = base;
  const rows = rowsIn(picks, length);
  const mask = rowMask(patch);
  const copy = base.length === length ? base.values.slice() : new Repeated(base, length).values;
  if (Array.isArray(copy)) {
    const items = patch.values;
    for (let at = 0; at < rows.length; at++) copy[rows[at]!] = items[rows[at]! & mask];
  } else if (isBigintBacked(dtype)) {
    const [target, source] = [wordsOf(copy), wordsOf(patch.values)];
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at]!;
      target[2 * row] = source[2 * (row & mask)]!;
      target[2 * row + 1] = source[2 * (row & mask) + 1]!;
    }
  } else {
    const [target, source] = [numbersOf(makeColumn(dtype, copy)), numbersOf(patch)];
    for (let at = 0; at < rows.length; at++) target[rows[at]!] = source[rows[at]! & mask]!;
    return fromNumbers(dtype, target, validity);
  }
  return makeColumn(dtype, copy, validity);
}

export const nulls: Kernels<keyof NullFunctions> = {
  isNull: ([column]) => fromBits(complement(explicitMask(column, column.length)), column.length),
  isNaN([column]) {
    const floats = floatsOf(column);
    const flags = new Uint8Array(floats.length);
    for (let row = 0; row < flags.length; row++) flags[row] = +Number.isNaN(floats[row]);
    return makeColumn("bool", flags, column.validity);
  },
  coalesce([column, filler]) {
    if (column.validity === null) return column;
    const length = resultLength(column, filler);
    const present = explicitMask(column, length);
    const validity = filler.validity && unite(present, explicitMask(filler, length));
    return overlay(column, filler, complement(present), length, validity);
  },
  when([condition, first, second]) {
    const { length } = condition;
    const picks = truthOf(condition);
    if (length === 1) return picks[0]! & 1 ? first : second;
    const validity =
      (first.validity ?? second.validity) &&
      unite(
        intersect(picks, explicitMask(first, length)),
        intersect(complement(picks), explicitMask(second, length)),
      );
    return overlay(second, first, picks, length, validity);
  },
};
