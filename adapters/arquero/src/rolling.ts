/** Arquero slides a window by subtracting the value that leaves it from a running total. */
import { isFloat } from "@isoframe/standard/dtypes";
import { isSafe, magnitude } from "./column.ts";
import { asFloat, countOf, type Reducer, roundedTo, sum, unlessNaN } from "./reductions.ts";
import type { Value } from "./value.ts";

/**
 * Subtraction undoes addition only while both are exact. So each value is cut into whole multiples
 * of ever finer powers of two, few enough that any `size` of them have an exact total. Everyday
 * data needs two cuts.
 */
function exactTotal(input: Value, size: number, divisor: string): string {
  const { scope, code } = input;
  const stored = (rest: string): Value =>
    scope.valueOf({ values: scope.derive(scope.local(rest, false)).values, big: false });
  const terms: string[] = [];
  let rest = input;
  if (input.nan || magnitude(input) === Infinity) {
    for (const end of ["Infinity", "-Infinity"]) {
      terms.push(`(op.sum(${code} == ${end}) ? ${end} : 0)`);
    }
    rest = stored(`op.is_finite(${code}) ? ${code} : 0`);
  }
  const infinite = terms.splice(0).join(" + ");
  while (magnitude(rest) > 0) {
    const bits = Math.ceil(Math.log2(magnitude(rest))) + Math.ceil(Math.log2(size)) - 52;
    const unit = scope.parameter(Math.max(2 ** bits, Number.MIN_VALUE));
    const count = `op.trunc(${rest.code} / ${unit})`;
    terms.unshift(`op.sum(${count}) / ${divisor} * ${unit}`);
    rest = stored(`${rest.code} - ${count} * ${unit}`);
  }
  const finite = terms.join(" + ") || "0";
  return infinite ? `(${infinite} != 0 ? ${infinite} : ${finite})` : `(${finite})`;
}

export const rolling: Reducer<"rollingSum" | "rollingMean"> = (given, column, context, run) => {
  const { fn, dtype, options } = column;
  const isMean = fn === "rollingMean";
  const input = isMean ? asFloat(given, context) : given;
  const { scope } = input;
  const count = countOf(input, context);
  const size = Math.min(options.size, scope.relation.total);
  const enough = (code: string): string =>
    `${count} < ${scope.parameter(options.minSamples)} ? null : ${code}`;
  if (!isFloat(dtype)) {
    const { code, big } = sum(input, column, context, run);
    return { code: enough(code), big };
  }
  let code = `op.${isMean ? "mean" : "sum"}(${input.code})`;
  if (!input.big && context.corrects("sliding-total")) {
    const isExact =
      !isFloat(column.input!.dtype) && isSafe({ low: 0, high: magnitude(input) * size });
    const divisor = isMean ? count : "1";
    code = isExact ? `op.sum(${input.code}) / ${divisor}` : exactTotal(input, size, divisor);
  }
  return { code: enough(unlessNaN(input, roundedTo(dtype, code, context), context)) };
};
