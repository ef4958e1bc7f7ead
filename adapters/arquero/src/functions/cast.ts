import {
  DATE_TEXT,
  DATETIME_TEXT,
  FLOAT_TEXT,
  INTEGER_TEXT,
} from "@isoframe/standard/data/text-forms";
import {
  type DatetimeDtype,
  type Dtype,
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
import { OverflowError, show, ValueError } from "@isoframe/standard/basics/errors";
import type { Call } from "@isoframe/standard/plan/expression";
import { originOf } from "@isoframe/standard/plan/inspect";
import { floatResult, isFiniteValue } from "./arithmetic.ts";
import { isSafe, magnitude } from "../library/column.ts";
import type { ArqueroContext } from "../corrections.ts";
import { exactly, fits, withoutNegativeZero } from "../library/integers.ts";
import { ANY_FLOAT } from "../library/code.ts";
import { computed, type Value } from "../library/scope.ts";
import { fromWallClock, over, times, wallClock } from "./time.ts";
import { propagatingNulls, toBigint, toNumber } from "../library/value.ts";

/** One cast, with the checks that Arquero's conversions leave out. */
class Conversion {
  readonly #call: Call<"cast">;
  readonly #context: ArqueroContext;

  constructor(call: Call<"cast">, context: ArqueroContext) {
    this.#call = call;
    this.#context = context;
  }

  #refuse(
    value: Value,
    condition: (code: string) => string,
    Failure: typeof OverflowError | typeof ValueError = OverflowError,
  ): void {
    if (!this.#context.corrects("checked-cast")) return;
    const target = formatDtype(this.#call.dtype);
    value.scope.refuse(
      value,
      condition,
      (found) =>
        new Failure(
          `${show(found)}${originOf(this.#call)} cannot be cast to ${target}.`,
          "Filter out or replace such values first, or cast to a dtype that holds them.",
        ),
    );
  }

  #refuseUnless(text: Value, grammar: string): void {
    const parameter = text.scope.parameter(new RegExp(grammar));
    this.#refuse(text, (code) => `!op.match(${code}, ${parameter})`, ValueError);
  }

  /** Takes whole numbers of any size. */
  #narrow(value: Value, dtype: IntegerDtype): Value {
    if (fits(value, dtype) && isSafe(value)) return value;
    const [min, max] = INTEGER_RANGES[dtype];
    if (!fits(value, dtype))
      this.#refuse(value, (code) => `${code} < ${min} || ${code} >= ${max + 1n}`);
    if (isBigintBacked(dtype)) {
      if (value.big || isSafe(value)) return value;
      // The bounds may be far wider than the values, and numbers are worth keeping.
      const seen = value.scope.measured(value);
      return isSafe(seen) ? seen : toBigint(seen);
    }
    const [low, high] = [Math.max(value.low, Number(min)), Math.min(value.high, Number(max))];
    const number = toNumber(value);
    return computed([number], number.code, { low, high });
  }

  toInteger(value: Value, from: Dtype, to: IntegerDtype): Value {
    const context = this.#context;
    if (isInteger(from)) return this.#narrow(value, to);
    let code = `op.trunc(${value.code})`;
    let range = { low: Math.trunc(value.low), high: Math.trunc(value.high) };
    if (from === "string") {
      this.#refuseUnless(value, INTEGER_TEXT);
      if (isBigintBacked(to) && context.corrects("exact-integers")) {
        context.composes();
        return this.#narrow(value.scope.escaped([value], BigInt, true), to);
      }
      code = `op.parse_int(${value.code}, 10)`;
      range = { low: -Infinity, high: Infinity };
    } else if (!isFiniteValue(value)) {
      this.#refuse(value, (float) => `!op.is_finite(${float})`, ValueError);
    }
    const integer = computed([value], code, range);
    // A float of -0 has bounds that do not tell it from 0.
    return this.#narrow(withoutNegativeZero(integer, [{ ...integer, low: -1 }], context), to);
  }

  toFloat(value: Value, from: Dtype, to: Dtype): Value {
    const context = this.#context;
    if (from === "string") this.#refuseUnless(value, FLOAT_TEXT);
    const isText = from === "string" || from === "unknown";
    const number = isText
      ? computed([value], `op.parse_float(${value.code})`, ANY_FLOAT)
      : toNumber(value);
    if (to === "float64") return number;
    if (magnitude(number) > 3e38) {
      this.#refuse(number, (code) => `op.is_finite(${code}) && !op.is_finite(op.fround(${code}))`);
    }
    return floatResult([number], number.code, to, context, ANY_FLOAT);
  }

  /** `op.parse_date` guesses at other text, and knows neither zones nor less than a millisecond. */
  parseTime(text: Value, to: Dtype): Value {
    const context = this.#context;
    const { scope } = text;
    // `op.parse_date` knows a year 0, and the specification has none.
    const pattern = scope.parameter(
      new RegExp(`(?!0000)${to === "date" ? DATE_TEXT : DATETIME_TEXT}`),
    );
    const match = (code: string): string => `op.match(${code}, ${pattern})`;
    const isRealDay = (code: string): string =>
      `op.utcdate(op.parse_date(op.slice(${code}, 0, 10))) == op.slice(${code}, 8, 10)`;
    this.#refuse(text, (code) => `!(${match(code)} && ${isRealDay(code)})`, ValueError);

    const parts = scope.measured(computed([text], match(text.code)));
    const [day, clock, second, digits, offset] = [1, 2, 3, 4, 5].map(
      (at) => `${parts.code}[${at}]`,
    );
    const iso = `${day} + "T" + (${clock} ?? "00:00") + ":" + (${second} ?? "00") + (${offset} ?? "Z")`;
    const written = scope.measured(computed([parts], `op.timestamp(op.parse_date(${iso}))`));
    if (!isDatetime(to)) return over(written, MILLISECONDS_PER_DAY, context);

    const zoned = fromWallClock(written, { ...to, unit: "ms" }, context);
    const shown = wallClock(zoned, { ...to, unit: "ms" }, context);
    const instant = computed([written], `${offset} ? ${written.code} : ${zoned.code}`);
    // The moment of a jump, which stands for every skipped time, has no fraction.
    const exists = `${offset} || ${shown.code} == ${written.code}`;
    const nanoseconds = `${exists} ? +op.padend(${digits} ?? "", 9, "0") : 0`;
    const fraction = this.betweenTimes(
      computed([written], nanoseconds, { low: 0, high: 1e9 }),
      { kind: "duration", unit: "ns" },
      to,
    );
    const ticks = times(scope.measured(instant), TICKS_PER_MILLISECOND[to.unit], context);
    return this.#narrow(exactly("+", ticks, fraction, context), "int64");
  }

  betweenTimes(value: Value, from: Dtype, to: Dtype): Value {
    const context = this.#context;
    if (to === "date") {
      const days = over(wallClock(value, from, context), MILLISECONDS_PER_DAY, context);
      return this.#narrow(days, "int32");
    }
    if (from === "date" && isDatetime(to)) {
      const midnight = times(value, MILLISECONDS_PER_DAY, context);
      return this.#narrow(fromWallClock(midnight, to, context), "int64");
    }
    const [before, after] = [from, to].map(
      (dtype) => TICKS_PER_MILLISECOND[(dtype as DatetimeDtype).unit],
    ) as [bigint, bigint];
    if (before < after) return this.#narrow(times(value, after / before, context), "int64");
    const divisor = before / after;
    if (divisor > 1) this.#refuse(value, (code) => `${code} % ${divisor}${value.big ? "n" : ""}`);
    return over(value, divisor, context);
  }
}

