/** Instants and a zone's wall clock, both as Int64 milliseconds from 1970. */
import { timeZoneRules } from "@isoframe/standard/data/time-zone";
import {
  type DatetimeDtype,
  fixedZoneOffset,
  MILLISECONDS_PER_DAY,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes/dtype";
import type { PolarsContext } from "../corrections.ts";
import { numberSeries } from "../library/binding.ts";
import { type Expr, leaf, when } from "../library/expr.ts";
import { integer, seriesLiteral, text } from "../library/literals.ts";
import { datetimeType } from "../library/types.ts";
import { polarsZone } from "../library/zones.ts";

export const DAY: Expr = integer(MILLISECONDS_PER_DAY);

/** Polars lists the changes of each zone's clock up to this year, and knows of none after it. */
const LAST_LISTED_YEAR = 2099;

/** The day number of a first of March shortly before that year, by its remainder of seven. */
const LISTED_MARCHES = new BigInt64Array(7);
for (let year = LAST_LISTED_YEAR - 11; year < LAST_LISTED_YEAR; year++) {
  const day = Date.UTC(year, 2, 1) / MILLISECONDS_PER_DAY;
  LISTED_MARCHES[day % 7] = BigInt(day);
}

/** The day number of the first of March in the year 0. */
const FIRST_MARCH = -719_468;

export function asDatetime(milliseconds: Expr): Expr {
  return milliseconds.cast(datetimeType("ms"));
}

export function millisecondsOf(value: Expr, { unit }: DatetimeDtype): Expr {
  const ticks = value.cast("Int64");
  return unit === "ms" ? ticks : ticks.floorDiv(integer(TICKS_PER_MILLISECOND[unit]));
}

/** The offset of a zone that never changes it, in milliseconds. */
export function constantOffset(zone = "UTC"): number | undefined {
  return zone === "UTC" ? 0 : fixedZoneOffset(zone);
}

/** Moves a later instant to a listed year whose days from March on fall on the same weekdays. */
function inListedYear(instant: Expr): Expr {
  const year = asDatetime(instant).dt("Year").cast("Int64");
  const every = (years: number): Expr => year.floorDiv(integer(years));
  const leapDays = every(4).sub(every(100)).add(every(400));
  const march = year.mul(integer(365)).add(leapDays).add(integer(FIRST_MARCH));
  const listed = leaf(seriesLiteral(numberSeries("", LISTED_MARCHES)).implode().inline()).call(
    { ListExpr: { Get: true } },
    march.mod(integer(7)),
  );
  const moved = instant.sub(march.sub(listed).mul(DAY));
  return when(year.gtEq(integer(LAST_LISTED_YEAR)), moved, instant);
}

function offsetAt(instant: Expr, zone: string, context: PolarsContext): Expr {
  const name = polarsZone(zone) ?? context.emulate(`Polars has no time zone "${zone}"`);
  const listed = context.corrects("future-daylight-saving") ? inListedYear(instant) : instant;
  const zoned = listed.cast(datetimeType("ms", name));
  return zoned
    .dt({ ReplaceTimeZone: [null, "Raise"] }, text("raise"))
    .cast("Int64")
    .sub(listed);
}

export function wallClock(instant: Expr, zone: string | undefined, context: PolarsContext): Expr {
  const offset = constantOffset(zone);
  if (offset === 0) return instant;
  return instant.add(offset === undefined ? offsetAt(instant, zone!, context) : integer(offset));
}

/**
 * The instant at which the clock shows `wall`. Of two, it is the later if that is not after
 * `notAfter`. For a skipped time it is the moment of the jump, which Polars has no way to give.
 */
export function instantOf(
  wall: Expr,
  zone: string | undefined,
  context: PolarsContext,
  notAfter?: Expr,
): Expr {
  const offset = constantOffset(zone);
  if (offset !== undefined) return offset === 0 ? wall : wall.sub(integer(offset));
  const name = polarsZone(zone!) ?? context.emulate(`Polars has no time zone "${zone}"`);
  if (!context.corrects("clock-changes")) {
    const localize = { ReplaceTimeZone: [{ inner: name }, "Raise"] };
    return asDatetime(wall).dt(localize, text("raise")).cast("Int64");
  }
  const [earlier, later] = [wall.sub(DAY), wall.add(DAY)].map((nearby) => {
    const candidate = wall.sub(offsetAt(nearby, zone!, context));
    return when(wallClock(candidate, zone, context).eq(wall), candidate);
  }) as [Expr, Expr];
  const first = earlier.fillNull(later);
  const shown = notAfter === undefined ? first : when(later.ltEq(notAfter), later, first);
  const rules = timeZoneRules(zone);
  const jump = when(shown.isNull(), wall).lookUp((time) => BigInt(rules.instantOf(Number(time))));
  return shown.fillNull(jump);
}
