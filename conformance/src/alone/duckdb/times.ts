/** DuckDB's text for dates, timestamps and intervals, which holds every digit. */
import type { Dtype } from "@isoframe/standard";
import { calendarDay, dayNumber, SECONDS_PER_DAY } from "../../oracle/values/calendar.ts";
import { isDuration, TICKS_PER_SECOND, unitOf } from "../../oracle/values/dtypes.ts";

const NANOSECONDS_PER_SECOND = TICKS_PER_SECOND.ns;
const NANOSECONDS_PER_DAY = BigInt(SECONDS_PER_DAY) * NANOSECONDS_PER_SECOND;

const POINT = /^(\d+)-(\d\d)-(\d\d)( \(BC\))?(?: (.+))?$/;
/** The difference of two dates is a bare number of days. */
const LENGTH = /^(?:(-?\d+)(?: days? ?|$))?(.+)?$/;
const CLOCK = /^(-?)(\d+):(\d\d):(\d\d)(?:\.(\d+))?$/;

const padded = (value: number | bigint, length = 2): string => String(value).padStart(length, "0");

function nanosecondsPerTick(dtype: Dtype): bigint {
  return dtype === "date"
    ? NANOSECONDS_PER_DAY
    : NANOSECONDS_PER_SECOND / TICKS_PER_SECOND[unitOf(dtype)];
}

export function dateText(days: number): string {
  const { year, month, day } = calendarDay(days);
  const rest = `-${padded(month)}-${padded(day)}`;
  return year > 0 ? padded(year, 4) + rest : `${padded(1 - year, 4)}${rest} (BC)`;
}

export function timestampText(ticks: bigint, dtype: Dtype): string {
  const total = ticks * nanosecondsPerTick(dtype);
  const ofDay = ((total % NANOSECONDS_PER_DAY) + NANOSECONDS_PER_DAY) % NANOSECONDS_PER_DAY;
  const seconds = ofDay / NANOSECONDS_PER_SECOND;
  const clock = [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n].map((part) => padded(part));
  const fraction = `.${padded(ofDay % NANOSECONDS_PER_SECOND, 9)}`.replace(/\.?0*$/, "");
  return `${dateText(Number((total - ofDay) / NANOSECONDS_PER_DAY))} ${clock.join(":")}${fraction}`;
}

function daysAndClock(text: string, dtype: Dtype): [days: number, clock?: string | undefined] {
  if (isDuration(dtype)) {
    const [, days = 0, clock] = LENGTH.exec(text) ?? [];
    return [Number(days), clock];
  }
  const [, year, month, day, isBC, clock] = POINT.exec(text) ?? [];
  if (year === undefined) return [0, text];
  return [dayNumber(isBC ? 1 - Number(year) : Number(year), Number(month), Number(day)), clock];
}

/** The count of days or ticks that the text shows, if it shows a whole one. */
export function countOf(text: string, dtype: Dtype): number | bigint | undefined {
  const [days, clock = "00:00:00"] = daysAndClock(text, dtype);
  const [, sign, hours, minutes, seconds, fraction = ""] = CLOCK.exec(clock) ?? [];
  if (hours === undefined) return undefined;
  const whole = (BigInt(hours) * 60n + BigInt(minutes!)) * 60n + BigInt(seconds!);
  const ofClock = whole * NANOSECONDS_PER_SECOND + BigInt(fraction.padEnd(9, "0"));
  const total = BigInt(days) * NANOSECONDS_PER_DAY + (sign ? -ofClock : ofClock);
  const perTick = nanosecondsPerTick(dtype);
  if (total % perTick !== 0n) return undefined;
  return dtype === "date" ? Number(total / perTick) : total / perTick;
}
