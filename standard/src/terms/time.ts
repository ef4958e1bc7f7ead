import {
  datetime,
  type Dtype,
  isDatetime,
  TICKS_PER_MILLISECOND,
  type TimeUnit,
} from "../dtypes.ts";
import type { TimeFunctions, TruncationUnit } from "../plan/expression.ts";
import { ticksOf } from "./arithmetic.ts";
import { call, constant, convert, expectDtype } from "./call.ts";
import type { Term } from "./term.ts";

export type Component = Exclude<keyof TimeFunctions, "truncate">;

export const DAY_UNITS: readonly TruncationUnit[] = ["year", "quarter", "month", "week", "day"];
export const CLOCK_UNITS: readonly TruncationUnit[] = ["hour", "minute", "second", "millisecond"];
const CLOCK_COMPONENTS: readonly Component[] = ["hour", "minute", "second", "microsecond"];

function expectPointInTime(operation: string, term: Term): Term {
  const accepts = (dtype: Dtype): boolean => dtype === "date" || isDatetime(dtype);
  return expectDtype(`dt.${operation}`, term, accepts, "a date or a datetime");
}

export function component(fn: Component, term: Term): Term {
  if (CLOCK_COMPONENTS.includes(fn)) expectDtype(`dt.${fn}`, term, isDatetime, "a datetime");
  return call(fn, "int32", [expectPointInTime(fn, term)]);
}

export function unixTimestamp(term: Term, timeUnit: TimeUnit | "s"): Term {
  const { dtype } = expectPointInTime("unixTimestamp", term);
  const { unit, timeZone } = isDatetime(dtype) ? dtype : datetime("ms");
  const have = 1000n * TICKS_PER_MILLISECOND[unit];
  const want = timeUnit === "s" ? 1n : 1000n * TICKS_PER_MILLISECOND[timeUnit];
  // A cast to a finer unit throws where a multiplication might wrap.
  if (timeUnit !== "s" && want >= have) return ticksOf(convert(term, datetime(timeUnit, timeZone)));
  const ticks = ticksOf(convert(term, datetime(unit, timeZone)));
  return call("floorDiv", "int64", [ticks, constant(have / want, "int64")]);
}

export function truncate(term: Term, unit: TruncationUnit): Term {
  const { dtype } = expectPointInTime("truncate", term);
  const isAlready = dtype === "date" && (unit === "day" || CLOCK_UNITS.includes(unit));
  return isAlready ? term : call("truncate", dtype, [term], { unit });
}
