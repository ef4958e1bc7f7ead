import type { Case } from "../cases/case.ts";
import { keepLatest } from "../cases/keep-latest.ts";
import { generateTables, SMALLEST_SCALE } from "./generate.ts";
import { QUERIES, type QueryName } from "./queries.ts";
import { LINES_PER_SCALE, type Tables } from "./schema.ts";
import { SQL } from "./sql.ts";

const tablesAt = keepLatest(generateTables);

/** Each query is given whole tables, but only those that its SQL names. */
export const TPCH_CASES: readonly Case[] = (Object.keys(QUERIES) as QueryName[]).map((name) => ({
  id: name,
  operation: name,
  shapes: (rows) => [{ rows: Math.max(rows, SMALLEST_SCALE * LINES_PER_SCALE) }],
  input({ rows }, seed) {
    const words = new Set(SQL[name](1).match(/\w+/g));
    const tables = Object.entries(tablesAt(rows / LINES_PER_SCALE, seed));
    return Object.fromEntries(tables.filter(([table]) => words.has(table)));
  },
  query: (frames, { rows }) => QUERIES[name](frames as Tables, rows / LINES_PER_SCALE),
}));
