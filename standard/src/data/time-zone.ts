import { checkArguments } from "../basics/signature.ts";
import { fixedZoneOffset, MILLISECONDS_PER_DAY } from "../dtypes/dtype.ts";

/** Converts between instants and a zone's wall clock, both in milliseconds from 1970. */
export interface TimeZone {
  /** What to add to an instant to get the wall clock. */
  offsetAt(instant: number): number;
  /**
   * The instant at which the wall clock shows `wall`. A time that occurs twice gives the latest
   * occurrence that is not after `notAfter`, or else the first; a skipped time gives the moment
   * that the clock jumped.
   */
  instantOf(wall: number, notAfter?: number): number;
}

const MAX_DATE = 8.64e15;
const MAX_CACHED_DAYS = 200_000;
const zones = new Map<string, TimeZone>();

function offsetFromIntl(timeZone: string): (instant: number) => number {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  return (instant) => {
    const text = format.format(Math.max(-MAX_DATE, Math.min(MAX_DATE, instant)));
    const match = /GMT([+\u2212-])(\d+):(\d+)(?::(\d+))?/.exec(text);
    if (match === null) return 0;
    const seconds = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0);
    return (match[1] === "+" ? 1000 : -1000) * seconds;
  };
}

/** The first instant after `low`, and at most `high`, whose offset is not that of `low`. */
function findTransition(offsetAt: (instant: number) => number, low: number, high: number): number {
  const before = offsetAt(low);
  while (high - low > 1) {
    const middle = low + Math.floor((high - low) / 2);
    if (offsetAt(middle) === before) low = middle;
    else high = middle;
  }
  return high;
}

/** Intl is slow, and no zone changes its offset twice in a day, so each day is looked up once. */
function cachedByDay(offsetAt: (instant: number) => number): (instant: number) => number {
  const days = new Map<number, { before: number; after: number; transition: number }>();
  return (instant) => {
    const dayNumber = Math.floor(instant / MILLISECONDS_PER_DAY);
    let day = days.get(dayNumber);
    if (day === undefined) {
      const start = dayNumber * MILLISECONDS_PER_DAY;
      const end = start + MILLISECONDS_PER_DAY;
      const before = offsetAt(start);
      const after = offsetAt(end);
      const transition = before === after ? end : findTransition(offsetAt, start, end);
      day = { before, after, transition };
      if (days.size >= MAX_CACHED_DAYS) days.clear();
      days.set(dayNumber, day);
    }
    return instant < day.transition ? day.before : day.after;
  };
}

/** The rules of a dtype's time zone; those of UTC when it has none. */
export function timeZoneRules(name = "UTC"): TimeZone {
  checkArguments("mappable timeZoneRules(name?)", arguments);
  const known = zones.get(name);
  if (known !== undefined) return known;
  const fixed = name === "UTC" ? 0 : fixedZoneOffset(name);
  const offsetAt = fixed === undefined ? cachedByDay(offsetFromIntl(name)) : (): number => fixed;
  const zone: TimeZone = {
    offsetAt,
    instantOf(wall, notAfter = -Infinity) {
      const byEarlierOffset = wall - offsetAt(wall - MILLISECONDS_PER_DAY);
      const byLaterOffset = wall - offsetAt(wall + MILLISECONDS_PER_DAY);
      const earlierHolds = byEarlierOffset + offsetAt(byEarlierOffset) === wall;
      const laterHolds = byLaterOffset + offsetAt(byLaterOffset) === wall;
      if (laterHolds && (!earlierHolds || byLaterOffset <= notAfter)) return byLaterOffset;
      if (earlierHolds) return byEarlierOffset;
      return findTransition(offsetAt, byLaterOffset, byEarlierOffset);
    },
  };
  zones.set(name, zone);
  return zone;
}
