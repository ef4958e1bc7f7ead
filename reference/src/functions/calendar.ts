/** The proleptic Gregorian calendar on day numbers, over a wider range than `Date` has. */

/** Years are counted from March here, which puts the leap day last. */
const MARCH_OF_YEAR_ZERO = -719_468;

function marchFirst(year: number): number {
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return MARCH_OF_YEAR_ZERO + 365 * year + leapDays;
}

/** The month that holds the day, counted from January of year 0. */
export function monthOf(day: number): number {
  // The estimate is never late, and at most a year early.
  const estimate = Math.floor((day - MARCH_OF_YEAR_ZERO - 1) / 365.2425);
  const year = marchFirst(estimate + 1) <= day ? estimate + 1 : estimate;
  return 12 * year + 2 + Math.floor((5 * (day - marchFirst(year)) + 2) / 153);
}

/** The first day of a month that is counted as `monthOf` does. */
export function firstDayOf(month: number): number {
  const year = Math.floor((month - 2) / 12);
  return marchFirst(year) + Math.floor((153 * (month - 2 - 12 * year) + 2) / 5);
}

/** The greatest multiple of `size` that is not above `value`. */
export function floorTo(value: number, size: number): number {
  return Math.floor(value / size) * size;
}

/** The Monday of the day's week. Day 0 is a Thursday. */
export function mondayOf(day: number): number {
  return floorTo(day + 3, 7) - 3;
}
