import { type ColumnData, packColumn } from "@isoframe/standard/data/column-data";
import { isBigintBacked } from "@isoframe/standard/dtypes";
import type { ComparisonFunctions } from "@isoframe/standard/plan/expression";
import { fromBits, packBits } from "./column/bits.ts";
import { highWordBias, makeColumn, type Numbers, numbersOf, wordsOf } from "./column/lanes.ts";
import { complement, unite } from "./column/null-mask.ts";
import { bothValid, type Kernels, resultLength, rowMask } from "./kernel.ts";
import { compareCodePoints } from "./keys/code-points.ts";
import { hasMatch } from "./keys/match.ts";
import { negate } from "./logic.ts";

/** The other three relations are these with the operands swapped, or the result negated. */
type Relation = "equal" | "less" | "atMost";

type NumberLoop = (out: Uint8Array, a: Numbers, i: number, b: Numbers, j: number) => void;

const NUMBER_LOOPS: Readonly<Record<Relation, NumberLoop>> = {
  equal(out, a, i, b, j) {
    for (let row = 0; row < out.length; row++) out[row] = +(a[row & i]! === b[row & j]!);
  },
  less(out, a, i, b, j) {
    for (let row = 0; row < out.length; row++) out[row] = +(a[row & i]! < b[row & j]!);
  },
  atMost(out, a, i, b, j) {
    for (let row = 0; row < out.length; row++) out[row] = +(a[row & i]! <= b[row & j]!);
  },
};

function compareWide(
  out: Uint8Array,
  left: ColumnData,
  right: ColumnData,
  relation: Relation,
): void {
  const [a, b] = [wordsOf(left.values), wordsOf(right.values)];
  const [i, j] = [rowMask(left), rowMask(right)];
  const bias = highWordBias(left.dtype);
  const ifLess = +(relation !== "equal");
  const ifEqual = +(relation !== "less");
  for (let row = 0; row < out.length; row++) {
    const x = 2 * (row & i);
    const y = 2 * (row & j);
    const sameHigh = +(a[x + 1] === b[y + 1]);
    const less =
      +((a[x + 1]! ^ bias) < (b[y + 1]! ^ bias)) | (sameHigh & +(a[x]! >>> 0 < b[y]! >>> 0));
    out[row] = (less & ifLess) | (sameHigh & +(a[x] === b[y]) & ifEqual);
  }
}

function compareStrings(
  out: Uint8Array,
  left: ColumnData,
  right: ColumnData,
  relation: Relation,
): void {
  const [a, b] = [left.values as string[], right.values as string[]];
  const [i, j] = [rowMask(left), rowMask(right)];
  if (relation === "equal") {
    for (let row = 0; row < out.length; row++) out[row] = +(a[row & i] === b[row & j]);
    return;
  }
  const bound = relation === "less" ? 0 : 1;
  for (let row = 0; row < out.length; row++)
    out[row] = +(compareCodePoints(a[row & i]!, b[row & j]!) < bound);
}

export function compare(left: ColumnData, relation: Relation, right: ColumnData): ColumnData {
  const out = new Uint8Array(resultLength(left, right));
  if (left.dtype === "string") compareStrings(out, left, right, relation);
  else if (isBigintBacked(left.dtype)) compareWide(out, left, right, relation);
  else
    NUMBER_LOOPS[relation](out, numbersOf(left), rowMask(left), numbersOf(right), rowMask(right));
  return makeColumn("bool", out, bothValid(left, right));
}

export const comparison: Kernels<keyof ComparisonFunctions> = {
  eq: ([left, right]) => compare(left, "equal", right),
  ne: ([left, right]) => negate(compare(left, "equal", right)),
  lt: ([left, right]) => compare(left, "less", right),
  le: ([left, right]) => compare(left, "atMost", right),
  gt: ([left, right]) => compare(right, "less", left),
  ge: ([left, right]) => compare(right, "atMost", left),
  isIn([column], { options }) {
    const found = hasMatch([column], [packColumn(column.dtype, options.values)]);
    const { validity } = column;
    if (validity === null || !options.values.includes(null)) return makeColumn("bool", found);
    return fromBits(unite(packBits(found), complement(validity)), column.length);
  },
};
