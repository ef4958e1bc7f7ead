/** The proleptic Gregorian calendar, and time zones as `Intl` gives them. Times are in seconds. */

export const SECONDS_PER_DAY = 86_400;

export interface CalendarDay {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export function daysInMonth(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
}

function daysBeforeYear(year: number): number {
  const past = year - 1;
  return 365 * past + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
}

/** Days since 1970 began. */
export function dayNumber(year: number, month: number, day: number): number {
  let days = daysBeforeYear(year) - daysBeforeYear(1970) + day - 1;
  for (let earlier = 1; earlier < month; earlier++) days += daysInMonth(year, earlier);
  return days;
}

export function calendarDay(days: number): CalendarDay {
  let year = 1968 + Math.floor(days / 365.2425);
  while (dayNumber(year + 1, 1, 1) <= days) year++;
  let [month, rest] = [1, days - dayNumber(year, 1, 1)];
  while (rest >= daysInMonth(year, month)) rest -= daysInMonth(year, month++);
  return { year, month, day: rest + 1 };
}

/** From 1 for Monday. The first day of 1970 was a Thursday. */
export function isoWeekday(days: number): number {
  return (((days % 7) + 10) % 7) + 1;
}

/** Reads an offset such as "+05:30" or "GMT-04:56:02". Text without one is UTC. */
export function parseOffset(text: string): number {
  const [, sign, ...parts] = /([+\u2212-])(\d\d):(\d\d)(?::(\d\d))?$/.exec(text) ?? [];
  const [hours = 0, minutes = 0, seconds = 0] = parts.map((part) => Number(part ?? 0));
  return (sign === "+" ? 1 : -1) * (hours * 3600 + minutes * 60 + seconds);
}

const formats = new Map<string, Intl.DateTimeFormat>();

function offsetAt(instant: number, zone = "UTC"): number {
  if (zone === "UTC" || /^[+-]/.test(zone)) return parseOffset(zone);
  if (!formats.has(zone)) {
    const options = { timeZone: zone, timeZoneName: "longOffset", second: "numeric" } as const;
    formats.set(zone, new Intl.DateTimeFormat("en-US", options));
  }
  return parseOffset(formats.get(zone)!.format(instant * 1000));
}

/** What the clocks of the zone show, counted as though it were UTC. */
export function wallTime(instant: number, zone: string | undefined): number {
  return instant + offsetAt(instant, zone);
}

/** Each instant that shows this wall time, earliest first; or the jump that skipped it. */
export function instantsOf(wall: number, zone: string | undefined): number[] {
  let [before, after] = [wall - SECONDS_PER_DAY, wall + SECONDS_PER_DAY];
  const guesses = new Set([before, after].map((near) => wall - offsetAt(near, zone)));
  const found = [...guesses].filter((instant) => wallTime(instant, zone) === wall);
  if (found.length > 0) return found.sort((a, b) => a - b);
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (wallTime(middle, zone) < wall) before = middle;
    else after = middle;
  }
  return [after];
}
