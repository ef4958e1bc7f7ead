/** The text that a cast accepts. Each parser gives `undefined` for any other. */
import type { TimeZone } from "@isoframe/standard/data/time-zone";
import { fixedZoneOffset, MILLISECONDS_PER_DAY } from "@isoframe/standard/dtypes";
import { firstDayOf } from "./calendar.ts";

const INTEGER = /^[+-]?\d+$/;
const FLOAT = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|Infinity)|NaN)$/;
const DATE = /^(?!0000)(\d{4})-(0[1-9]|1[0-2])-(?!00)(\d\d)$/;
const TIME =
  /^(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?)?$/;
const DATE_LENGTH = "YYYY-MM-DD".length;

export function parseInteger(text: string): bigint | undefined {
  return INTEGER.test(text) ? BigInt(text) : undefined;
}

export function parseFloat64(text: string): number | undefined {
  return FLOAT.test(text) ? Number(text) : undefined;
}

export function parseDay(text: string): number | undefined {
  const match = DATE.exec(text);
  if (match === null) return undefined;
  const month = 12 * Number(match[1]) + Number(match[2]) - 1;
  const day = firstDayOf(month) + Number(match[3]) - 1;
  return day < firstDayOf(month + 1) ? day : undefined;
}

/** Nanoseconds from 1970. Text with no offset is read on the clock of `zone`. */
export function parseInstant(text: string, zone: TimeZone): bigint | undefined {
  const day = parseDay(text.slice(0, DATE_LENGTH));
  const match = TIME.exec(text.slice(DATE_LENGTH));
  if (day === undefined || match === null) return undefined;
  const [, hour = 0, minute = 0, second = 0, fraction = "", offset] = match;
  const wall =
    day * MILLISECONDS_PER_DAY +
    1000 * (3600 * Number(hour) + 60 * Number(minute) + Number(second));
  const instant =
    offset === undefined ? zone.instantOf(wall) : wall - (fixedZoneOffset(offset) ?? 0);
  // The moment of a jump, which stands for every skipped time, has no fraction.
  const isSkipped = offset === undefined && instant + zone.offsetAt(instant) !== wall;
  return BigInt(instant) * 1_000_000n + (isSkipped ? 0n : BigInt(fraction.padEnd(9, "0")));
}
