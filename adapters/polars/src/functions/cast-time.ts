/** Casts between dates, datetimes and durations, and from ISO text. */
import {
  DATE_TEXT,
  DATETIME_TEXT,
  DAY_TEXT,
  FIRST_TEXT_DAY,
} from "@isoframe/standard/data/text-forms";
import {
  type DatetimeDtype,
  type DurationDtype,
  isDatetime,
  TICKS_PER_MILLISECOND,
  type TimeUnit,
} from "@isoframe/standard/dtypes/dtype";
import type { Call } from "@isoframe/standard/plan/expression";
import type { PolarsContext } from "../corrections.ts";
import { type Expr, when } from "../library/expr.ts";
import type { Json } from "../library/json.ts";
import { integer, text } from "../library/literals.ts";
import { polarsType } from "../library/types.ts";
import { CastChecks } from "./cast-errors.ts";
import { extract, matches } from "./strings.ts";
import { DAY, instantOf, millisecondsOf, wallClock } from "./wall-clock.ts";

/** `ticks` is an Int128, in which no change of unit overflows. */
function changeUnit(ticks: Expr, from: TimeUnit, to: TimeUnit, checks: CastChecks): Expr {
  const [before, after] = [TICKS_PER_MILLISECOND[from], TICKS_PER_MILLISECOND[to]];
  if (after >= before) return checks.narrow(ticks.mul(wide(integer(after / before))), "Int64");
  const factor = wide(integer(before / after));
  const isInexact = ticks.mod(factor).neq(wide(integer(0)));
  const whole = checks.overflowing(
    ticks.floorDiv(factor),
    isInexact,
    `it is not a whole number of ${to}`,
  );
  return checks.narrow(whole, "Int64");
}

function wide(number: Expr): Expr {
  return number.cast("Int128");
}

export function castTime(value: Expr, call: Call, context: PolarsContext): Expr {
  const [from, to] = [call.args[0]!.dtype, call.dtype];
  const checks = new CastChecks(value, call);
  if (from === "date" || to === "date") context.composes();
  if (to === "date") {
    const dtype = from as DatetimeDtype;
    const wall = wallClock(millisecondsOf(value, dtype), dtype.timeZone, context);
    return checks.narrow(wall.floorDiv(DAY), "Int32").cast("Date");
  }
  const { unit, timeZone } = to as DatetimeDtype;
  const before = from === "date" ? "ms" : (from as DatetimeDtype | DurationDtype).unit;
  const count = value.cast("Int64");
  const ticks = from === "date" ? instantOf(count.mul(DAY), timeZone, context) : count;
  if (before === unit) return ticks.cast(polarsType(to));
  if (!context.corrects("exact-time-unit")) {
    const source = from === "date" ? { kind: "datetime" as const, unit: before } : from;
    return ticks.cast(polarsType(source)).cast(polarsType(to), true);
  }
  context.composes();
  return changeUnit(wide(ticks), before, unit, checks).cast(polarsType(to));
}

function strptime(value: Expr, type: Json, format: string | null): Expr {
  const options = { format, strict: format === null, exact: true, cache: false };
  return value.str({ Strptime: [{ Literal: type }, options] }, text("raise"));
}

/** The digits that the pattern's group finds, or zero. */
function part(value: Expr, pattern: string): Expr {
  return extract(value, pattern).cast("Int64").fillNull(integer(0));
}

function clockMilliseconds(hours: Expr, minutes: Expr): Expr {
  return hours.mul(integer(60)).add(minutes).mul(integer(60_000));
}

export function parseTime(value: Expr, call: Call, context: PolarsContext): Expr {
  const { dtype } = call;
  if (!context.corrects("iso-time-syntax")) return strptime(value, polarsType(dtype), null);
  const checks = new CastChecks(value, call);
  const wellFormed = when(matches(value, dtype === "date" ? DATE_TEXT : DATETIME_TEXT), value);
  const day = strptime(extract(wellFormed, `^(${DAY_TEXT})`), "Date", "%Y-%m-%d").cast("Int64");
  const isRefused = value.isNotNull().and(day.isNull().or(day.lt(integer(FIRST_TEXT_DAY))));
  const days = checks.invalid(
    day,
    isRefused,
    `it is not an ISO ${dtype === "date" ? "date" : "date or time"}`,
  );
  if (!isDatetime(dtype)) return days.cast("Int32").cast("Date");

  context.composes();
  const wall = days
    .mul(DAY)
    .add(clockMilliseconds(part(wellFormed, "^.{11}(..)"), part(wellFormed, "^.{14}(..)")))
    .add(part(wellFormed, "^.{16}:(..)").mul(integer(1000)));
  const digits = extract(wellFormed, String.raw`\.([0-9]+)`).fillNull(text(""));
  const nanoseconds = digits
    .str({ PadEnd: { fill_char: "0" } }, integer(9, "UInt64"))
    .cast("Int64");
  const million = integer(1_000_000);
  const exactWall = wall.add(nanoseconds.floorDiv(million));
  const distance = clockMilliseconds(
    part(wellFormed, "[+-](..):..$"),
    part(wellFormed, "[+-]..:(..)$"),
  );
  const offset = when(matches(wellFormed, "-..:..$"), distance.call("Negate"), distance);
  const hasOffset = matches(wellFormed, "(?:Z|[+-]..:..)$");
  const local = instantOf(when(hasOffset.not(), exactWall), dtype.timeZone, context);
  const instant = when(hasOffset, exactWall.sub(offset), local);
  // A time that was skipped is the moment of the jump, to the last digit.
  const isShown = hasOffset.or(wallClock(local, dtype.timeZone, context).eq(exactWall));
  const rest = when(isShown, nanoseconds.mod(million), integer(0));
  const ticks = wide(instant).mul(wide(million)).add(wide(rest));
  return changeUnit(ticks, "ns", dtype.unit, checks).cast(polarsType(dtype));
}
