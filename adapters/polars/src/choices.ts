/**
 * Which method runs, where the adapter has two for one job. Nothing here bears on a result:
 * `test/choices.test.ts` runs the conformance suite with other answers to every question.
 */
import { fits, type Footprint } from "@isoframe/standard/backend/room";

// Queries

/** Polars walks a plan by recursion, so a deep one runs in parts. */
export function prefersRunningFirst(depth: number): boolean {
  return depth >= 100;
}

/** The JSON reader of Polars nests 128 deep, and one expression takes up to four levels of that. */
export function prefersOwnColumn(height: number): boolean {
  return height >= 16;
}

/**
 * Whether a callback runs in Polars. Within a list nothing can become a column, so what is shared
 * is written out each time, and its height adds to that of the expression around it.
 */
export function prefersListEval(writtenParts: number, height: number): boolean {
  return writtenParts <= 400 && height <= 14;
}

// Reductions and windows

/** No sum or difference of floats below this size overflows, however many there are. */
export function prefersUnguarded(magnitude: number): boolean {
  return magnitude < 1e290;
}

/** For a short window, adding up each one by itself is faster than adding runs of rows. */
export function prefersDirectSums(size: number): boolean {
  return size <= 48;
}

// Joins

/** Whether a join of at most this many rows goes into the query as it is, with its sides unrun. */
export function prefersUnchecked(bound: number, footprint: Footprint): boolean {
  return fits(bound, footprint);
}

/**
 * How many left rows are paired at a time with all of the right, where `room` rows fit. Most of the
 * room is left to the pairs that a filter keeps.
 */
export function blockRows(rightLength: number, room: number): number {
  return Math.ceil(room / 16 / Math.max(rightLength, 1));
}
