import type { ColumnData } from "@isoframe/standard/data/column-data";
import { isBigintBacked } from "@isoframe/standard/dtypes";
import type { NullFunctions } from "@isoframe/standard/plan/expression";
import {
  floatsOf,
  fromBigints,
  fromNumbers,
  makeColumn,
  numbersOf,
  wordsOf,
} from "./column/lanes.ts";
import { bitAt, explicitMask, type Mask, packBits, spreadMask } from "./column/null-mask.ts";
import { truthOf } from "./column/positions.ts";
import { type Kernels, resultLength, rowMask } from "./kernel.ts";

function chooseMask(
  picks: Uint8Array,
  first: ColumnData,
  second: ColumnData,
  length: number,
): Mask {
  if (first.validity === null && second.validity === null) return null;
  const [a, b] = [explicitMask(first, length), explicitMask(second, length)];
  const mask = packBits(picks);
  for (let at = 0; at < mask.length; at++) mask[at] = (mask[at]! & a[at]!) | (~mask[at]! & b[at]!);
  return mask;
}

/** The value of `first` on the rows where `picks` is 1, and of `second` on the others. */
function choose(
  picks: Uint8Array,
  first: ColumnData,
  second: ColumnData,
  validity: Mask,
): ColumnData {
  const { dtype } = first;
  const { length } = picks;
  const [i, j] = [rowMask(first), rowMask(second)];
  if (dtype === "string" || dtype === "unknown") {
    const [a, b] = [first.values, second.values];
    const out = new Array<unknown>(length);
    for (let row = 0; row < length; row++) out[row] = picks[row] ? a[row & i] : b[row & j];
    return makeColumn(dtype, out, validity);
  }
  // Numbers are blended as words, which takes no branch and so costs the same for any condition.
  const isWide = isBigintBacked(dtype);
  const [x, y] = isWide
    ? [first.values as BigInt64Array, second.values as BigInt64Array]
    : [numbersOf(first), numbersOf(second)];
  const out = new (x.constructor as Float64ArrayConstructor)(length);
  const [a, b, words] = [wordsOf(x), wordsOf(y), wordsOf(out)];
  const width = x.BYTES_PER_ELEMENT / 4;
  for (let row = 0; row < length; row++) {
    const pick = 0 - picks[row]!;
    const fromA = width * (row & i);
    const fromB = width * (row & j);
    const to = width * row;
    words[to] = (a[fromA]! & pick) | (b[fromB]! & ~pick);
    if (width === 2) words[to + 1] = (a[fromA + 1]! & pick) | (b[fromB + 1]! & ~pick);
  }
  return isWide
    ? fromBigints(dtype, out as unknown as BigInt64Array, validity)
    : fromNumbers(dtype, out, validity);
}

/** 1 on each of `length` rows where the operand is null. */
export function nullFlags(column: ColumnData, length = column.length): Uint8Array {
  const flags = new Uint8Array(length);
  const validity = spreadMask(column, length);
  if (validity !== null)
    for (let row = 0; row < length; row++) flags[row] = bitAt(validity, row) ^ 1;
  return flags;
}

export const nulls: Kernels<keyof NullFunctions> = {
  isNull: ([column]) => makeColumn("bool", nullFlags(column)),
  isNaN([column]) {
    const floats = floatsOf(column);
    const flags = new Uint8Array(floats.length);
    for (let row = 0; row < flags.length; row++) flags[row] = +Number.isNaN(floats[row]);
    return makeColumn("bool", flags, column.validity);
  },
  coalesce([column, filler]) {
    if (column.validity === null) return column;
    const length = resultLength(column, filler);
    const picks = nullFlags(column, length);
    const validity = filler.validity === null ? null : chooseMask(picks, filler, column, length);
    return choose(picks, filler, column, validity);
  },
  when([condition, first, second]) {
    const picks = truthOf(condition);
    if (picks.length === 1) return picks[0] ? first : second;
    return choose(picks, first, second, chooseMask(picks, first, second, picks.length));
  },
};
