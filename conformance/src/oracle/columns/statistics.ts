/** Means, quantiles and spreads: exact as fractions, and then given their tolerance. */
import type { Dtype } from "@isoframe/standard";
import { SECONDS_PER_DAY } from "../values/calendar.ts";
import { ANY_VALUE, around, between, type Cell, isInterval } from "../values/cells.ts";
import { fromWhole, isTemporal } from "../values/dtypes.ts";
import { wrapped } from "../functions/elementwise.ts";
import { overOneDenominator, toDouble, total } from "../values/exact.ts";
import type { World } from "../values/model.ts";
import { compareValues, extreme } from "../values/ordering.ts";
import { deviationsError, meanError, quantileError } from "../values/tolerances.ts";
import type { Amount } from "./totals.ts";

export type Statistic = (values: readonly Amount[]) => Cell;

const isUnbounded = (value: Amount): boolean => !Number.isFinite(Number(value));

export const mean: Statistic = (values) => {
  if (values.length === 0) return null;
  const unbounded = values.filter(isUnbounded).reduce<number>((a, b) => a + Number(b), 0);
  const sizes = values.filter((value) => !isUnbounded(value)).map((x) => Math.abs(Number(x)));
  if (Number.isNaN(unbounded)) return NaN;
  if (values.length === 1) return Number(values[0]);
  if (sizes.reduce((a, b) => a + b, 0) > Number.MAX_VALUE / 2) return ANY_VALUE;
  if (unbounded !== 0) return unbounded;
  const { numerators, denominator } = overOneDenominator(values);
  const exact = toDouble(total(numerators), denominator * BigInt(values.length));
  return around(exact, meanError(values.length, extreme(sizes, 1) as number));
};

function quantile(fraction: number): Statistic {
  return (values) => {
    if (values.length === 0) return null;
    if (values.some(Number.isNaN)) return NaN;
    const sorted = values.toSorted(compareValues);
    const position = fraction * (values.length - 1);
    const ends = [sorted[Math.floor(position)]!, sorted[Math.ceil(position)]!];
    const [low, high] = ends.map(Number) as [number, number];
    if (ends[0] === ends[1]) return low;
    if (ends.some(isUnbounded)) return low + high;
    const { numerators, denominator } = overOneDenominator([...ends, position % 1]);
    const [a, b, share] = numerators as [bigint, bigint, bigint];
    const exact = toDouble(a * denominator + (b - a) * share, denominator ** 2n);
    return around(exact, quantileError(values.length, low, high));
  };
}

export function variance(correction: number): Statistic {
  return (values) => {
    const count = values.length;
    const freedom = count - correction;
    if (count === 0 || freedom <= 0) return null;
    if (values.some(isUnbounded)) return NaN;
    const { numerators, denominator } = overOneDenominator(values);
    const exactSquares = total(numerators.map((value) => value * value));
    const squares = toDouble(exactSquares, denominator ** 2n);
    if (squares > Number.MAX_VALUE / 8) return ANY_VALUE;
    const scaled = BigInt(count) * exactSquares - total(numerators) ** 2n;
    const deviations = toDouble(scaled, BigInt(count) * denominator ** 2n);
    const error = deviationsError(count, deviations, squares);
    return between(Math.max(0, deviations - error) / freedom, (deviations + error) / freedom);
  };
}

function mapEnds<Bound extends Amount>(cell: Cell, map: (end: number) => Bound): Cell {
  if (isInterval(cell)) return between(map(cell.low as number), map(cell.high as number));
  return typeof cell === "number" ? map(cell) : cell;
}

export function deviation(correction: number): Statistic {
  return (values) => mapEnds(variance(correction)(values), Math.sqrt);
}

/**
 * Times are measured from the one that lies this fraction of the way through them, so that a
 * tolerance follows how far apart they are and not how long after 1970.
 */
function distancesFrom(values: readonly Amount[], fraction: number): [bigint, bigint[]] {
  const sorted = values.toSorted(compareValues);
  const origin = BigInt(sorted[Math.floor(fraction * (values.length - 1))] ?? 0);
  return [origin, values.map((value) => BigInt(value) - origin)];
}

/** The quantile at a fraction, or else the mean. That of times is floored to their unit. */
export function location(values: readonly Amount[], dtype: Dtype, fraction?: number): Cell {
  const statistic = fraction === undefined ? mean : quantile(fraction);
  if (!isTemporal(dtype)) return statistic(values);
  const [origin, distances] = distancesFrom(values, fraction ?? 0);
  return mapEnds(statistic(distances), (end) => fromWhole(origin + BigInt(Math.floor(end)), dtype));
}

/** A standard deviation. That of times is a duration, in milliseconds for dates. */
export function spread(
  statistic: Statistic,
  values: readonly Amount[],
  dtype: Dtype,
  world: World,
): Cell {
  if (!isTemporal(dtype)) return statistic(values);
  const isDate = dtype === "date";
  const found = statistic(isDate ? values : distancesFrom(values, 0)[1]);
  const scale = isDate ? 1000 * SECONDS_PER_DAY : 1;
  const ticks = mapEnds(
    found,
    (end) => wrapped(BigInt(Math.floor(end * scale)), "int64", world) as bigint,
  );
  // An interval that is cut in two by the overflow says nothing.
  return isInterval(ticks) && ticks.low > ticks.high ? ANY_VALUE : ticks;
}
