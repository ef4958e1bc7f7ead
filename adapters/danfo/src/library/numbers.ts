/** Danfo.js has one kind of number, the double. These guards keep a result within its dtype. */
import {
  type Dtype,
  formatDtype,
  INTEGER_RANGES,
  isBigintBacked,
  isFloat,
  isInteger,
} from "@isoframe/standard/dtypes/dtype";
import { OverflowError, show } from "@isoframe/standard/basics/errors";
import type { CorrectionId, DanfoContext } from "../corrections.ts";
import { type Cells, isWide } from "./table.ts";

const TOO_WIDE = "a Series cannot hold an integer beyond 2^53";

/** The cells, if a Series can hold them. Otherwise the step leaves the library. */
export function computable(cells: Cells, context: DanfoContext): Cells {
  return isWide(cells) ? context.emulate(TOO_WIDE) : cells;
}

/** Parts of one column, all made wide if one of them is. */
export function alike(parts: readonly Cells[]): readonly Cells[] {
  if (!parts.some(isWide)) return parts;
  return parts.map((cells) => cells.map((cell) => (cell === null ? null : BigInt(cell as number))));
}

/** The least and greatest cell of an integer or temporal dtype, as the nearest doubles. */
export function integerBounds(dtype: Dtype): [least: number, greatest: number] {
  const [least, greatest] =
    INTEGER_RANGES[isInteger(dtype) ? dtype : dtype === "date" ? "int32" : "int64"];
  return [Number(least), Number(greatest)];
}

/** How a number that is out of range is refused, and the correction that this counts as. */
interface RangeCheck {
  readonly correction: CorrectionId;
  error(cell: number, dtype: Dtype): Error;
}

const RESULT_CHECK: RangeCheck = {
  correction: "integer-range",
  error: (cell, dtype) =>
    new OverflowError(
      `${formatDtype(dtype)} cannot hold ${show(cell)}.`,
      "Use a wider dtype, or filter such rows out first.",
    ),
};

/** Whole numbers as the integer dtype. */
export function asIntegers(
  cells: Cells,
  dtype: Dtype,
  context: DanfoContext,
  check: RangeCheck = RESULT_CHECK,
): Cells {
  const [least, greatest] = integerBounds(dtype);
  let hasNegativeZero = false;
  for (const cell of cells as readonly (number | null)[]) {
    if (cell === null) continue;
    if (Object.is(cell, -0)) hasNegativeZero = true;
    if (cell >= least && cell <= greatest && Math.abs(cell) <= Number.MAX_SAFE_INTEGER) continue;
    if (!context.corrects(check.correction)) return cells;
    if (isBigintBacked(dtype) && !Number.isSafeInteger(cell)) context.emulate(TOO_WIDE);
    throw check.error(cell, dtype);
  }
  // Integers have one zero, but 0 * -1 in doubles has a sign that a later division would show.
  return hasNegativeZero ? cells.map((cell) => (cell === 0 ? 0 : cell)) : cells;
}

export function asFloats(cells: Cells, dtype: Dtype, context: DanfoContext): Cells {
  if (dtype !== "float32" || !context.corrects("float32-rounding")) return cells;
  return cells.map((cell) => (cell === null ? null : Math.fround(cell as number)));
}

/** Computed doubles as the numeric dtype. */
export function asDtype(cells: Cells, dtype: Dtype, context: DanfoContext): Cells {
  return isFloat(dtype) ? asFloats(cells, dtype, context) : asIntegers(cells, dtype, context);
}

/** Leaves the library unless each running total of these integers is exact as a double. */
export function requireExactTotals(cells: Cells, context: DanfoContext): void {
  let bound = 0;
  for (const cell of cells) bound += Math.abs(cell as number);
  if (bound > Number.MAX_SAFE_INTEGER && context.corrects("integer-range"))
    context.emulate(TOO_WIDE);
}
