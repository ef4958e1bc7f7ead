import type { Dtype } from "../../dtypes/dtype.ts";
import type { Family } from "./definition.ts";

export const TRUNCATION_UNITS = [
  "year",
  "quarter",
  "month",
  "week",
  "day",
  "hour",
  "minute",
  "second",
  "millisecond",
] as const;

/** The units that can change a value of this dtype: a date is a whole day already. */
export function unitsFor(dtype: Dtype): readonly string[] {
  return dtype === "date"
    ? TRUNCATION_UNITS.slice(0, TRUNCATION_UNITS.indexOf("day"))
    : TRUNCATION_UNITS;
}

const OF_CALENDAR = { operands: ["pointInTime"], result: "int32" } as const;
const OF_CLOCK = { operands: ["datetime"], result: "int32" } as const;

export const TIME = {
  year: OF_CALENDAR,
  month: OF_CALENDAR,
  day: OF_CALENDAR,
  isoWeekday: OF_CALENDAR,
  hour: OF_CLOCK,
  minute: OF_CLOCK,
  second: OF_CLOCK,
  microsecond: OF_CLOCK,
  truncate: {
    operands: ["pointInTime"],
    options: { unit: { kind: "choice", choices: TRUNCATION_UNITS, narrowed: unitsFor } },
    result: "same",
    extension: "time",
  },
} as const satisfies Family;
