import type { ColumnData } from "@isoframe/standard/data/column-data";
import { timeZoneRules } from "@isoframe/standard/data/time-zone";
import {
  type DatetimeDtype,
  MILLISECONDS_PER_DAY,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes/dtype";
import type { TimeFunctions, TruncationUnit } from "@isoframe/standard/plan/expression";
import { multiplyWide } from "./arithmetic-loops.ts";
import { firstDayOf, floorTo, mondayOf, monthOf } from "./calendar.ts";
import { bigintsOf, fromBigints, fromNumbers, makeColumn, WORD, wordsOf } from "../column/lanes.ts";
import type { Kernel, Kernels } from "./kernel.ts";

type Name = keyof TimeFunctions;

/** Floors a datetime column to milliseconds, by long division: ticks can be too large for a double. */
function instantsOf(column: ColumnData): Float64Array {
  const scale = Number(TICKS_PER_MILLISECOND[(column.dtype as DatetimeDtype).unit]);
  const words = wordsOf(column.values);
  const instants = new Float64Array(column.length);
  for (let row = 0; row < instants.length; row++) {
    const high = Math.floor(words[2 * row + 1]! / scale);
    const rest = (words[2 * row + 1]! - high * scale) * WORD + (words[2 * row]! >>> 0);
    instants[row] = high * WORD + Math.floor(rest / scale);
  }
  return instants;
}

/** What the clock of a datetime column's zone shows, in milliseconds from 1970. */
function wallTimesOf(column: ColumnData): Float64Array {
  const { timeZone } = column.dtype as DatetimeDtype;
  const instants = instantsOf(column);
  if (timeZone === undefined) return instants;
  const zone = timeZoneRules(timeZone);
  for (let row = 0; row < instants.length; row++) instants[row]! += zone.offsetAt(instants[row]!);
  return instants;
}

/** The day that a datetime column's zone has on each row. */
export function localDaysOf(column: ColumnData): Float64Array {
  const days = wallTimesOf(column);
  for (let row = 0; row < days.length; row++)
    days[row] = Math.floor(days[row]! / MILLISECONDS_PER_DAY);
  return days;
}

function mapDays(days: Int32Array | Float64Array, operate: (day: number) => number): Int32Array {
  const out = new Int32Array(days.length);
  for (let row = 0; row < out.length; row++) out[row] = operate(days[row]! | 0);
  return out;
}

function calendarPart(part: (day: number) => number): Kernel<Name> {
  return ([column]) => {
    const days = column.dtype === "date" ? (column.values as Int32Array) : localDaysOf(column);
    return makeColumn("int32", mapDays(days, part), column.validity);
  };
}

/** How many whole `unit`s the clock is into the current `period`, both in milliseconds. */
function clockPart(unit: number, period: number): Kernel<Name> {
  return ([column]) => {
    const times = wallTimesOf(column);
    const out = new Int32Array(times.length);
    for (let row = 0; row < out.length; row++)
      out[row] = (times[row]! - floorTo(times[row]!, period)) / unit;
    return makeColumn("int32", out, column.validity);
  };
}

const LENGTHS = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: MILLISECONDS_PER_DAY,
};

const FIRST_DAYS = {
  week: mondayOf,
  month: (day: number): number => firstDayOf(monthOf(day)),
  quarter: (day: number): number => firstDayOf(floorTo(monthOf(day), 3)),
  year: (day: number): number => firstDayOf(floorTo(monthOf(day), 12)),
};

function isFixedLength(unit: TruncationUnit): unit is keyof typeof LENGTHS {
  return unit in LENGTHS;
}

function wallTruncation(unit: TruncationUnit): (wall: number) => number {
  if (isFixedLength(unit)) return (wall) => floorTo(wall, LENGTHS[unit]);
  const firstDay = FIRST_DAYS[unit];
  return (wall) => firstDay(Math.floor(wall / MILLISECONDS_PER_DAY)) * MILLISECONDS_PER_DAY;
}

function truncateDatetimes(column: ColumnData, unit: TruncationUnit): ColumnData {
  const dtype = column.dtype as DatetimeDtype;
  const truncate = wallTruncation(unit);
  const zone = timeZoneRules(dtype.timeZone);
  const inZone = (instant: number): number =>
    zone.instantOf(truncate(instant + zone.offsetAt(instant)), instant);
  const operate = dtype.timeZone === undefined ? truncate : inZone;
  const instants = instantsOf(column);
  for (let row = 0; row < instants.length; row++) instants[row] = operate(instants[row]!);
  const ticks = bigintsOf(fromNumbers("int64", instants));
  multiplyWide(ticks, ticks, BigInt64Array.of(TICKS_PER_MILLISECOND[dtype.unit]));
  return fromBigints(dtype, ticks, column.validity);
}

export const time: Kernels<Name> = {
  year: calendarPart((day) => Math.floor(monthOf(day) / 12)),
  month: calendarPart((day) => {
    const month = monthOf(day);
    return month - floorTo(month, 12) + 1;
  }),
  day: calendarPart((day) => day - FIRST_DAYS.month(day) + 1),
  isoWeekday: calendarPart((day) => day - mondayOf(day) + 1),
  hour: clockPart(LENGTHS.hour, LENGTHS.day),
  minute: clockPart(LENGTHS.minute, LENGTHS.hour),
  second: clockPart(LENGTHS.second, LENGTHS.minute),
  microsecond([column]) {
    // Every zone's offset is whole seconds, so the zone does not matter.
    const perSecond = 1000 * Number(TICKS_PER_MILLISECOND[(column.dtype as DatetimeDtype).unit]);
    const period = BigInt(perSecond);
    const ticks = column.values as BigInt64Array;
    const out = new Int32Array(ticks.length);
    for (let row = 0; row < out.length; row++) {
      out[row] = (((Number(ticks[row]! % period) + perSecond) % perSecond) * 1e6) / perSecond;
    }
    return makeColumn("int32", out, column.validity);
  },
  truncate([column], { options: { unit } }) {
    if (column.dtype !== "date") return truncateDatetimes(column, unit);
    if (isFixedLength(unit)) return column;
    return makeColumn(
      "date",
      mapDays(column.values as Int32Array, FIRST_DAYS[unit]),
      column.validity,
    );
  },
};
