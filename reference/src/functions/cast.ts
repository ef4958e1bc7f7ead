import {
  allocate,
  type BigintArray,
  type ColumnData,
  isValid,
  packColumn,
} from "@isoframe/standard/data/column-data";
import { wholeOrigin, withOrigin } from "@isoframe/standard/data/origin";
import { originalValues } from "@isoframe/standard/data/original-values";
import { columnToNaturalValues } from "@isoframe/standard/data/to-values";
import { timeZoneRules } from "@isoframe/standard/data/time-zone";
import {
  type DatetimeDtype,
  type Dtype,
  type DurationDtype,
  formatDtype,
  INTEGER_RANGES,
  type IntegerDtype,
  isBigintBacked,
  isDatetime,
  isFloat,
  isInteger,
  isTemporal,
  MILLISECONDS_PER_DAY,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes/dtype";
import { castAlwaysSucceeds } from "@isoframe/standard/dtypes/promotion";
import { OverflowError, show, ValueError } from "@isoframe/standard/basics/errors";
import type { Call, CastFunctions } from "@isoframe/standard/plan/expression";
import { originOf } from "@isoframe/standard/plan/inspect";
import { multiplyWide } from "./arithmetic-loops.ts";
import { within } from "./bounds.ts";
import {
  bigintsOf,
  fromBigints,
  fromNumbers,
  makeColumn,
  nearestNumbersOf,
  type Numbers,
} from "../column/lanes.ts";
import { countValid } from "../column/null-mask.ts";
import type { Kernels } from "./kernel.ts";
import { parseDay, parseFloat64, parseInstant, parseInteger } from "./parse-text.ts";
import { localDaysOf } from "./time.ts";

/** One cast of one column, which knows how to say that a row has failed. */
class Cast {
  readonly column: ColumnData;
  readonly to: Dtype;
  readonly #call: Call<"cast">;

  constructor(column: ColumnData, call: Call<"cast">) {
    this.column = column;
    this.to = call.dtype;
    this.#call = call;
  }

  #problem(row: number): string {
    const { dtype, values } = this.column;
    return `the ${formatDtype(dtype)} value ${show(values[row])}${originOf(this.#call)} cannot be cast to ${formatDtype(this.to)}`;
  }

  overflow(row: number): never {
    throw new OverflowError(
      `${this.#problem(row)}, which cannot hold it.`,
      "Cast to a dtype that holds it, or filter out such rows first.",
    );
  }

  invalid(row: number, expected: string): never {
    throw new ValueError(
      `${this.#problem(row)}: it is not ${expected}.`,
      "Replace such values with null, or filter them out, first.",
    );
  }

  /** Converts the rows that are not null, one at a time. */
  each<Value>(convert: (value: Value, row: number) => unknown, dtype = this.to): ColumnData {
    const { values, validity, length } = this.column;
    const out = allocate(dtype, length) as unknown[];
    for (let row = 0; row < length; row++)
      if (isValid(validity, row)) out[row] = convert(values[row] as Value, row);
    return makeColumn(dtype, out, validity);
  }

  inRange(value: bigint, row: number, dtype: IntegerDtype): bigint {
    const [least, greatest] = INTEGER_RANGES[dtype];
    return value >= least && value <= greatest ? value : this.overflow(row);
  }

  /** Ticks of which `perMillisecond` make a millisecond, as ticks of the target's unit. */
  rescale(ticks: bigint, perMillisecond: bigint, row: number): bigint {
    const scaled = ticks * TICKS_PER_MILLISECOND[(this.to as DurationDtype).unit];
    if (scaled % perMillisecond !== 0n) this.overflow(row);
    return this.inRange(scaled / perMillisecond, row, "int64");
  }
}

function toFloat(cast: Cast, numbers: Numbers): ColumnData {
  const { validity } = cast.column;
  const result = fromNumbers(cast.to, numbers, validity);
  if (cast.to === "float64") return result;
  const overflowed = (result.values as Float32Array).findIndex(
    (rounded, row) =>
      !Number.isFinite(rounded) && Number.isFinite(numbers[row]) && isValid(validity, row),
  );
  return overflowed < 0 ? result : cast.overflow(overflowed);
}

function truncateInto(cast: Cast, numbers: Numbers, range: IntegerDtype): ColumnData {
  const { validity } = cast.column;
  // Both bounds are powers of two, or zero, so a double holds them exactly.
  const least = Number(INTEGER_RANGES[range][0]);
  const beyond = Number(INTEGER_RANGES[range][1] + 1n);
  const whole =
    beyond <= 2 ** 31 ? new Int32Array(numbers.length) : new Float64Array(numbers.length);
  for (let row = 0; row < whole.length; row++) {
    const value = Math.trunc(numbers[row]!);
    if (value >= least && value < beyond) whole[row] = value;
    else if (!isValid(validity, row)) continue;
    else if (Number.isFinite(value)) cast.overflow(row);
    else cast.invalid(row, "a finite number");
  }
  return fromNumbers(cast.to, whole, validity);
}

