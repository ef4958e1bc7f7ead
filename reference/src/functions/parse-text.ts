/** The text that a cast accepts. Each parser gives `undefined` for any other. */
import {
  DATE_TEXT,
  DATETIME_TEXT,
  FIRST_TEXT_DAY,
  FLOAT_TEXT,
  INTEGER_TEXT,
} from "@isoframe/standard/data/text-forms";
import type { TimeZone } from "@isoframe/standard/data/time-zone";
import { fixedZoneOffset, MILLISECONDS_PER_DAY } from "@isoframe/standard/dtypes/dtype";
import { firstDayOf } from "./calendar.ts";

const INTEGER = new RegExp(INTEGER_TEXT);
const FLOAT = new RegExp(FLOAT_TEXT);
const DATE = new RegExp(DATE_TEXT);
const DATETIME = new RegExp(DATETIME_TEXT);

export function parseInteger(text: string): bigint | undefined {
  return INTEGER.test(text) ? BigInt(text) : undefined;
}

export function parseFloat64(text: string): number | undefined {
  return FLOAT.test(text) ? Number(text) : undefined;
}

/** The number of a day that is written `YYYY-MM-DD`, if there is such a day. */
function existingDay(text: string): number | undefined {
  const monthOfYear = Number(text.slice(5, 7));
  const dayOfMonth = Number(text.slice(8));
  if (monthOfYear < 1 || monthOfYear > 12 || dayOfMonth < 1) return undefined;
  const month = 12 * Number(text.slice(0, 4)) + monthOfYear - 1;
  const day = firstDayOf(month) + dayOfMonth - 1;
  return day >= FIRST_TEXT_DAY && day < firstDayOf(month + 1) ? day : undefined;
}

export function parseDay(text: string): number | undefined {
  return DATE.test(text) ? existingDay(text) : undefined;
}

/** Nanoseconds from 1970. Text with no offset is read on the clock of `zone`. */
export function parseInstant(text: string, zone: TimeZone): bigint | undefined {
  const match = DATETIME.exec(text);
  if (match === null) return undefined;
  const [, date, clock = "00:00", second = 0, fraction = "", offset] = match;
  const day = existingDay(date!);
  if (day === undefined) return undefined;
  const wall =
    day * MILLISECONDS_PER_DAY +
    1000 * (3600 * Number(clock.slice(0, 2)) + 60 * Number(clock.slice(3)) + Number(second));
  const instant =
    offset === undefined ? zone.instantOf(wall) : wall - (fixedZoneOffset(offset) ?? 0);
  // The moment of a jump, which stands for every skipped time, has no fraction.
  const isSkipped = offset === undefined && instant + zone.offsetAt(instant) !== wall;
  return BigInt(instant) * 1_000_000n + (isSkipped ? 0n : BigInt(fraction.padEnd(9, "0")));
}
