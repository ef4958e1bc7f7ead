/**
 * Which kernel runs, where there are two for one job, and on how many rows at a time. Nothing here
 * bears on a result: the kernels check their own preconditions, and `test/choices.test.ts` runs the
 * conformance suite with other answers to every question. The figures come from `isoframe bench`.
 */
import { type ColumnData, unpackColumn } from "@isoframe/standard/data/column-data";
import type { Call, Expression } from "@isoframe/standard/plan/expression";
import { callsIn } from "@isoframe/standard/plan/inspect";
import { gather, Gathered } from "./column/gather.ts";
import { spacedRows } from "./column/positions.ts";

// Expressions

/** The rows of a block: any multiple of 8, so that its nulls are whole bytes of the mask. */
export const BLOCK_ROWS = 8192;
/** With fewer calls than this, putting the blocks together costs more than they save. */
const MIN_BLOCKED_CALLS = 4;
const FREE_CALLS: readonly string[] = ["field", "variable", "lambda"];

const isText = ({ dtype }: Expression): boolean => dtype === "string" || dtype === "unknown";

/**
 * Strings want the whole column for its dictionary, and combinations to be refused at once if
 * there are too many.
 */
export function prefersBlocks(expression: Expression, length: number): boolean {
  if (length <= 4 * BLOCK_ROWS) return false;
  const calls = callsIn(expression);
  return (
    calls.filter(({ fn }) => !FREE_CALLS.includes(fn)).length >= MIN_BLOCKED_CALLS &&
    !calls.some((call) => call.fn === "listCombinations" || isText(call) || call.args.some(isText))
  );
}

/** A few arrays of this many rows fit the processor's cache together. */
export const STRETCH_ROWS = 4096;

export function prefersFusing({ args }: Call, length: number): boolean {
  return length > STRETCH_ROWS && args.some(({ kind }) => kind === "call");
}

/** With few of the rows left, gathering them is cheaper than testing the others again. */
export function prefersNarrowing(left: number, length: number): boolean {
  return left < length / 8;
}

// Dictionaries

const STRING_SAMPLE = 1024;
/** These cost less than encoding does, which pays off only for a column that is used again. */
const CHEAPER_THAN_ENCODING: readonly string[] = ["eq", "ne"];

const usedStrings = new WeakSet<ColumnData>();

/** Whether to compute once for each distinct string. `isEncoded` tells if a dictionary exists. */
export function prefersDictionary(
  { fn }: Call,
  column: ColumnData,
  isEncoded: (column: ColumnData) => boolean,
): boolean {
  if (fn === "isNull" || column.length < 4 * STRING_SAMPLE) return false;
  const origin = (column instanceof Gathered ? column.pending?.source : undefined) ?? column;
  if (CHEAPER_THAN_ENCODING.includes(fn) && !usedStrings.has(origin) && !isEncoded(origin)) {
    usedStrings.add(origin);
    return false;
  }
  const sample = gather(column, spacedRows(STRING_SAMPLE, column.length));
  return new Set(unpackColumn(sample)).size <= (3 / 4) * STRING_SAMPLE;
}

/** Whether a selection encodes the whole of its source, for later selections to use. */
export function prefersEncodingSource(selected: number, length: number): boolean {
  return selected >= length / 4;
}

/** Whether a selection takes over its source's entries, most of which it may not use. */
export function prefersInheriting(entries: number, selected: number): boolean {
  return entries <= 4 * selected;
}

// Groups and joins

/**
 * Whether an array with a slot for each of `span` keys is a fair price for `length` rows. Any
 * answer will do, as long as such an array can be made.
 */
export function prefersAddressing(span: number, length: number): boolean {
  return span <= Math.min(8 * length + 64, 2 ** 30);
}

/** Whether keys from `least` up serve as their own ids, which leaves those below it unused. */
export function prefersKeysAsIds(least: number, span: number): boolean {
  return least <= span;
}

/** Whether to squeeze out the empty groups. Finding how many there are takes a pass over the rows. */
export function prefersSqueezing(
  size: number,
  length: number,
  countOccupied: () => number,
): boolean {
  return size > Math.max(1 << 14, length / 8) && 2 * countOccupied() <= size;
}

/**
 * The next size of a hash table for at most `most` keys: any greater power of two. One that has
 * outgrown the cache is sized at once for all the keys that it could get.
 */
export function grownCapacity(capacity: number, most: number): number {
  return capacity < 1 << 16 ? 16 * capacity : 2 ** Math.ceil(Math.log2(2 * most));
}

/** Whether to walk the right side and index the left. Gathers from the side that is walked are sequential. */
export function prefersSwapping(leftLength: number, rightLength: number): boolean {
  return leftLength < rightLength;
}

const KEY_SAMPLE = 256;

/** Whether to drop the rows of `long` that match none of `short` first. `passing` tries some. */
export function prefersSieving(
  long: ColumnData,
  short: ColumnData,
  passing: (keys: ColumnData) => Int32Array | undefined,
): boolean {
  if (long.length < Math.max(16 * KEY_SAMPLE, 2 * short.length)) return false;
  const rows = passing(gather(long, spacedRows(KEY_SAMPLE, long.length)));
  return rows !== undefined && rows.length <= KEY_SAMPLE / 3;
}

// Sorts

export function prefersInsertion(length: number): boolean {
  return length <= 32;
}

/** A longer range than this, with its spare arrays, outgrows the processor's own cache. */
export function prefersSplitting(length: number): boolean {
  return length > 1 << 16;
}

/** The most bits in a digit: at least 1. A pass over few rows cannot pay for many counters. */
export function digitBits(length: number): number {
  return 32 - Math.clz32(length);
}

/**
 * The size of a sample by which to drop rows that cannot be among the first `limit`: from `limit`
 * to `length`, or `undefined` to sort them all. One of this size leaves about as many.
 */
export function topSampleSize(limit: number, length: number): number | undefined {
  return limit <= length / 16 ? Math.ceil(Math.sqrt(limit * length)) : undefined;
}
