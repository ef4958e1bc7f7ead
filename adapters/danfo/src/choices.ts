/**
 * Which method runs, where the adapter has two for one job. Nothing here bears on a result:
 * `test/choices.test.ts` runs the conformance suite with other answers to every question.
 */

/** Whether a Series goes without its index, which for many rows takes longer than most methods. */
export function prefersUnindexed(length: number): boolean {
  return length >= 1_000;
}

/** Whether `isIn` runs in the library, where each value costs two passes over the column. */
export function prefersComparing(values: number): boolean {
  return values <= 16;
}

/** A `Groupby` copies its result once for each group, so for many, each Series is reduced. */
export function prefersAgg(groups: number): boolean {
  return groups <= 32;
}

/** The shorter side of an inner join goes on the left, whose unmatched rows are built in vain. */
export function prefersSwapping(leftLength: number, rightLength: number): boolean {
  return leftLength > rightLength;
}

/**
 * The rows of each piece that `concat` is given. It passes a whole column as the arguments of one
 * call, and the stack holds only so many.
 */
export function pieceRows(length: number): number {
  return Math.min(length, 50_000);
}