function fromNumber(cast: Cast): ColumnData {
  const { column, to } = cast;
  if (to === "string") return cast.each(String);
  if (isBigintBacked(column.dtype) && isBigintBacked(to)) {
    return cast.each((value: bigint, row) => cast.inRange(value, row, to as IntegerDtype));
  }
  const numbers = nearestNumbersOf(column);
  if (isFloat(to)) return toFloat(cast, numbers);
  if (castAlwaysSucceeds(column.dtype, to)) return fromNumbers(to, numbers, column.validity);
  return truncateInto(cast, numbers, to as IntegerDtype);
}

function fromText(cast: Cast): ColumnData {
  const { to } = cast;
  if (to === "date") {
    return cast.each(
      (text: string, row) => parseDay(text) ?? cast.invalid(row, "a date written as YYYY-MM-DD"),
    );
  }
  if (isDatetime(to)) {
    const zone = timeZoneRules(to.timeZone);
    return cast.each((text: string, row) => {
      const nanoseconds =
        parseInstant(text, zone) ?? cast.invalid(row, "an ISO 8601 date and time");
      return cast.rescale(nanoseconds, TICKS_PER_MILLISECOND.ns, row);
    });
  }
  if (isInteger(to)) {
    const store = isBigintBacked(to) ? BigInt : Number;
    return cast.each((text: string, row) =>
      store(cast.inRange(parseInteger(text) ?? cast.invalid(row, "an integer"), row, to)),
    );
  }
  const parsed = cast.each(
    (text: string, row) => parseFloat64(text) ?? cast.invalid(row, "a number"),
    "float64",
  );
  return toFloat(cast, parsed.values as Float64Array);
}

/** Multiplies in bulk where the counts are plainly small enough; otherwise each needs a check. */
function scaleUp({ column, to }: Cast, factor: bigint): ColumnData | undefined {
  const limit = 2 ** 62 / Number(factor);
  if (countValid(within(nearestNumbersOf(column), -limit, limit), column.length) < column.length)
    return undefined;
  const ticks = new BigInt64Array(column.length);
  multiplyWide(ticks, bigintsOf(column), BigInt64Array.of(factor));
  return fromBigints(to, ticks, column.validity);
}

function betweenTemporals(cast: Cast): ColumnData {
  const { column, to } = cast;
  if (to === "date") return truncateInto(cast, localDaysOf(column), "int32");
  const target = TICKS_PER_MILLISECOND[(to as DurationDtype).unit];
  if (column.dtype === "date") {
    const { timeZone } = to as DatetimeDtype;
    const zone = timeZoneRules(timeZone);
    const scaled =
      timeZone === undefined ? scaleUp(cast, BigInt(MILLISECONDS_PER_DAY) * target) : undefined;
    return (
      scaled ??
      cast.each((day: number, row) =>
        cast.rescale(BigInt(zone.instantOf(day * MILLISECONDS_PER_DAY)), 1n, row),
      )
    );
  }
  const source = TICKS_PER_MILLISECOND[(column.dtype as DurationDtype).unit];
  if (source === target) return fromBigints(to, column.values as BigintArray, column.validity);
  const scaled = source < target ? scaleUp(cast, target / source) : undefined;
  return scaled ?? cast.each((ticks: bigint, row) => cast.rescale(ticks, source, row));
}

/** The origin is a new one, since an adapter would read the old one's values in the old dtype. */
function asJsValues(column: ColumnData): ColumnData {
  const natural = columnToNaturalValues(column);
  const origin = wholeOrigin({ length: column.length, values: originalValues(column) ?? natural });
  return withOrigin(origin, () => packColumn("unknown", natural));
}

export const casts: Kernels<keyof CastFunctions> = {
  cast([column], call) {
    const cast = new Cast(column, call);
    const from = column.dtype;
    if (cast.to === "unknown") return asJsValues(column);
    if (from === "string") return fromText(cast);
    if (from === "unknown") return cast.each(cast.to === "string" ? String : Number);
    if (isTemporal(from) && isTemporal(cast.to)) return betweenTemporals(cast);
    if (isTemporal(from) || isTemporal(cast.to))
      return makeColumn(cast.to, column.values, column.validity);
    return fromNumber(cast);
  },
};
