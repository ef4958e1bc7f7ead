import type { Dtype } from "@isoframe/standard";
import type { Value } from "../../case/case.ts";
import {
  dayNumber,
  daysInMonth,
  instantsOf,
  parseOffset,
  SECONDS_PER_DAY,
  wallTime,
} from "../values/calendar.ts";
import { type Cell, IllTyped, oneOf, Undetermined } from "../values/cells.ts";
import {
  fromWhole,
  holds,
  isDatetime,
  isFloat,
  isInteger,
  isNumeric,
  isPointInTime,
  isSame,
  isTemporal,
  kindOf,
  roundTo,
  TICKS_PER_SECOND,
  unitOf,
  zoneOf,
  isNested,
} from "../values/dtypes.ts";
import { castParts } from "../values/nested-cells.ts";
import { failure, mapValues } from "./elementwise.ts";
import { floorDivide, magnitude } from "../values/exact.ts";
import type { Series, World } from "../values/model.ts";

const FLOAT_TEXT = /^(?:NaN|[+-]?(?:Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?))$/;
const TIME_TEXT =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?)?$/;

/** The whole seconds of a date or datetime, on the clocks of its zone. */
export function wallSeconds(value: number | bigint, dtype: Dtype): number {
  if (dtype === "date") return Number(value) * SECONDS_PER_DAY;
  const instant = Number(floorDivide(BigInt(value), TICKS_PER_SECOND[unitOf(dtype)]));
  if (Math.abs(instant) > 2 ** 38) throw new Undetermined("a time is beyond the required range");
  return wallTime(instant, zoneOf(dtype));
}

function fit(whole: bigint, to: Dtype, world: World): Cell {
  return holds(to, whole) ? fromWhole(whole, to) : failure("OverflowError", world);
}

function rescale(ticks: bigint, perSecond: bigint, to: Dtype, world: World): Cell {
  const scaled = ticks * TICKS_PER_SECOND[unitOf(to)];
  if (scaled % perSecond !== 0n) return failure("OverflowError", world);
  return fit(scaled / perSecond, to, world);
}

/** The float32 nearest to an integer, without passing through a double. */
function nearestSingle(whole: bigint): number {
  const size = magnitude(whole);
  const dropped = BigInt(Math.max(0, size.toString(2).length - 40));
  const sticky = size % (1n << dropped) === 0n ? 0n : 1n;
  return Math.sign(Number(whole)) * Math.fround(Number(((size >> dropped) | sticky) << dropped));
}

function toNumber(value: number | bigint, from: Dtype, to: Dtype, world: World): Cell {
  if (isFloat(to)) {
    const rounded = roundTo(to, Number(value));
    if (typeof value === "bigint" && to === "float32")
      return oneOf([rounded, nearestSingle(value)]);
    const overflows = Number.isFinite(value) && !Number.isFinite(rounded);
    return overflows ? failure("OverflowError", world) : rounded;
  }
  if (!isFloat(from)) return fit(BigInt(value), to, world);
  if (!Number.isFinite(value)) return failure("ValueError", world);
  return fit(BigInt(Math.trunc(value as number)), to, world);
}

function parseNumber(text: string, to: Dtype, world: World): Cell {
  if (!(isFloat(to) ? FLOAT_TEXT : /^[+-]?\d+$/).test(text)) return failure("ValueError", world);
  return isFloat(to) ? toNumber(Number(text), "float64", to, world) : fit(BigInt(text), to, world);
}

function parseTime(text: string, to: Dtype, world: World): Cell {
  const match = TIME_TEXT.exec(text);
  if (match === null || (to === "date" && match[4] !== undefined))
    return failure("ValueError", world);
  const field = (at: number): number => Number(match[at] ?? 0);
  const [year, month, day] = [field(1), field(2), field(3)];
  if (year < 1 || day < 1 || day > daysInMonth(year, month)) return failure("ValueError", world);
  const days = dayNumber(year, month, day);
  if (to === "date") return days;
  const wall = days * SECONDS_PER_DAY + field(4) * 3600 + field(5) * 60 + field(6);
  const offset = match[8];
  const instant =
    offset === undefined ? instantsOf(wall, zoneOf(to))[0]! : wall - parseOffset(offset);
  const isSkipped = offset === undefined && wallTime(instant, zoneOf(to)) !== wall;
  const fraction = isSkipped ? 0n : BigInt((match[7] ?? "").padEnd(9, "0"));
  return rescale(BigInt(instant) * TICKS_PER_SECOND.ns + fraction, TICKS_PER_SECOND.ns, to, world);
}

function ruleFor(from: Dtype, to: Dtype, world: World): (value: never) => Cell {
  if (from === "string" && isNumeric(to)) return (text: string) => parseNumber(text, to, world);
  if (from === "string" && isPointInTime(to)) return (text: string) => parseTime(text, to, world);
  if (to === "string" && (isNumeric(from) || from === "bool")) return (value: Value) => `${value}`;
  if (to === "bool" && isNumeric(from)) return (value: number | bigint) => Number(value) !== 0;
  if (from === "bool" && isNumeric(to))
    return (value: boolean) => toNumber(Number(value), from, to, world);
  const keepsCount = (isTemporal(from) && isInteger(to)) || (isInteger(from) && isTemporal(to));
  if (keepsCount || (isNumeric(from) && isNumeric(to)))
    return (value: number | bigint) => toNumber(value, from, to, world);
  if (from === "date" && isDatetime(to)) {
    return (days: number) =>
      rescale(BigInt(instantsOf(wallSeconds(days, from), to.timeZone)[0]!), 1n, to, world);
  }
  if (isDatetime(from) && to === "date")
    return (ticks: bigint) => Math.floor(wallSeconds(ticks, from) / SECONDS_PER_DAY);
  if (kindOf(from) !== kindOf(to)) throw new IllTyped();
  return (ticks: bigint) => rescale(ticks, TICKS_PER_SECOND[unitOf(from)], to, world);
}

export function cast(series: Series, to: Dtype, world: World): Series {
  if (isSame(series.dtype, to)) {
    const { name, dtype, cells, rows, keepsSign, literal } = series;
    return literal === undefined ? series : { name, dtype, cells, rows, keepsSign };
  }
  if (isNested(series.dtype) || isNested(to))
    return castParts(series, to, (part, dtype) => cast(part, dtype, world));
  const keepsSign = series.keepsSign || !isFloat(series.dtype);
  return { ...mapValues([series], to, ruleFor(series.dtype, to, world)), keepsSign };
}
