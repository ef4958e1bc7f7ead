/** Refuses a join whose result a library cannot hold, before the library starts on it. */
import { LimitError } from "../basics/errors.ts";
import type { JoinKind } from "../plan/plan.ts";
import { KeyCounts, type Keys, surelyRepeatsAtMost } from "./key-counts.ts";
import { describeRoom, fits, type Footprint, roomFor } from "./room.ts";

export interface JoinSide {
  readonly length: number;
  /** Asked for only if the lengths leave doubt. Rows that have a null key may be left out. */
  keys(): Keys;
}

/** The most rows that any keys could give. */
export function joinBound(how: JoinKind, left: number, right: number): number {
  if (how === "semi" || how === "anti") return left;
  // An unknown length is Infinity, which gives NaN when multiplied by 0.
  const pairs = left * right || 0;
  if (how === "left") return Math.max(pairs, left);
  return how === "outer" ? Math.max(pairs, left + right) : pairs;
}

export function joinTooLarge(rows: number | string, footprint: Footprint): LimitError {
  return new LimitError(
    `this join would have ${rows} rows, and ${describeRoom(footprint)}.`,
    "Filter its inputs first, or join on keys that repeat less.",
  );
}

/**
 * Gives a bound on the join's rows. Each stage runs only if the one before leaves doubt: the
 * lengths, then the keys of the shorter side, and then those of the longer, which give the count.
 */
export function checkJoinSize(
  how: JoinKind,
  left: JoinSide,
  right: JoinSide,
  footprint: Footprint,
): number {
  const byLengths = joinBound(how, left.length, right.length);
  if (fits(byLengths, footprint)) return byLengths;
  if (how === "cross") throw joinTooLarge(byLengths, footprint);
  if (how === "semi" || how === "anti") throw joinTooLarge(`up to ${byLengths}`, footprint);

  const [short, long] = left.length < right.length ? [left, right] : [right, left];
  const keepsUnmatched = (side: JoinSide): boolean =>
    how === "outer" || (how === "left" && side === left);
  const keys = short.keys();
  const room = roomFor(footprint);
  const repeats = Math.floor((room - (keepsUnmatched(short) ? short.length : 0)) / long.length);
  if (repeats >= 1 && surelyRepeatsAtMost(keys, repeats)) return room;

  const { pairs, ownMatched, otherMatched } = new KeyCounts(keys).match(long.keys());
  const rows =
    pairs +
    (keepsUnmatched(short) ? short.length - ownMatched : 0) +
    (keepsUnmatched(long) ? long.length - otherMatched : 0);
  if (fits(rows, footprint)) return rows;
  throw joinTooLarge(rows, footprint);
}
