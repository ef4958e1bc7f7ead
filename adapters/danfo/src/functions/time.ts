/** `dt` has nothing below a second and no truncation, so those are left out, and are emulated. */
import { timeZoneRules } from "@isoframe/standard/data/time-zone";
import {
  type Dtype,
  isDatetime,
  MILLISECONDS_PER_DAY,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes/dtype";
import type { Series } from "danfojs";
import { operate } from "./arithmetic.ts";
import type { DanfoContext } from "../corrections.ts";
import { composed, type Family, propagating } from "./elementwise.ts";
import { type Cells, seriesOf, valuesOf } from "../library/table.ts";

type Accessor = Series["dt"];
type Component = "year" | "month" | "day" | "hour" | "minute" | "second" | "isoWeekday";

/** The range of a `Date`, less room for the offsets of two time zones. */
const MAX_MILLISECONDS = 8.64e15 - 2 * MILLISECONDS_PER_DAY;

function instantsOf(cells: Cells, dtype: Dtype, context: DanfoContext): number[] {
  const scale = isDatetime(dtype) ? Number(TICKS_PER_MILLISECOND[dtype.unit]) : undefined;
  return (cells as readonly number[]).map((count) => {
    const instant = scale === undefined ? count * MILLISECONDS_PER_DAY : Math.floor(count / scale);
    return Math.abs(instant) > MAX_MILLISECONDS
      ? context.emulate("a Date cannot hold it")
      : instant;
  });
}

function accessorOf(texts: Cells): Accessor {
  return seriesOf(texts, "string").dt;
}

/** Noon of each day, as local time: the hour that a machine's clock is least likely to skip. */
function calendarAccessor(wallClocks: readonly Date[], context: DanfoContext): Accessor {
  const accessor = accessorOf(wallClocks.map((wall) => `${wall.toISOString().slice(0, -13)}12:00`));
  const days = valuesOf(accessor.dayOfMonth());
  if (wallClocks.some((wall, row) => wall.getUTCDate() !== days[row]))
    context.emulate("the time zone of this machine skipped that day");
  return accessor;
}

/** Each time of day, as local time on a day when no time zone changed its offset. */
function clockAccessor(wallClocks: readonly Date[]): Accessor {
  return accessorOf(wallClocks.map((wall) => `2001-01-10T${wall.toISOString().slice(-13, -5)}`));
}

function component(
  localAccessor: (wallClocks: readonly Date[], context: DanfoContext) => Accessor,
  extract: (accessor: Accessor) => Cells,
): ReturnType<typeof propagating<Component>> {
  return propagating<Component>(([cells], { args }, context) => {
    const { dtype } = args[0]!;
    const instants = instantsOf(cells, dtype, context);
    if (!context.corrects("time-zone"))
      return extract(accessorOf(instants.map((instant) => new Date(instant).toISOString())));
    const zone = timeZoneRules(isDatetime(dtype) ? dtype.timeZone : undefined);
    const wallClocks = instants.map((instant) => new Date(instant + zone.offsetAt(instant)));
    return extract(localAccessor(wallClocks, context));
  });
}

export const time: Family<Component> = {
  year: component(calendarAccessor, (dt) => valuesOf(dt.year())),
  month: composed(component(calendarAccessor, (dt) => operate(valuesOf(dt.month()), "add", 1))),
  day: component(calendarAccessor, (dt) => valuesOf(dt.dayOfMonth())),
  isoWeekday: composed(
    component(calendarAccessor, (dt) =>
      // Sunday is day 0, a value which `replace` refuses before version 1.2.
      operate(operate(operate(valuesOf(dt.dayOfWeek()), "add", 6), "mod", 7), "add", 1),
    ),
  ),
  hour: component(clockAccessor, (dt) => valuesOf(dt.hours())),
  minute: component(clockAccessor, (dt) => valuesOf(dt.minutes())),
  second: component(clockAccessor, (dt) => valuesOf(dt.seconds())),
};
