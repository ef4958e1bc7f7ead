/** Calendar functions. A datetime's ticks become a TIMESTAMP that shows its wall clock. */
import {
  type DatetimeDtype,
  type Dtype,
  fixedZoneOffset,
  isDatetime,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes";
import type { TimeFunctions } from "@isoframe/standard/plan/expression";
import type { CallSite, FunctionTable } from "../dialect.ts";
import { floorDivide } from "./arithmetic.ts";
import { cast } from "./syntax.ts";

/** How DuckDB's errors about a date or a timestamp that is out of range begin. */
export const TIME_CLUE = "Conversion Error";

/** The zone's offset from UTC in milliseconds, or `undefined` if it changes over the years. */
export function offsetOf({ timeZone = "UTC" }: DatetimeDtype): number | undefined {
  return timeZone === "UTC" ? 0 : fixedZoneOffset(timeZone);
}

export function hasNamedZone(dtype: Dtype): boolean {
  return isDatetime(dtype) && offsetOf(dtype) === undefined;
}

function plus(sql: string, amount: bigint): string {
  return amount === 0n ? sql : `(${sql} ${amount < 0n ? `- ${-amount}` : `+ ${amount}`})`;
}

/** The first operand as a DATE, or as a TIMESTAMP that is floored to the microsecond. */
export function wallClock({ args, call, composes, mayFail, share }: CallSite): string {
  const { dtype } = call.args[0]!;
  if (!isDatetime(dtype)) return args[0];
  const offset = BigInt(offsetOf(dtype)!);
  if (offset !== 0n) composes();
  if (dtype.unit === "ns")
    return `make_timestamp(${plus(floorDivide(share(args[0]), 1000n), offset * 1000n)})`;
  mayFail(TIME_CLUE);
  return dtype.unit === "ms"
    ? `make_timestamp_ms(${plus(args[0], offset)})`
    : `make_timestamp(${plus(args[0], offset * 1000n)})`;
}

/** The ticks of the instant at which the dtype's zone shows this DATE or TIMESTAMP. */
export function ticksAt(
  wall: string,
  dtype: DatetimeDtype,
  { composes, mayFail }: CallSite,
): string {
  mayFail(dtype.unit === "ns" ? "multiplication" : TIME_CLUE);
  const offset = BigInt(offsetOf(dtype)!);
  if (offset !== 0n) composes();
  const milliseconds = plus(`epoch_ms(CAST(${wall} AS TIMESTAMP))`, -offset);
  const scale = TICKS_PER_MILLISECOND[dtype.unit];
  return scale === 1n ? milliseconds : `(${milliseconds} * ${scale})`;
}

/**
 * The optimizer takes a calendar function's result to be without nulls if its first operand is,
 * and then answers counts and tests for null without looking. It believes a CASE.
 */
function onlyWhere(condition: string, sql: string, { corrects }: CallSite): string {
  return corrects("calendar-nulls") ? `CASE WHEN ${condition} THEN ${sql} END` : sql;
}

/** An infinite date has no components. */
function component(name: string): (site: CallSite) => string {
  return (site) => {
    if (site.call.args[0]!.dtype !== "date") return cast(`${name}(${wallClock(site)})`, "int32");
    const date = site.share(site.args[0]);
    return onlyWhere(`isfinite(${date})`, cast(`${name}(${date})`, "int32"), site);
  };
}

export const time: FunctionTable<keyof TimeFunctions> = {
  year: component("year"),
  month: component("month"),
  day: component("day"),
  hour: component("hour"),
  minute: component("minute"),
  second: component("second"),
  isoWeekday: component("isodow"),
  microsecond(site) {
    const ofMinute = component("microsecond")(site);
    return site.corrects("microsecond-of-second") ? `(${ofMinute} % 1000000)` : ofMinute;
  },
  truncate(site) {
    const { dtype, options } = site.call;
    const wall = `date_trunc('${options.unit}', ${wallClock(site)})`;
    const truncated = isDatetime(dtype) ? ticksAt(wall, dtype, site) : cast(wall, "date");
    // The first operand is the unit here.
    return site.facts[0].null
      ? onlyWhere(`${site.share(site.args[0])} IS NOT NULL`, truncated, site)
      : truncated;
  },
};