const converting = propagatingNulls<"cast">({
  cast([a], call, context) {
    const [from, to] = [call.args[0]!.dtype, call.dtype];
    const conversion = new Conversion(call, context);
    if (to === "string") return computed([a!], `"" + ${a!.code}`);
    if (from === "bool") return computed([a!], `+${a!.code}`, { low: 0, high: 1 });
    if (isInteger(to)) return conversion.toInteger(a!, from, to);
    if (isFloat(to)) return conversion.toFloat(a!, from, to);
    return from === "string" ? conversion.parseTime(a!, to) : conversion.betweenTimes(a!, from, to);
  },
});

/** Whether the cast changes nothing in how the values are held. */
function isRelabelling(value: Value, from: Dtype, to: Dtype): boolean {
  if (isTemporal(from) ? isInteger(to) : isInteger(from) && isTemporal(to)) return true;
  if (to === "float64") return from === "float32" || (isInteger(from) && !value.big);
  return isInteger(from) && isInteger(to) && fits(value, to);
}

export const cast: typeof converting = {
  cast(args, call, context) {
    const [from, to] = [call.args[0]!.dtype, call.dtype];
    // Arquero has no dtypes. All that it has for a cast is the parsing of numbers.
    if (from !== "string" || isTemporal(to)) context.composes();
    return isRelabelling(args[0]!, from, to) ? args[0]! : converting.cast(args, call, context);
  },
};
