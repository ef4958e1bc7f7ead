/**
 * Each size at which the adapter changes its method. Nothing here bears on a result:
 * `test/choices.test.ts` runs the conformance suite with every one at its least, and at its most.
 */

// Tables

/** Up to this size, writing the rows into the query costs less than a table to create and drop. */
export const MAX_INLINE_CELLS: number = 128;
export const MAX_INLINE_TEXT: number = 256;

/** Between queries, at most this many temporary tables stay, the most recently used. At least 1. */
export const MAX_TABLES: number = 16;

// Stages

/**
 * DuckDB recurses over a query's common table expressions, and takes more than linear time over
 * them. A plan that needs more than this many runs in stages, joined by temporary tables.
 */
export const MAX_BLOCKS: number = 160;
/** The time that DuckDB takes to plan a chain of windows doubles with each one. */
export const MAX_NESTING: number = 12;
/** DuckDB also recurses over the branches of a UNION. At least 2. */
export const MAX_BRANCHES: number = 32;

// Expressions

/** The optimizer writes a column's definition into each filter that reads it, without any bound. */
export const MAX_GROWTH: number = 256;
/** Shorter SQL is simply repeated, and longer SQL is computed once under a name. */
export const MAX_REPEATED_LENGTH: number = 64;
/** A column is computed in a SELECT of its own if its copies would add more than this to its reader. */
export const MAX_COPIED_LENGTH: number = 1024;
/** The same if it would lie deeper than this in an expression, over which DuckDB recurses. */
export const MAX_FUSED_DEPTH: number = 24;
/** Up to this exponent a power is written out as a product. */
export const MAX_WRITTEN_POWER: number = 8;
/** `list_reduce` cannot stop early, so a loop is made of rounds that can each be skipped. At least 2. */
export const ROUND_LENGTH: number = 16;
/** Up to this many digits, both a decimal's digits and its power of ten are exact as doubles. At most 15. */
export const MAX_EXACT_DIGITS: number = 15;
/** From this length an IN list is taken for a join, which keeps no order. At most DuckDB's own 5. */
export const JOINED_LIST_LENGTH: number = 5;

// Sorts

/** About one row in this many passes the bound that a top-k sort takes from a sample. At least 1. */
export const SAMPLE_RATIO: number = 256;
/** Beyond this limit, the sample is too much of a table to save time. */
export const MAX_SAMPLED_LIMIT: number = 500;

// Joins

/**
 * A query whose joins give more rows than this is stopped, and runs again once they have been
 * counted. Counting first would read the inputs of every join twice.
 */
export const MAX_UNCOUNTED_ROWS: number = 2 ** 25;
