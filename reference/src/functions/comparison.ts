import { type ColumnData, packColumn } from "@isoframe/standard/data/column-data";
import { isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import type { ComparisonFunctions } from "@isoframe/standard/plan/expression";
import { nextAbove, within } from "./bounds.ts";
import { fromBits, packBits } from "../column/bits.ts";
import { highWordBias, makeColumn, type Numbers, numbersOf, wordsOf } from "../column/lanes.ts";
import { complement, unite } from "../column/null-mask.ts";
import { bothValid, type Kernels, resultLength, rowMask } from "./kernel.ts";
import { compareCodePoints } from "../keys/code-points.ts";
import { hasMatch } from "../keys/match.ts";
import { negate } from "./logic.ts";

/** The other three relations are these with the operands swapped, or the result negated. */
type Relation = "equal" | "less" | "atMost";

type NumberLoop = (out: Uint8Array, a: Numbers, b: Numbers) => void;

const NUMBER_LOOPS: Readonly<Record<Relation, NumberLoop>> = {
  equal(out, a, b) {
    let row = 0;
    for (const last = out.length - 3; row < last; row += 4) {
      out[row] = +(a[row] === b[row]);
      out[row + 1] = +(a[row + 1] === b[row + 1]);
      out[row + 2] = +(a[row + 2] === b[row + 2]);
      out[row + 3] = +(a[row + 3] === b[row + 3]);
    }
    for (; row < out.length; row++) out[row] = +(a[row] === b[row]);
  },
  less(out, a, b) {
    let row = 0;
    for (const last = out.length - 3; row < last; row += 4) {
      out[row] = +(a[row]! < b[row]!);
      out[row + 1] = +(a[row + 1]! < b[row + 1]!);
      out[row + 2] = +(a[row + 2]! < b[row + 2]!);
      out[row + 3] = +(a[row + 3]! < b[row + 3]!);
    }
    for (; row < out.length; row++) out[row] = +(a[row]! < b[row]!);
  },
  atMost(out, a, b) {
    let row = 0;
    for (const last = out.length - 3; row < last; row += 4) {
      out[row] = +(a[row]! <= b[row]!);
      out[row + 1] = +(a[row + 1]! <= b[row + 1]!);
      out[row + 2] = +(a[row + 2]! <= b[row + 2]!);
      out[row + 3] = +(a[row + 3]! <= b[row + 3]!);
    }
    for (; row < out.length; row++) out[row] = +(a[row]! <= b[row]!);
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

/** The bits of a comparison between numbers, of which one side is a single value. */
function compareWithValue(left: Numbers, relation: Relation, right: Numbers): Uint8Array {
  const isUpperBound = right.length === 1;
  const [values, value] = isUpperBound ? [left, right[0]!] : [right, left[0]!];
  if (relation === "equal") return within(values, value, value);
  return isUpperBound
    ? within(values, -Infinity, relation === "less" ? -nextAbove(-value) : value)
    : within(values, relation === "less" ? nextAbove(value) : value, Infinity);
}

export function compare(left: ColumnData, relation: Relation, right: ColumnData): ColumnData {
  const length = resultLength(left, right);
  const validity = bothValid(left, right);
  const isNumbers = left.dtype !== "string" && !isBigintBacked(left.dtype);
  if (isNumbers && left.length !== right.length) {
    return fromBits(
      compareWithValue(numbersOf(left), relation, numbersOf(right)),
      length,
      validity,
    );
  }
  const out = new Uint8Array(length);
  if (isNumbers) NUMBER_LOOPS[relation](out, numbersOf(left), numbersOf(right));
  else (left.dtype === "string" ? compareStrings : compareWide)(out, left, right, relation);
  return makeColumn("bool", out, validity);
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
