/**
 * Which method runs, where the adapter has two for one job. Nothing here bears on a result:
 * `test/choices.test.ts` runs the conformance suite with other answers to every question.
 */

/** Whether a 64-bit column is held as numbers, which are far faster than bigints while exact. */
export function prefersNumbers(magnitude: number): boolean {
  return magnitude <= Number.MAX_SAFE_INTEGER;
}

/** Up to here, the error of a float power is far below a half, so that rounding removes it. */
export function prefersFloatPower(greatestResult: number): boolean {
  return greatestResult <= 2 ** 48;
}

/** For a short window, it is faster to add each one afresh than to keep an exact total. */
export function prefersAddingAfresh(size: number): boolean {
  return size <= 12;
}

/** Among a few values, going through them is as fast as a look-up in a set. */
export function prefersSearchingList(length: number): boolean {
  return length <= 4;
}

/** One key sorts faster than two, and serves if there is room beyond the values for null and NaN. */
export function prefersOneKey(magnitude: number): boolean {
  return magnitude < Number.MAX_VALUE;
}

/**
 * The size of a sample by which to drop rows that cannot be among the first `limit`: from `limit`
 * to `length`, or `undefined` to sort them all. One of this size leaves about as many.
 */
export function topSampleSize(limit: number, length: number): number | undefined {
  const size = Math.ceil(Math.sqrt(length * limit));
  return size > 0 && 4 * size <= length ? size : undefined;
}

/**
 * Whether what is known of a table serves again, in place of reading its columns. It is asked only
 * if each dtype is declared, since the values alone do not tell them all.
 */
export function prefersKnownTable(): boolean {
  return true;
}
