import { isDatetime, TICKS_PER_MILLISECOND } from "@isoframe/standard/dtypes/dtype";
import type { Call, TimeFunctions, TruncationUnit } from "@isoframe/standard/plan/expression";
import type { PolarsContext } from "../corrections.ts";
import type { Expr } from "../library/expr.ts";
import { integer, text } from "../library/literals.ts";
import { polarsType } from "../library/types.ts";
import type { Family } from "./lowerings.ts";
import { asDatetime, constantOffset, instantOf, millisecondsOf, wallClock } from "./wall-clock.ts";

const INTERVALS: Readonly<Record<TruncationUnit, string>> = {
  year: "1y",
  quarter: "1q",
  month: "1mo",
  week: "1w",
  day: "1d",
  hour: "1h",
  minute: "1m",
  second: "1s",
  millisecond: "1ms",
};

function component(
  name: string,
): (args: readonly Expr[], call: Call, context: PolarsContext) => Expr {
  return ([value], { args }, context) => {
    const { dtype } = args[0]!;
    if (!isDatetime(dtype) || constantOffset(dtype.timeZone) === 0)
      return value!.dt(name).cast("Int32");
    context.composes();
    const local = asDatetime(wallClock(millisecondsOf(value!, dtype), dtype.timeZone, context));
    return local.dt(name).cast("Int32");
  };
}

export const time: Family<TimeFunctions> = {
  year: component("Year"),
  month: component("Month"),
  day: component("Day"),
  hour: component("Hour"),
  minute: component("Minute"),
  second: component("Second"),
  isoWeekday: component("WeekDay"),
  // Every zone's offset is a whole number of seconds.
  microsecond: ([value]) => value!.dt("Microsecond").cast("Int32"),

  truncate([value], { dtype, options }, context) {
    const every = text(INTERVALS[options.unit]);
    if (!isDatetime(dtype)) return value!.dt("Truncate", every);
    if (dtype.unit !== "ms" || constantOffset(dtype.timeZone) !== 0) context.composes();
    const instant = millisecondsOf(value!, dtype);
    const wall = asDatetime(wallClock(instant, dtype.timeZone, context));
    const start = instantOf(
      wall.dt("Truncate", every).cast("Int64"),
      dtype.timeZone,
      context,
      instant,
    );
    return start.mul(integer(TICKS_PER_MILLISECOND[dtype.unit])).cast(polarsType(dtype));
  },
};
