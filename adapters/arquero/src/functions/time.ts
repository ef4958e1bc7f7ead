import { type TimeZone, timeZoneRules } from "@isoframe/standard/data/time-zone";
import {
  type DatetimeDtype,
  type Dtype,
  isDatetime,
  MILLISECONDS_PER_DAY,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes/dtype";
import type { Call, TimeFunctions, TruncationUnit } from "@isoframe/standard/plan/expression";
import type { ArqueroContext } from "../corrections.ts";
import { exactly, floorDivide, modulo, wrapped } from "../library/integers.ts";
import { computed, type Value } from "../library/scope.ts";
import { propagatingNulls, toNumber } from "../library/value.ts";

const MILLISECONDS: Partial<Record<TruncationUnit, number>> = {
  week: 7 * MILLISECONDS_PER_DAY,
  day: MILLISECONDS_PER_DAY,
  hour: 3_600_000,
  minute: 60_000,
  second: 1000,
  millisecond: 1,
};

/** The calendar repeats itself after 400 years, which are this long. */
const CALENDAR_CYCLE = 146_097 * MILLISECONDS_PER_DAY;

export function times(value: Value, factor: number | bigint, context: ArqueroContext): Value {
  return Number(factor) === 1 ? value : exactly("*", value, value.scope.constant(factor), context);
}

export function over(value: Value, divisor: number | bigint, context: ArqueroContext): Value {
  return Number(divisor) === 1 ? value : floorDivide(value, value.scope.constant(divisor), context);
}

function zoneOf(dtype: Dtype, context: ArqueroContext): TimeZone | undefined {
  const name = isDatetime(dtype) ? (dtype.timeZone ?? "UTC") : "UTC";
  return name !== "UTC" && context.corrects("time-zone") ? timeZoneRules(name) : undefined;
}

/** Milliseconds from 1970, which Arquero's date functions take in the place of a `Date`. */
function instant(value: Value, dtype: Dtype, context: ArqueroContext): Value {
  return toNumber(
    isDatetime(dtype)
      ? over(value, TICKS_PER_MILLISECOND[dtype.unit], context)
      : times(value, MILLISECONDS_PER_DAY, context),
  );
}

/** The milliseconds at which a clock in UTC shows what one in the dtype's zone does. */
export function wallClock(value: Value, dtype: Dtype, context: ArqueroContext): Value {
  const zone = zoneOf(dtype, context);
  const utc = instant(value, dtype, context);
  return zone ? value.scope.escaped([utc], (at: number) => at + zone.offsetAt(at)) : utc;
}

/** The ticks at which the zone's clock shows `wall`, where it does so twice the last by `limit`. */
export function fromWallClock(
  wall: Value,
  dtype: DatetimeDtype,
  context: ArqueroContext,
  limit = (): Value => wall.scope.constant(-Infinity),
): Value {
  const zone = zoneOf(dtype, context);
  const utc = zone
    ? wall.scope.escaped([toNumber(wall), limit()], (at: number, notAfter: number) =>
        zone.instantOf(at, notAfter),
      )
    : wall;
  return times(utc, TICKS_PER_MILLISECOND[dtype.unit], context);
}

function component(
  read: (clock: string) => string,
  high: number,
): (args: readonly Value[], call: Call, context: ArqueroContext) => Value {
  return ([a], call, context) => {
    const clock = wallClock(a!, call.args[0]!.dtype, context);
    return computed([clock], read(clock.code), { low: -high, high });
  };
}

/** As `component`, for one that Arquero counts from 0. */
function renumbered(read: (clock: string) => string, high: number): ReturnType<typeof component> {
  return (args, call, context) => {
    context.composes();
    return component(read, high)(args, call, context);
  };
}

function startOf(unit: TruncationUnit, clock: Value, context: ArqueroContext): Value {
  const shared = clock.scope.share(clock);
  const { code } = shared;
  const range = { low: clock.low - 366 * MILLISECONDS_PER_DAY, high: clock.high };
  const length = MILLISECONDS[unit];
  if (length !== undefined) {
    // 1970 began on a Thursday.
    const lead = unit === "week" ? 3 * MILLISECONDS_PER_DAY : 0;
    return computed(
      [shared],
      `op.floor((${code} + ${lead}) / ${length}) * ${length} - ${lead}`,
      range,
    );
  }
  const month =
    unit === "month" ? `op.utcmonth(${code})` : unit === "year" ? 0 : `3 * op.utcquarter(${code})`;
  const start = (year: string): string => `op.timestamp(op.utcdatetime(${year}, ${month}))`;
  const year = `op.utcyear(${code})`;
  const isEarly = range.low < Date.UTC(100, 0) && context.corrects("early-years");
  const shifted = `${year} < 100 ? ${start(`${year} + 400`)} - ${CALENDAR_CYCLE} : ${start(year)}`;
  return computed([shared], isEarly ? shifted : start(year), range);
}

export const time = propagatingNulls<keyof TimeFunctions>({
  year: component((clock) => `op.utcyear(${clock})`, 275_760),
  month: renumbered((clock) => `op.utcmonth(${clock}) + 1`, 12),
  day: component((clock) => `op.utcdate(${clock})`, 31),
  hour: component((clock) => `op.utchours(${clock})`, 23),
  minute: component((clock) => `op.utcminutes(${clock})`, 59),
  second: component((clock) => `op.utcseconds(${clock})`, 59),
  isoWeekday: renumbered((clock) => `op.utcdayofweek(${clock}) || 7`, 7),
  microsecond([a], { args }, context) {
    context.composes();
    const scale = Number(TICKS_PER_MILLISECOND[(args[0]!.dtype as DatetimeDtype).unit]);
    const ticks = toNumber(modulo(a!, a!.scope.constant(scale * 1000), context));
    return computed([ticks], `op.floor(${ticks.code} * 1000 / ${scale}) + 0`, {
      low: 0,
      high: 1e6,
    });
  },
  truncate([a], { dtype, options }, context) {
    context.composes();
    const start = startOf(options.unit, wallClock(a!, dtype, context), context);
    if (!isDatetime(dtype)) return over(start, MILLISECONDS_PER_DAY, context);
    const ticks = fromWallClock(start, dtype, context, () => instant(a!, dtype, context));
    return wrapped(ticks, "int64", context);
  },
});
