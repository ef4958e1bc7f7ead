/** Arquero slides a window by subtracting the value that leaves it from a running total. */
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import type { ColumnTable } from "arquero";
import { isFiniteValue } from "../functions/arithmetic.ts";
import { prefersAddingAfresh } from "../choices.ts";
import { isSafe, magnitude } from "../library/column.ts";
import { whole } from "../library/code.ts";
import { asFloat, countOf, type Reducer, roundedTo, sum, unlessNaN } from "./reductions.ts";
import { type ArqueroScope, computed, type Value } from "../library/scope.ts";

/** Code for a value that sums exactly, and for the unit that it counts. */
type Piece = readonly [code: string, unit: string];

function leastMagnitude(values: ArrayLike<unknown>): number {
  let least = Infinity;
  for (let row = 0; row < values.length; row++) {
    const size = Math.abs(values[row] as number);
    if (size < least && size > 0) least = size;
  }
  return least;
}

/**
 * Subtraction undoes addition only while both are exact. So each finite value is cut into whole
 * multiples of ever finer powers of two, few enough that any `size` of them have an exact total.
 * Everyday data needs one cut. The finest piece comes first.
 */
function exactPieces(input: Value, size: number): Piece[] {
  const { scope, code } = input;
  const least = leastMagnitude(input.column!.values);
  const pieces: Piece[] = [];
  let rest = isFiniteValue(input)
    ? input
    : scope.measured(computed([input], `op.is_finite(${code}) ? ${code} : 0`));
  // What remains is a multiple of the last digit of the least value, so a total below that is exact.
  const isExact = (): boolean => magnitude(rest) * size <= least && least < Number.MAX_VALUE;
  while (magnitude(rest) > 0 && !isExact()) {
    const bits = Math.ceil(Math.log2(magnitude(rest))) + Math.ceil(Math.log2(size)) - 52;
    const high = Math.max(2 ** bits, Number.MIN_VALUE);
    const unit = scope.parameter(high);
    const count = computed([rest], `op.trunc(${rest.code} / ${unit})`);
    pieces.unshift([whole(count), unit]);
    rest = computed([rest], `${rest.code} - ${count.code} * ${unit}`, { low: -high, high });
    if (!isExact()) rest = scope.measured(rest);
  }
  return [[whole(rest), "1"], ...pieces];
}

/** Code for the input's value some rows earlier in its partition, or for `missing` before its start. */
export type LookBack = (input: Value, distance: number, missing: string) => string;

export const byLag: LookBack = ({ code }, distance, missing) =>
  `op.lag(${code}, ${distance}, ${missing})`;

/**
 * Reads the column through the row numbers of Arquero's partitions, which is several times as fast
 * as a `lag` for each distance. It holds only where the window has no order of its own.
 */
export function byPartition(
  scope: ArqueroScope,
  groups: ReturnType<ColumnTable["groups"]> | undefined,
): LookBack {
  let place: { rows: string; number: string } | undefined;
  const findPlace = (): NonNullable<typeof place> => {
    const partitions = scope.parameter(scope.table().create({ groups }).partitions());
    const group = groups ? `d.${scope.nameOf({ values: groups.keys, big: false })}` : "0";
    return {
      rows: scope.local(`${partitions}[${group}]`, false).code,
      number: scope.local("op.row_number()", false).code,
    };
  };
  return ({ column }, distance, missing) => {
    const { rows, number } = (place ??= findPlace());
    const values = scope.parameter(column!.values);
    return `(${number} > ${distance} ? ${values}[${rows}[${number} - ${distance + 1}]] : ${missing})`;
  };
}

export const rolling =
  (lookBack: LookBack): Reducer<"rollingSum" | "rollingMean"> =>
  (given, column, context, run) => {
    const { fn, dtype, options } = column;
    const isMean = fn === "rollingMean";
    const input = isMean ? asFloat(given, context) : given;
    const { scope, code: x } = input;
    // Arquero's windows take no least number of values.
    if (options.minSamples > 1) context.composes();
    let count = countOf(input, context);
    const enough = (code: string): string =>
      `${count} < ${scope.parameter(options.minSamples)} ? null : ${code}`;
    if (!isFloat(dtype)) {
      const { code, big } = sum(input, column, context, run);
      return { code: enough(code), big };
    }
    let code = `op.${isMean ? "mean" : "sum"}(${x})`;
    if (!input.big && context.corrects("sliding-total")) {
      context.composes();
      if (prefersAddingAfresh(options.size)) {
        const lags = Array.from({ length: options.size }, (_, at) =>
          at ? lookBack(input, at, input.nullable ? "null" : "0") : x,
        );
        const rows = `op.least(op.row_number(), ${options.size})`;
        count = input.nullable ? `(${lags.map((lag) => `(${lag} != null)`).join(" + ")})` : rows;
        const total = `(${lags.map((lag) => (input.nullable ? `(${lag} ?? 0)` : lag)).join(" + ")})`;
        return { code: enough(roundedTo(dtype, isMean ? `${total} / ${count}` : total, context)) };
      }
      const size = Math.min(options.size, scope.relation.total);
      const isWhole =
        !isFloat(column.input!.dtype) && isSafe({ low: 0, high: magnitude(input) * size });
      const pieces: Piece[] = isWhole ? [[x, "1"]] : exactPieces(input, size);
      // Functions of one operand share a pass over the window.
      count = `op.valid(${pieces[0]![0]})`;
      const divisor = isMean ? count : "1";
      code = pieces.map(([piece, unit]) => `op.sum(${piece}) / ${divisor} * ${unit}`).join(" + ");
      if (magnitude(input) === Infinity) {
        const [above, below] = [`op.sum(${x} == Infinity)`, `op.sum(${x} == -Infinity)`];
        code = `${above} ? (${below} ? NaN : Infinity) : ${below} ? -Infinity : ${code}`;
      }
    }
    return { code: enough(unlessNaN(input, roundedTo(dtype, `(${code})`, context), context)) };
  };
