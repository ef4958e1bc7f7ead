/** Calendar functions. A datetime's ticks become a TIMESTAMP that shows its wall clock. */
import { constant, infix, operation, sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import {
  type DatetimeDtype,
  type Dtype,
  fixedZoneOffset,
  isDatetime,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes/dtype";
import type { TimeFunctions } from "@isoframe/standard/plan/expression";
import type { CallSite, FunctionTable } from "../sites.ts";
import { cast } from "../syntax.ts";
import { floorDivide } from "./arithmetic.ts";

/** How DuckDB's errors about a date or a timestamp that is out of range begin. */
export const TIME_CLUE = "Conversion Error";

/** The zone's offset from UTC in milliseconds, or `undefined` if it changes over the years. */
export function offsetOf({ timeZone = "UTC" }: DatetimeDtype): number | undefined {
  return timeZone === "UTC" ? 0 : fixedZoneOffset(timeZone);
}

export function hasNamedZone(dtype: Dtype): boolean {
  return isDatetime(dtype) && offsetOf(dtype) === undefined;
}

function plus(operand: Sql, amount: bigint): Sql {
  if (amount === 0n) return operand;
  return amount < 0n
    ? infix(operand, "-", constant(-amount))
    : infix(operand, "+", constant(amount));
}

/** The first operand as a DATE, or as a TIMESTAMP that is floored to the microsecond. */
export function wallClock({ args, call, composes, mayFail, share }: CallSite): Sql {
  const { dtype } = call.args[0]!;
  if (!isDatetime(dtype)) return args[0];
  const offset = BigInt(offsetOf(dtype)!);
  if (offset !== 0n) composes();
  if (dtype.unit === "ns")
    return sql`make_timestamp(${plus(floorDivide(share(args[0]), 1000n), offset * 1000n)})`;
  mayFail(TIME_CLUE);
  return dtype.unit === "ms"
    ? sql`make_timestamp_ms(${plus(args[0], offset)})`
    : sql`make_timestamp(${plus(args[0], offset * 1000n)})`;
}

/** The ticks of the instant at which the dtype's zone shows this DATE or TIMESTAMP. */
export function ticksAt(wall: Sql, dtype: DatetimeDtype, { composes, mayFail }: CallSite): Sql {
  mayFail(dtype.unit === "ns" ? "multiplication" : TIME_CLUE);
  const offset = BigInt(offsetOf(dtype)!);
  if (offset !== 0n) composes();
  const milliseconds = plus(sql`epoch_ms(CAST(${wall} AS TIMESTAMP))`, -offset);
  const scale = TICKS_PER_MILLISECOND[dtype.unit];
  return scale === 1n ? milliseconds : operation`${milliseconds} * ${scale}`;
}

/**
 * The optimizer takes a calendar function's result to be without nulls if its first operand is,
 * and then answers counts and tests for null without looking. It believes a CASE.
 */
function onlyWhere(condition: Sql, operand: Sql, { corrects }: CallSite): Sql {
  return corrects("calendar-nulls") ? sql`CASE WHEN ${condition} THEN ${operand} END` : operand;
}

/** An infinite date has no components. */
function component(name: string): (site: CallSite) => Sql {
  return (site) => {
    if (site.call.args[0]!.dtype !== "date") return cast(sql`${name}(${wallClock(site)})`, "int32");
    const date = site.share(site.args[0]);
    return onlyWhere(sql`isfinite(${date})`, cast(sql`${name}(${date})`, "int32"), site);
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
    return site.corrects("microsecond-of-second") ? operation`${ofMinute} % 1000000` : ofMinute;
  },
  truncate(site) {
    const { dtype, options } = site.call;
    const wall = sql`date_trunc('${options.unit}', ${wallClock(site)})`;
    const truncated = isDatetime(dtype) ? ticksAt(wall, dtype, site) : cast(wall, "date");
    // The first operand is the unit here.
    return site.facts[0].null
      ? onlyWhere(sql`${site.share(site.args[0])} IS NOT NULL`, truncated, site)
      : truncated;
  },
};
