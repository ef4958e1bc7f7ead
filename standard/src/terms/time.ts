import { datetime, isDatetime, TICKS_PER_MILLISECOND, type TimeUnit } from "../dtypes/dtype.ts";
import { TIME, unitsFor } from "../plan/definitions/time.ts";
import type { TimeFunctions, TruncationUnit } from "../plan/expression.ts";
import { ticksOf } from "./arithmetic.ts";
import { call, constant, convert } from "./call.ts";
import { declaredCall, expectOperand } from "./declared-call.ts";
import type { Term } from "./term.ts";

export type Component = Exclude<keyof TimeFunctions, "truncate">;

export function component(fn: Component, term: Term): Term {
  return declaredCall(TIME, fn, [term], {}, `dt.${fn}`);
}

export function unixTimestamp(term: Term, timeUnit: TimeUnit | "s"): Term {
  const { dtype } = expectOperand("dt.unixTimestamp", term, "pointInTime");
  const { unit, timeZone } = isDatetime(dtype) ? dtype : datetime("ms");
  const have = 1000n * TICKS_PER_MILLISECOND[unit];
  const want = timeUnit === "s" ? 1n : 1000n * TICKS_PER_MILLISECOND[timeUnit];
  // A cast to a finer unit throws where a multiplication might wrap.
  if (timeUnit !== "s" && want >= have) return ticksOf(convert(term, datetime(timeUnit, timeZone)));
  const ticks = ticksOf(convert(term, datetime(unit, timeZone)));
  return call("floorDiv", "int64", [ticks, constant(have / want, "int64")]);
}

export function truncate(term: Term, unit: TruncationUnit): Term {
  if (!unitsFor(term.dtype).includes(unit)) return term;
  return declaredCall(TIME, "truncate", [term], { unit }, "dt.truncate");
}
