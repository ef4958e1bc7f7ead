import type { Dtype, TimeUnit } from "@isoframe/standard";
import {
  calendarDay,
  dayNumber,
  instantsOf,
  isoWeekday,
  SECONDS_PER_DAY,
} from "../values/calendar.ts";
import { wallSeconds } from "./casts.ts";
import { ANY_VALUE, type Cell, requireTyped } from "../values/cells.ts";
import {
  holds,
  isDatetime,
  isPointInTime,
  TICKS_PER_SECOND,
  unitOf,
  zoneOf,
} from "../values/dtypes.ts";
import { failure, mapValues } from "./elementwise.ts";
import { floorDivide, floorModulo } from "../values/exact.ts";
import { type Method, optionsOf, rulesFor, type World } from "../values/model.ts";

const daysOf = (wall: number): number => Math.floor(wall / SECONDS_PER_DAY);
const floorTo = (wall: number, step: number): number => Math.floor(wall / step) * step;

const DAY_COMPONENTS: Record<string, (wall: number) => number> = {
  "dt.year": (wall) => calendarDay(daysOf(wall)).year,
  "dt.month": (wall) => calendarDay(daysOf(wall)).month,
  "dt.day": (wall) => calendarDay(daysOf(wall)).day,
  "dt.isoWeekday": (wall) => isoWeekday(daysOf(wall)),
};

const CLOCK_COMPONENTS: Record<string, (wall: number) => number> = {
  "dt.hour": (wall) => Math.floor((wall - floorTo(wall, SECONDS_PER_DAY)) / 3600),
  "dt.minute": (wall) => Math.floor((wall - floorTo(wall, 3600)) / 60),
  "dt.second": (wall) => wall - floorTo(wall, 60),
};

function component(accepts: (dtype: Dtype) => boolean, rule: (wall: number) => number): Method {
  return (self) => {
    requireTyped(accepts(self.dtype));
    return mapValues<bigint>([self], "int32", (value) => rule(wallSeconds(value, self.dtype)));
  };
}

function startOf(unit: string, wall: number): number {
  const step = { day: SECONDS_PER_DAY, hour: 3600, minute: 60, second: 1, millisecond: 1 }[unit];
  if (step !== undefined) return floorTo(wall, step);
  const days = daysOf(wall);
  if (unit === "week") return (days - isoWeekday(days) + 1) * SECONDS_PER_DAY;
  const { year, month } = calendarDay(days);
  const months = { year: 12, quarter: 3, month: 1 }[unit]!;
  return dayNumber(year, 1 + floorTo(month - 1, months), 1) * SECONDS_PER_DAY;
}

function truncate(value: bigint, dtype: Dtype, unit: string, world: World): Cell {
  const wall = startOf(unit, wallSeconds(value, dtype));
  if (dtype === "date") return daysOf(wall);
  const perSecond = TICKS_PER_SECOND[unitOf(dtype)];
  const starts =
    unit === "millisecond"
      ? [value - floorModulo(value, perSecond / 1000n)]
      : instantsOf(wall, zoneOf(dtype)).map((instant) => BigInt(instant) * perSecond);
  const start = starts.findLast((candidate) => candidate <= value)!;
  if (holds(dtype, start)) return start;
  world.permitted.add("OverflowError");
  return ANY_VALUE;
}

export const timeMethods: Record<string, Method> = {
  ...rulesFor(DAY_COMPONENTS, (rule) => component(isPointInTime, rule)),
  ...rulesFor(CLOCK_COMPONENTS, (rule) => component(isDatetime, rule)),
  "dt.microsecond"(self) {
    requireTyped(isDatetime(self.dtype));
    const perSecond = TICKS_PER_SECOND[unitOf(self.dtype)];
    return mapValues<bigint>([self], "int32", (ticks) =>
      Number((floorModulo(ticks, perSecond) * TICKS_PER_SECOND.us) / perSecond),
    );
  },
  "dt.unixTimestamp"(self, [options], { world }) {
    const { dtype } = self;
    requireTyped(isPointInTime(dtype));
    const { timeUnit = "s" } = optionsOf<{ timeUnit: TimeUnit | "s" }>(options);
    const wanted = timeUnit === "s" ? 1n : TICKS_PER_SECOND[timeUnit];
    return mapValues<bigint>([self], "int64", (value) => {
      const count =
        dtype === "date"
          ? BigInt(wallSeconds(value, dtype)) * wanted
          : floorDivide(value * wanted, TICKS_PER_SECOND[unitOf(dtype)]);
      return holds("int64", count) ? count : failure("OverflowError", world);
    });
  },
  "dt.truncate"(self, [unit], { world }) {
    const { dtype } = self;
    requireTyped(isPointInTime(dtype));
    return mapValues<bigint>([self], dtype, (value) =>
      truncate(value, dtype, unit as string, world),
    );
  },
};
